import { loadOnUse } from '../../../core/util/load-on-use';
import { directory, flag, optional, quoted, seconds } from '../../../core/steps/fragments';
import { sentence } from '../../../core/steps/sentence';
import { action, type Step } from '../../../core/steps/step';
import { anySeconds, command, inputText, script, signal } from './fragments';

const { runLine, startInBackground } = loadOnUse(() => require('../run') as typeof import('../run'));
const { runText } = loadOnUse(() => require('../script') as typeof import('../script'));
const { sendSignal, stopCommand, stopNamedCommand, terminateCommand } = loadOnUse(
  () => require('../stopping') as typeof import('../stopping'),
);

const successfully = flag(' successfully');
const timeLimit = optional(' for up to ', anySeconds);
const named = quoted('CMD');

export const running: Step[] = [
  action({
    id: 'run',
    sentence: sentence`I run ${command}`,
    summary: 'Runs CMD without a shell, and waits for it to exit with any status.',
    example: 'I run `node --version`',
    run: (workspace, line) => runLine(workspace, line),
  }),
  action({
    id: 'run-successfully',
    sentence: sentence`I successfully run ${command}${optional(' for up to ', seconds)}`,
    summary: 'The same, and fails unless the status is 0.',
    example: 'I successfully run `node dist/app.js` for up to 30 seconds',
    run: (workspace, line, seconds) => runLine(workspace, line, { seconds, successfully: true }),
  }),
  action({
    id: 'run-for',
    sentence: sentence`I run ${command} for up to ${anySeconds}`,
    summary: 'With any status, and a time limit of its own.',
    example: 'I run `node dist/app.js` for up to 30 seconds',
    run: (workspace, line, seconds) => runLine(workspace, line, { seconds }),
  }),
  action({
    id: 'run-with-input',
    sentence: sentence`I${successfully} run ${command} with input ${inputText}${timeLimit}`,
    summary: 'TEXT is the whole of its input, with no newline added. `\\n` and `\\t` are escapes.',
    example: 'I successfully run `node -` with input "console.log(1)\\n"',
    run: (workspace, successfully, line, input, seconds) => runLine(workspace, line, { successfully, input, seconds }),
  }),
  action({
    id: 'run-in-directory',
    sentence: sentence`I${successfully} run ${command} in ${directory}${optional(' with input ', inputText)}${timeLimit}`,
    summary: 'Runs CMD in D. The working directory stays as it is.',
    example: 'I successfully run `node app.js` in "dist"',
    run: (workspace, successfully, line, directory, input, seconds) =>
      runLine(workspace, line, { successfully, directory, input, seconds }),
  }),
  action({
    id: 'run-in-background',
    sentence: sentence`I run ${command} (in the background|in background|interactively)`,
    summary: 'Starts CMD with its input open, and goes on.',
    example: 'I run `node dist/app.js` in the background',
    run: startInBackground,
  }),
  action({
    id: 'run-in-directory-in-background',
    sentence: sentence`I run ${command} in ${directory} (in the background|in background|interactively)`,
    summary: 'The same, in D.',
    example: 'I run `node app.js` in "dist" in the background',
    run: startInBackground,
  }),
  action({
    id: 'run-script',
    sentence: sentence`I run the following commands|script${script}`,
    summary:
      'Runs the doc string with the interpreter of its `#!` line, or else with bash, or with sh. Its status is that of its last line.',
    example: 'I run the following commands:\necho one > out.txt\necho two >> out.txt',
    run: (workspace, script) => runText(workspace, script),
  }),
  action({
    id: 'run-script-in-directory',
    sentence: sentence`I run the following commands|script in ${directory}${timeLimit}${script}`,
    summary: 'The same, in D.',
    example: 'I run the following commands in "dist":\necho one > out.txt',
    run: (workspace, directory, seconds, script) => runText(workspace, script, { directory, seconds }),
  }),
  action({
    id: 'run-script-successfully',
    sentence: sentence`I successfully run the following commands|script${optional(' in ', directory)}${timeLimit}${script}`,
    summary:
      'The same, and fails unless the status is 0. A shell stops at the first line that fails, as with `set -e`.',
    example: 'I successfully run the following script:\necho one > out.txt\necho two >> out.txt',
    run: (workspace, directory, seconds, script) =>
      runText(workspace, script, { directory, seconds, successfully: true, stopsAtFailure: true }),
  }),
  action({
    id: 'stop-command',
    sentence: sentence`I stop the command started last`,
    summary: 'Gives it a second to end by itself (with `aruba`, its time limit), then ends it and its children.',
    example: 'I stop the command started last',
    run: stopCommand,
  }),
  action({
    id: 'stop-named-command',
    sentence: sentence`I stop the command ${named}`,
    summary: 'The same, for the last one that was started as CMD.',
    example: 'I stop the command "node dist/app.js"',
    run: stopNamedCommand,
  }),
  action({
    id: 'terminate-command',
    sentence: sentence`I terminate the command started last`,
    summary: 'Ends it and its children at once.',
    example: 'I terminate the command started last',
    run: (workspace) => terminateCommand(workspace),
  }),
  action({
    id: 'terminate-named-command',
    sentence: sentence`I terminate the command ${named}`,
    summary: 'The same, for the last one that was started as CMD.',
    example: 'I terminate the command "node dist/app.js"',
    run: terminateCommand,
  }),
  action({
    id: 'send-signal',
    sentence: sentence`I send the signal ${signal} to the command started last`,
    summary: 'To the program, and not its children. One that has ended fails.',
    example: 'I send the signal "HUP" to the command started last',
    run: (workspace, signal) => sendSignal(workspace, signal),
  }),
  action({
    id: 'send-signal-to-named-command',
    sentence: sentence`I send the signal ${signal} to the command ${named}`,
    summary: 'The same, for the first one that was started as CMD and still runs.',
    example: 'I send the signal "INT" to the command "node server.js"',
    run: sendSignal,
  }),
];
