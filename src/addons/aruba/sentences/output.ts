import {
  assertExitStatus,
  assertOutput,
  assertOutputLines,
  assertOutputMatches,
  requireStatus,
} from '../../commands/output';
import { assertOutputSize } from '../../commands/output-data';
import type { Workspace } from '../../../core/workspace/workspace';
import { waitingTopic } from '../../commands/sentences/topic';
import { command } from '../../commands/sentences/fragments';
import { channel, exactly, fails, SCOPES } from '../../commands/sentences/output-fragments';
import { fragment, not, typedDocString, unexpanded, unexpandedTable, wholeNumber } from '../../../core/steps/fragments';
import { sentence } from '../../../core/steps/sentence';
import { assertion } from '../../../core/steps/step';
import { EXPECTED_ENDINGS } from '../../commands/sentences/aruba-fragments';

/** Only text with a bare quote in it: the rest belongs to the sentences that take ordinary quoted text. */
const textWithQuotes = unexpanded(
  fragment(String.raw`"(?!(?:\\"|[^"])*"$)(.*)"`, '"TEXT "WITH" QUOTES"', (text) => text.replaceAll('\\"', '"')),
  'read',
);

const assertEnded = (workspace: Workspace, fails: boolean): Promise<unknown> =>
  requireStatus(workspace, 0, { not: fails });

export const arubaOutput = waitingTopic('Aruba: output and status', [
  ...SCOPES.flatMap(({ which, id, example }) => [
    assertion({
      id: `aruba-output-lines${id}`,
      sentence: sentence`[the ]${channel}${which} should${not} contain all of these lines${unexpandedTable}`,
      summary: 'Each cell is found somewhere, in any order; with `not`, none is.',
      example: `the stdout${example} should contain all of these lines:\n| hello |`,
      run: (workspace, channel, which, not, rows) =>
        assertOutputLines(workspace, rows.flat(), { ...which, channel, not }),
    }),
    assertion({
      id: `aruba-output-size${id}`,
      sentence: sentence`[the ]${channel}${which} should be ${wholeNumber} byte|bytes long`,
      summary: `Of ${id ? 'that command' : 'the command started last'}, with its colour codes and final newline.`,
      example: `the output${example} should be 6 bytes long`,
      run: (workspace, channel, which, size) => assertOutputSize(workspace, size, { ...which, channel }),
    }),
  ]),
  assertion({
    id: 'aruba-exit-status-of',
    sentence: sentence`the exit status|code of ${command} should${not} be ${wholeNumber}`,
    summary: 'Of the last command that was started with this line.',
    example: 'the exit status of `node main.js` should be 0',
    run: (workspace, { typed }, not, status) =>
      assertExitStatus(workspace, status, { not, from: workspace.expand(typed) }),
  }),
  ...EXPECTED_ENDINGS.map(({ value, suffix, show }) =>
    assertion({
      id: `aruba-pass-or-fail-without${suffix}`,
      sentence: sentence`it should not ${fails} with${exactly}${value}`,
      summary: 'The command started last does pass, or fail. As in Aruba, `not` is only about its output.',
      example: `it should not pass with${show('goodbye')}`,
      run: (workspace, fails, exactly, text) =>
        assertEnded(workspace, fails).then(() => assertOutput(workspace, text, { not: true, exactly, last: true })),
    }),
  ),
  assertion({
    id: 'aruba-pass-or-fail-with-quotes',
    sentence: sentence`it should${not} ${fails} with ${textWithQuotes}`,
    summary: 'In these sentences a quote in the text needs no backslash.',
    example: 'it should not pass with "unknown option "--all""',
    run: (workspace, not, fails, text) =>
      assertEnded(workspace, fails).then(() => assertOutput(workspace, text, { not, last: true })),
  }),
  assertion({
    id: 'aruba-pass-or-fail-matching',
    sentence: sentence`it should${not} ${fails} (with regex|with regexp|matching)${unexpanded(typedDocString)}`,
    summary: 'The command started last passes, or fails, and its output matches; with `not`, its output does not.',
    example: 'it should pass matching:\n^hel+o$',
    run: (workspace, not, fails, expression) =>
      assertEnded(workspace, fails).then(() => assertOutputMatches(workspace, expression, { not, last: true })),
  }),
]);
