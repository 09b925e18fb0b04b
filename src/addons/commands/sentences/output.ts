import { loadOnUse } from '../../../core/util/load-on-use';
import { EXPECTED_ENDINGS, REGEXP_ENDINGS } from './aruba-fragments';
import {
  choice,
  flag,
  not,
  quoted,
  typedDocString,
  unexpanded,
  wholeNumber,
  lines,
  mapped,
  optional,
  typed,
} from '../../../core/steps/fragments';
import { sentence, type Fragment } from '../../../core/steps/sentence';
import { action, assertion, type Step } from '../../../core/steps/step';
import { channel, exactly, fails, ofOneCommand, SCOPES } from './output-fragments';
import { anySeconds } from './fragments';

const { waitForOutput } = loadOnUse(() => require('../output-wait') as typeof import('../output-wait'));
const {
  assertExitStatus,
  assertNoOutput,
  assertOutput,
  assertOutputEmpty,
  assertOutputMatches,
  keepColourCodes,
  requireStatus,
} = loadOnUse(() => require('../output') as typeof import('../output'));
const { assertOutputData, assertOutputHasLines, assertOutputSnapshot } = loadOnUse(
  () => require('../output-data') as typeof import('../output-data'),
);

const stream = choice('stdout', 'stderr');
const format = choice('JSON', 'YAML', 'NDJSON', 'JSONC', 'TOML');
const anyCommand = mapped(optional('', ofOneCommand), (which) => which?.from);

/** Every way to name a channel but "the output", which has a step of its own. */
const otherChannel: Fragment<'output' | 'stdout' | 'stderr'> = {
  source: `(?:(?:the )?${stream.source}|output)`,
  shown: '([the ]stdout|[the ]stderr|output)',
  read: (raw, workspace) => (raw === undefined ? 'output' : stream.read(raw, workspace)),
};

export const output: Step[] = [
  ...EXPECTED_ENDINGS.map(({ value, suffix, show }) =>
    action({
      id: `wait-for-output${suffix}`,
      sentence: sentence`I wait for [the ]output to contain${value}`,
      summary: 'Waits for the command started last to write the text. A second wait for it needs a later occurrence.',
      example: `I wait for the output to contain${show('hello')}`,
      run: waitForOutput,
    }),
  ),
  ...EXPECTED_ENDINGS.flatMap(({ value, suffix, show }) => [
    action({
      id: `wait-for-stream${suffix}`,
      sentence: sentence`I wait for [the ]${stream} to contain${value}`,
      summary: 'The same, in one stream.',
      example: `I wait for the stdout to contain${show('hello')}`,
      run: (workspace, channel, text) => waitForOutput(workspace, text, { channel }),
    }),
    action({
      id: `wait-for-output-of-one${suffix}`,
      sentence: sentence`I wait for [the ]${channel}${ofOneCommand} to contain${value}`,
      summary: 'The same, for the last command that was started with the line CMD.',
      example: `I wait for the output from "node main.js" to contain${show('hello')}`,
      run: (workspace, channel, { from }, text) => waitForOutput(workspace, text, { channel, from }),
    }),
  ]),
  action({
    id: 'wait-for-output-up-to',
    sentence: sentence`I wait for [the ]${channel}${anyCommand} to contain ${unexpanded(typed('TEXT'), 'read')} for up to ${anySeconds}`,
    summary: 'Any of these, with a time limit of its own.',
    example: 'I wait for the output to contain "hello" for up to 30 seconds',
    run: (workspace, channel, from, text, seconds) => waitForOutput(workspace, text, { channel, from, seconds }),
  }),
  action({
    id: 'wait-for-output-up-to-block',
    sentence: sentence`I wait for [the ]${channel}${anyCommand} to contain for up to ${anySeconds}${unexpanded(typedDocString)}`,
    summary: 'The same, for a doc string.',
    example: 'I wait for the output to contain for up to 30 seconds:\nhello',
    run: (workspace, channel, from, seconds, text) => waitForOutput(workspace, text, { channel, from, seconds }),
  }),
  action({
    id: 'keep-colour-codes',
    sentence: sentence`I keep colour|color codes`,
    summary: 'From here on, output is compared with its escape sequences, and `\\e` is an escape.',
    example: 'I keep colour codes',
    run: keepColourCodes,
  }),
  assertion({
    id: 'exit-status',
    sentence: sentence`the exit status should${not} be ${wholeNumber}`,
    summary: 'Of the command started last.',
    example: 'the exit status should be 0',
    run: (workspace, not, status) => assertExitStatus(workspace, status, { not }),
  }),
  assertion({
    id: 'exit-code',
    sentence: sentence`the exit code should${not} be ${wholeNumber}`,
    summary: 'The same.',
    example: 'the exit code should be 0',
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
        requireStatus(workspace, 0, { not: fails }).then(() => assertOutput(workspace, text, { exactly, last: true })),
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
  ...REGEXP_ENDINGS.map(({ value, suffix, show }) =>
    assertion({
      id: `output-matches-in-stream${suffix}`,
      sentence: sentence`${otherChannel} should${not} match${value}`,
      summary: 'The same, in one stream.',
      example: `the stdout should match${show('^hel+o$')}`,
      run: (workspace, channel, not, expression) => assertOutputMatches(workspace, expression, { channel, not }),
    }),
  ),
  ...EXPECTED_ENDINGS.map(({ value, suffix, show }) =>
    assertion({
      id: `output-contains-of-one${suffix}`,
      sentence: sentence`[the ]${channel}${ofOneCommand} should${not} contain${exactly}${value}`,
      summary: 'In what one command wrote. Of several that were started with the line CMD, the last counts.',
      example: `the stdout of the last command should contain exactly${show('hello')}`,
      run: (workspace, channel, which, not, exactly, text) =>
        assertOutput(workspace, text, { ...which, channel, not, exactly }),
    }),
  ),
  assertion({
    id: 'output-empty-of-one',
    sentence: sentence`[the ]${channel}${ofOneCommand} should not contain anything`,
    summary: 'That command wrote nothing there.',
    example: 'the stderr of the last command should not contain anything',
    run: (workspace, channel, which) => assertOutputEmpty(workspace, { ...which, channel }),
  }),
  ...REGEXP_ENDINGS.map(({ value, suffix, show }) =>
    assertion({
      id: `output-matches-of-one${suffix}`,
      sentence: sentence`[the ]${channel}${ofOneCommand} should${not} match${value}`,
      summary: "That command's output matches, or does not.",
      example: `the stdout of the last command should match${show('^hel+o$')}`,
      run: (workspace, channel, which, not, expression) =>
        assertOutputMatches(workspace, expression, { ...which, channel, not }),
    }),
  ),
  ...SCOPES.flatMap(({ which, id, example }) => [
    assertion({
      id: `output-is-empty${id}`,
      sentence: sentence`[the ]${channel}${which} should${not} be empty`,
      summary: 'Nothing was written there; with `not`, something was.',
      example: `the stderr${example} should be empty`,
      run: (workspace, channel, which, not) => assertOutputEmpty(workspace, { ...which, channel, not }),
    }),
    assertion({
      id: `output-data${id}`,
      sentence: sentence`[the ]${channel}${which} should be ${format}${flag(' containing')}${unexpanded(typedDocString)}`,
      summary: 'It is compared as data, as a file is.',
      example: `the stdout${example} should be JSON containing:\n{ "name": "demo" }`,
      run: (workspace, channel, which, format, containing, text) =>
        assertOutputData(workspace, format, text, { ...which, channel, containing }),
    }),
    assertion({
      id: `output-lines-in-any-order${id}`,
      sentence: sentence`[the ]${channel}${which} should contain these lines in any order${lines}`,
      summary: 'Each is a pattern for a whole line of its own. There may be more.',
      example: `the stdout${example} should contain these lines in any order:\nhello`,
      run: (workspace, channel, which, text) => assertOutputHasLines(workspace, text, { ...which, channel }),
    }),
    assertion({
      id: `output-snapshot${id}`,
      sentence: sentence`[the ]${channel}${which} should match the snapshot ${quoted('S')}`,
      summary: 'It equals the file S, final newline included. S is on disk, relative to `$TEST_DIR`.',
      example: `the stdout${example} should match the snapshot "snapshots/greeting.txt"`,
      run: (workspace, channel, which, snapshot) => assertOutputSnapshot(workspace, snapshot, { ...which, channel }),
    }),
  ]),
];
