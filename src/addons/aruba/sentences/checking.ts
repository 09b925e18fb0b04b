import { assertAllExist, assertEqualFiles, assertExists, assertSizedFile, assertSomePathMatches } from '../checks';
import { assertHasText, assertIsText, assertTextMatches } from '../content';
import { afterCommands } from '../wait-for-commands';
import { assertPermission } from '../../../core/steps/entries/assert-entry';
import { waitingTopic } from '../../commands/sentences/topic';
import { choice, flag, not, unexpandedTable, wholeNumber, kind } from '../../../core/steps/fragments';
import { sentence } from '../../../core/steps/sentence';
import { assertion } from '../../../core/steps/step';
import { file, otherFile, quotedMode, regExpLiteral, EXPECTED_ENDINGS } from '../../commands/sentences/aruba-fragments';
import { checkingKind } from '../../../core/steps/finding/kinds';

export const arubaChecking = waitingTopic('Aruba: asserting', [
  assertion({
    id: 'aruba-exists',
    sentence: sentence`a|the ${kind}[ named] ${file} should${not} exist[ anymore]`,
    summary: 'With `not`, something of the other kind may be there.',
    example: 'a file named "dist/app.js" should exist',
    run: (workspace, kind, at, not) => afterCommands(workspace, not, () => assertExists(at, kind, not)),
  }),
  assertion({
    id: 'aruba-all-exist',
    sentence: sentence`the following ${choice('files', 'directories')} should${not} exist${unexpandedTable}`,
    summary: 'One path a row. The first row counts too.',
    example: 'the following files should exist:\n| notes.txt   |\n| dist/app.js |',
    run: (workspace, kinds, not, rows) =>
      afterCommands(workspace, not, () =>
        assertAllExist(
          rows.flat().map((path) => workspace.locate(path)),
          kinds === 'files' ? 'file' : 'directory',
          not,
        ),
      ),
  }),
  assertion({
    id: 'aruba-path-matches',
    sentence: sentence`a|the file matching ${regExpLiteral} should${not} exist`,
    summary: 'Some path below the working directory matches.',
    example: 'a file matching %r<\\.js$> should exist',
    run: (workspace, expression, not) =>
      afterCommands(workspace, not, () => assertSomePathMatches(workspace.locate('.'), expression, not)),
  }),
  assertion({
    id: 'aruba-sized-file-exists',
    sentence: sentence`a|the ${wholeNumber} byte file[ named] ${file} should${not} exist`,
    summary: 'P is a file of that size.',
    example: 'a 5 byte file named "notes.txt" should exist',
    run: (workspace, size, at, not) => afterCommands(workspace, not, () => assertSizedFile(at, size, not)),
  }),
  ...EXPECTED_ENDINGS.map(({ value, suffix, show }) =>
    assertion({
      id: `aruba-contains${suffix}`,
      sentence: sentence`a|the file[ named] ${file} should${not} contain${flag(' exactly')}${value}`,
      summary: 'Compared without one final newline. A missing file fails both.',
      example: `the file "notes.txt" should contain exactly${show('hello')}`,
      run: (workspace, at, not, exactly, text) =>
        afterCommands(workspace, not, () => (exactly ? assertIsText : assertHasText)(at, text, not)),
    }),
  ),
  assertion({
    id: 'aruba-matches',
    sentence: sentence`a|the file[ named] ${file} should${not} match ${regExpLiteral}`,
    summary: 'The regular expression is found in P. A missing file fails both.',
    example: 'the file "notes.txt" should match /^hel+o$/',
    run: (workspace, at, not, expression) =>
      afterCommands(workspace, not, () => assertTextMatches(at, expression, not)),
  }),
  assertion({
    id: 'aruba-equal',
    sentence: sentence`a|the file[ named] ${file} should${not} be equal to file ${otherFile}`,
    summary: 'The bytes are equal. A missing file fails both.',
    example: 'the file "dist/app.js" should be equal to file "expected/app.js"',
    run: (workspace, at, not, other) => afterCommands(workspace, not, () => assertEqualFiles(at, other, not)),
  }),
  assertion({
    id: 'aruba-permissions',
    sentence: sentence`a|the ${kind}[ named] ${file} should${not} have permissions ${quotedMode}`,
    summary: 'P has the permission.',
    example: 'the file "notes.txt" should have permissions "0644"',
    run: (workspace, kind, given, not, mode) =>
      afterCommands(workspace, not, () => checkingKind(given, kind, (at) => assertPermission(at, mode, { not }))),
  }),
]);
