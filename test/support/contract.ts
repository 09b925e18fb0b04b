import { contractTests } from '../../src/conformance';
import { createDirectory } from '../../src/index';
import { needs } from './capabilities';
import { scenarios, TEMPORARY } from './run';

const isOnLinks = ({ name }) => /\blinks?\b/.test(name);

export function itPasses(tests, { linksNeed = [] } = {}) {
  for (const test of tests) needs(...(isOnLinks(test) ? linksNeed : [])).it(test.name, test.run);
}

/** The contract, and a round of steps whose changes must be undone; `onlyNewPaths` for a store that refuses those. */
export function itKeepsTheContract(make, { onlyNewPaths = false, linksNeed, makeForLinks = make } = {}) {
  itPasses(contractTests(make).filter((test) => !isOnLinks(test)));
  itPasses(contractTests(makeForLinks).filter(isOnLinks), { linksNeed });
  if (onlyNewPaths) return;

  it('takes the steps, and is as it was afterwards', async () => {
    const fs = await make();
    const { passes } = scenarios({ options: { defaultFilesystem: fs } });
    const root = `${fs.startDirectory ?? ''}/own`.replace('//', '/');
    await fs.makeDirectory(root);
    await fs.makeDirectory(`${root}/dir`);
    for (const name of ['a', 'dir/b']) await fs.write(`${root}/${name}`, Buffer.from(name));
    const asItWas = 'Then there should be only these files:\n- own/a: a\n- own/dir/b: dir/b';
    await passes(
      asItWas,
      'Given I remember the files',
      'And there is a file "own/a" with content:\nchanged',
      'When I move "own/dir" to "new/place"',
      (workspace) => createDirectory(workspace.locate('own/made')),
      'Then only these files should have changed:\n| modified | own/a |\n| removed | own/dir/b |\n| added | new/place/b |',
      TEMPORARY,
      'And there are these files:\n- x/y.txt: text\n- z/y.txt: text',
      'Then directory "x" should be the same as "z"',
      'And every file matching "**/*.txt" should contain "ex"',
    );
    await passes(asItWas);
  });
}
