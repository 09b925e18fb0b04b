import { loadOnUse } from '../../../core/util/load-on-use';
import { EXPECTED_ENDINGS } from './aruba-fragments';
import { fragment, not, optional, quoted, typedDocString, unexpanded, directory } from '../../../core/steps/fragments';
import { sentence } from '../../../core/steps/sentence';
import { action, assertion, type Step } from '../../../core/steps/step';
import { command } from './fragments';

const { assertScreenContains, assertScreenIs, assertScreenLacks, assertScreenSnapshot } = loadOnUse(
  () => require('../terminal/checks') as typeof import('../terminal/checks'),
);
const { startInTerminal } = loadOnUse(() => require('../run') as typeof import('../run'));

const size = fragment('([0-9]+ columns and [0-9]+ rows?)', 'N columns and N rows', (text) => {
  const [columns, rows] = text.match(/\d+/g)!.map(Number) as [number, number];
  return { columns, rows };
});

export const terminal: Step[] = [
  action({
    id: 'run-in-terminal',
    sentence: sentence`I run ${command} in a terminal${optional(' of ', size)}`,
    summary: 'Starts CMD on a pseudo-terminal, 80 by 24 unless given, and goes on.',
    example: 'I run `node dist/app.js` in a terminal',
    run: startInTerminal,
  }),
  action({
    id: 'run-in-directory-in-terminal',
    sentence: sentence`I run ${command} in ${directory} in a terminal${optional(' of ', size)}`,
    summary: 'The same, in D.',
    example: 'I run `node app.js` in "dist" in a terminal',
    run: (workspace, line, where, size) => startInTerminal(workspace, line, size, where),
  }),
  ...EXPECTED_ENDINGS.map(({ value, suffix, show }) =>
    assertion({
      id: `screen-contains${suffix}`,
      sentence: sentence`the screen should${not} contain${value}`,
      summary: 'In what a person sees, with what scrolled off. It retries; with `not`, until the screen is still.',
      example: `the screen should contain${show('hello')}`,
      run: (workspace, not, text) => (not ? assertScreenLacks : assertScreenContains)(workspace, text),
    }),
  ),
  assertion({
    id: 'screen-is',
    sentence: sentence`the screen should be${unexpanded(typedDocString)}`,
    summary: 'All of it, without trailing spaces and the empty lines at its end. It retries.',
    example: 'the screen should be:\nhello',
    run: assertScreenIs,
  }),
  assertion({
    id: 'screen-snapshot',
    sentence: sentence`the screen should match the snapshot ${quoted('S')}`,
    summary: 'As for a file, once the screen is still.',
    example: 'the screen should match the snapshot "snapshots/screen.txt"',
    run: assertScreenSnapshot,
  }),
];
