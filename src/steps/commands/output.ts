import {
  assertExitStatus,
  assertNoOutput,
  assertOutput,
  assertOutputMatches,
  waitForOutput,
} from '../../operations/commands/output';
import { EXPECTED_ENDINGS, REGEXP_ENDINGS } from '../aruba/fragments';
import { choice, flag, mapped, not, wholeNumber } from '../fragments';
import { sentence } from '../sentence';
import { action, assertion, type Step } from '../step';

const channel = choice('output', 'stdout', 'stderr');
const fails = mapped(choice('pass', 'fail'), (word) => word === 'fail');
const exactly = flag(' exactly');

export const output: Step[] = [
  ...EXPECTED_ENDINGS.map(({ value, suffix, show }) =>
    action({
      id: `wait-for-output${suffix}`,
      sentence: sentence`I wait for [the ]output to contain${value}`,
      summary: 'Waits for the command started last to write the text.',
      example: `I wait for the output to contain${show('hello')}`,
      run: waitForOutput,
    }),
  ),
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
