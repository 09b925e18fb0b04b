import { runCommand, runScript, startCommand, stopCommand } from '../../operations/commands/run';
import { docString, optional, seconds } from '../fragments';
import { sentence } from '../sentence';
import { action, type Step } from '../step';
import { command } from './fragments';

export const running: Step[] = [
  action({
    id: 'run',
    sentence: sentence`I run ${command}`,
    summary: 'Runs CMD without a shell, and waits for it to exit with any status.',
    example: 'I run `node --version`',
    run: (workspace, line) => runCommand(workspace, line),
  }),
  action({
    id: 'run-successfully',
    sentence: sentence`I successfully run ${command}${optional(' for up to ', seconds)}`,
    summary: 'The same, and fails unless the status is 0.',
    example: 'I successfully run `node dist/app.js` for up to 30 seconds',
    run: (workspace, line, seconds) => runCommand(workspace, line, { seconds, successfully: true }),
  }),
  action({
    id: 'run-in-background',
    sentence: sentence`I run ${command} (in the background|in background|interactively)`,
    summary: 'Starts CMD with its input open, and goes on.',
    example: 'I run `node dist/app.js` in the background',
    run: startCommand,
  }),
  action({
    id: 'run-script',
    sentence: sentence`I run the following commands|script${docString}`,
    summary: 'Runs the doc string with bash, or with sh where there is none.',
    example: 'I run the following commands:\necho one > out.txt\necho two >> out.txt',
    run: (workspace, script) => runScript(workspace, script),
  }),
  action({
    id: 'stop-command',
    sentence: sentence`I stop the command started last`,
    summary: 'Gives it a second to end by itself, then ends it and its children.',
    example: 'I stop the command started last',
    run: stopCommand,
  }),
];
