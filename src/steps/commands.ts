import { FsUsageError } from '../base/errors';
import {
  assertExitStatus,
  assertNoOutput,
  assertOutput,
  assertOutputMatches,
  waitForOutput,
} from '../operations/commands/assert';
import {
  closeInput,
  runCommand,
  runScript,
  setEnvironmentVariable,
  startCommand,
  stopCommand,
  typeLine,
} from '../operations/commands/run';
import { escapedText, REGEXP_ENDINGS, EXPECTED_ENDINGS } from './aruba/fragments';
import {
  choice,
  docString,
  flag,
  fragment,
  mapped,
  not,
  optional,
  quoted,
  seconds,
  table,
  unexpanded,
  wholeNumber,
} from './fragments';
import { sentence } from './sentence';
import { action, assertion, type Step, type Topic } from './step';

const command = unexpanded(fragment('`([^`]*)`', '`CMD`', String));
const channel = choice('output', 'stdout', 'stderr');
const fails = mapped(choice('pass', 'fail'), (word) => word === 'fail');
const exactly = flag(' exactly');

/** Aruba's header row is optional, and may put the value first. */
const variables = mapped(table, (rows) => {
  if (rows[0]!.length !== 2) throw new FsUsageError('The table needs two columns: | variable | value |');
  const header = rows[0]!.join().toLowerCase();
  return header === 'value,variable'
    ? rows.slice(1).map((row) => row.toReversed())
    : rows.slice(/^(variable|name),value$/.test(header) ? 1 : 0);
});

const steps: Step[] = [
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
    id: 'type',
    sentence: sentence`I type ${escapedText}`,
    summary: 'Writes TEXT and a newline to the command started last.',
    example: 'I type "yes"',
    run: typeLine,
  }),
  action({
    id: 'close-stdin',
    sentence: sentence`I close the stdin stream`,
    summary: 'Ends the input of the command started last.',
    example: 'I close the stdin stream',
    run: closeInput,
  }),
  ...EXPECTED_ENDINGS.map(({ value, suffix, show }) =>
    action({
      id: `wait-for-output${suffix}`,
      sentence: sentence`I wait for [the ]output to contain${value}`,
      summary: 'Waits for the command started last to write the text.',
      example: `I wait for the output to contain${show('hello')}`,
      run: waitForOutput,
    }),
  ),
  action({
    id: 'stop-command',
    sentence: sentence`I stop the command started last`,
    summary: 'Gives it a second to end by itself, then ends it and its children.',
    example: 'I stop the command started last',
    run: stopCommand,
  }),
  action({
    id: 'set-environment-variable',
    sentence: sentence`I set the environment variable ${quoted('K')} to ${quoted('V')}`,
    summary: "For this scenario's later commands.",
    example: 'I set the environment variable "NODE_ENV" to "production"',
    run: setEnvironmentVariable,
  }),
  action({
    id: 'set-environment-variables',
    sentence: sentence`I set the environment variable[s] to${variables}`,
    summary: 'The same, from a table.',
    example: 'I set the environment variables to:\n| variable | value |\n| CI       | true  |',
    run: (workspace, rows) => rows.forEach(([name, value]) => setEnvironmentVariable(workspace, name!, value!)),
  }),
  assertion({
    id: 'exit-status',
    sentence: sentence`the exit status should${not} be ${wholeNumber}`,
    summary: 'Of the command started last.',
    example: 'the exit status should be 0',
    run: (workspace, not, status) => assertExitStatus(workspace, status, { not }),
  }),
  assertion({
    id: 'pass-or-fail',
    sentence: sentence`it should ${fails}`,
    summary: 'The status is, or is not, 0.',
    example: 'it should pass',
    run: (workspace, fails) => assertExitStatus(workspace, 0, { not: fails }),
  }),
  ...EXPECTED_ENDINGS.map(({ value, suffix, show }) =>
    assertion({
      id: `pass-or-fail-with${suffix}`,
      sentence: sentence`it should ${fails} with${exactly}${value}`,
      summary: "The same, and that command's output holds the text.",
      example: `it should pass with${show('hello')}`,
      run: (workspace, fails, exactly, text) =>
        assertExitStatus(workspace, 0, { not: fails }).then(() =>
          assertOutput(workspace, text, { exactly, last: true }),
        ),
    }),
  ),
  ...EXPECTED_ENDINGS.map(({ value, suffix, show }) =>
    assertion({
      id: `output-contains${suffix}`,
      sentence: sentence`[the ]${channel} should${not} contain${exactly}${value}`,
      summary: "In what all the scenario's commands wrote.",
      example: `the stdout should contain exactly${show('hello')}`,
      run: (workspace, channel, not, exactly, text) => assertOutput(workspace, text, { channel, not, exactly }),
    }),
  ),
  assertion({
    id: 'output-empty',
    sentence: sentence`[the ]${channel} should not contain anything`,
    summary: 'No command wrote anything there.',
    example: 'the stderr should not contain anything',
    run: assertNoOutput,
  }),
  ...REGEXP_ENDINGS.map(({ value, suffix, show }) =>
    assertion({
      id: `output-matches${suffix}`,
      sentence: sentence`the output should${not} match${value}`,
      summary: "Some command's output matches; with `not`, none does.",
      example: `the output should match${show('^hel+o$')}`,
      run: (workspace, not, expression) => assertOutputMatches(workspace, expression, { not }),
    }),
  ),
];

export const commands: Topic = { title: 'Commands', steps: steps.map((step) => ({ ...step, waits: true })) };
