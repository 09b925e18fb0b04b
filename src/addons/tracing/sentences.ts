import { loadOnUse } from '../../core/util/load-on-use';
import { directory, fragment, path, QUOTED } from '../../core/steps/fragments';
import { sentence } from '../../core/steps/sentence';
import { action, assertion, type Topic } from '../../core/steps/step';

const { traceCommands } = loadOnUse(() => require('./traces') as typeof import('./traces'));
const { assertNothingOutside, assertReplacedAtomically } = loadOnUse(
  () => require('./checks') as typeof import('./checks'),
);

const PLACE = `(?:the working directory|${QUOTED.replace('(', '(?:')})`;
const places = fragment(`(${PLACE}(?: and ${PLACE})*)`, '(the working directory|"D")[ and "D"…]', (text, workspace) =>
  [...text.matchAll(new RegExp(`the working directory|${QUOTED}`, 'g'))].map(([, typed = '.']) =>
    workspace.locate(directory.read(typed, workspace)),
  ),
);

const steps = [
  action({
    id: 'trace-commands',
    sentence: sentence`commands are traced`,
    summary:
      'Records what later commands and their children do to files, for `should have been read` and `written` too. It needs Linux and strace.',
    example: 'commands are traced',
    run: traceCommands,
  }),
  assertion({
    id: 'nothing-written-outside',
    sentence: sentence`nothing should have been written outside ${places}`,
    summary:
      'No command made, wrote, removed or renamed an entry elsewhere, or changed its mode or time, even for a moment.',
    example: 'nothing should have been written outside the working directory',
    run: assertNothingOutside,
  }),
  assertion({
    id: 'replaced-atomically',
    sentence: sentence`file ${path} should have been replaced atomically`,
    summary: 'A command wrote P, and only by a rename onto it.',
    example: 'file "notes.txt" should have been replaced atomically',
    run: (workspace, path) => assertReplacedAtomically(workspace.locate(path)),
  }),
];

export const topics = (): Topic[] => [{ title: 'Tracing commands', steps }];
