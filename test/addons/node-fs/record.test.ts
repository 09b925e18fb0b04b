// "should not have been read" and "written" keep track of a file whose names change, or that has several.
import { expect } from 'chai';
import { basePath, createWorkspace, memoryFs, mounted } from '../../../src/index';
import { errorOf, MEMORY_AND_LAYER, withNodeFs } from '../../support/node-fs';

const TREE = ['there are these files in "m" fs:', '- k: k\n- p: p\n- d/a: da\n- d/.sub/.b: b\n- e/a: ea'];

const negatives = (step) => {
  const run = (path, verb, name = 'm') => step(`file "${path}" in "${name}" fs should not have been ${verb}`);
  const fails = async (...args) => (await errorOf(() => run(...args)))?.message ?? 'it passed';
  return { passes: run, fails };
};

for (const [title, make] of Object.entries(MEMORY_AND_LAYER)) {
  describe(`the record, on ${title}`, () => {
    const inTree = (use) => () =>
      withNodeFs(make, async (fs, step) => {
        await step(...TREE);
        await use(fs.promises, negatives(step), step);
      });

    it(
      'follows a file that is read between, before or after renames',
      inTree(async (fs, { passes, fails }) => {
        await fs.rename('k', 'k2');
        await fs.readFile('k2');
        await fs.rename('k2', 'k');
        await fs.readFile('p');
        await fs.rename('p', 'p2');
        await fs.rename('d', 'away');
        await fs.readFile('away/a');
        await fs.rename('away', 'd');
        await fs.readFile('e/a');
        await fs.rename('e', 'f');
        for (const path of ['k', 'p2', 'd/a', 'f/a'])
          expect(await fails(path, 'read')).to.include(
            `"${path}" in "m" fs was read by the code under test under an earlier or later name`,
          );
        await passes('d/.sub/.b', 'read');
      }),
    );

    it(
      'does not take a new file for the one that had its name',
      inTree(async (fs, { passes }) => {
        await fs.readFile('k');
        await fs.rename('k', 'k.1');
        await fs.writeFile('k', '');
        await fs.rename('k', 'k.2');
        await passes('k.2', 'read');
      }),
    );

    it(
      'refuses a directory, and the glob that it suggests checks the files',
      inTree(async (fs, { passes, fails }) => {
        for (const verb of ['read', 'written']) await passes('d/**', verb);
        await fs.writeFile('d/.sub/.b', await fs.readFile('d/.sub/.b'));
        for (const verb of ['read', 'written']) {
          for (const path of ['d', 'd/', '<regexp:d/>'])
            expect(await fails(path, verb))
              .to.include('is a directory')
              .and.include(`write: file "d/**" in "m" fs should not have been ${verb}`);
          expect(await fails('d/**', verb)).to.include(`"d/.sub/.b" in "m" fs was ${verb}`);
          expect(await fails('.', verb)).to.include('file "./**"');
          expect(await fails('./**', verb)).to.include(`was ${verb}`);
        }
        expect(await fails('e/*.typo', 'read')).to.include('does not exist');
        await fs.rm('d', { recursive: true });
        expect(await fails('d', 'written')).to.include('was a directory');
      }),
    );

    it(
      'suggests no step that asserts something else',
      inTree(async (fs, { fails }) => {
        await fs.writeFile('d/b.json', '');
        expect(await fails('d/*.json', 'written'))
          .to.include('"d/b.json" in "m" fs was written')
          .and.include('a name with these characters')
          .and.not.include('no files matching');
      }),
    );

    it(
      'keeps a path whose link has since been pointed elsewhere',
      inTree(async (fs, { passes, fails }, step) => {
        const point = (links) =>
          Promise.all(Object.entries(links).map(([at, to]) => step(`there is a symlink "${at}" in "m" fs to "${to}"`)));
        await point({ cur: 'middle', middle: 'k', dir: 'd' });
        await passes('cur', 'written');
        await fs.writeFile('cur', await fs.readFile('cur'));
        const handle = await fs.open('dir/a', 'r+');
        await handle.write(await handle.readFile());
        for (const link of ['cur', 'middle', 'dir']) await fs.unlink(link);
        await point({ cur: 'p', middle: 'p', dir: 'e' });
        for (const verb of ['read', 'written']) {
          for (const path of ['cur', 'middle', 'dir/a'])
            expect(await fails(path, verb)).to.include(`was ${verb} by the code under test by way of a symbolic link`);
          for (const path of ['p', 'e/a']) await passes(path, verb);
        }
      }),
    );

    it(
      'counts a link that takes the place of a file or a directory as a write',
      inTree(async (fs, { passes, fails }) => {
        await fs.unlink('d/a');
        await fs.symlink('../e/a', 'd/a');
        await fs.symlink('p', 'next');
        await fs.rename('next', 'k');
        await fs.symlink('e', 'dir');
        for (const path of ['d/a', 'k', 'dir/a']) expect(await fails(path, 'written')).to.include('was written');
        for (const path of ['e/a', 'p', 'dir/absent']) await passes(path, 'written');
      }),
    );
  });
}

it('the record follows a file that is moved by a hard link', () =>
  withNodeFs(memoryFs, async (fs, step) => {
    await step(...TREE);
    fs.readFileSync('p');
    fs.linkSync('p', 'p2');
    fs.unlinkSync('p');
    expect(await negatives(step).fails('p2', 'read')).to.include('was read');
  }));

it('a negative sees a read or write by another name for the same store', async () => {
  const m = memoryFs();
  const filesystems = { m, x: mounted({ '/a': m, '/b': m }), sub: basePath(m, '/d'), other: memoryFs };
  const workspace = createWorkspace({ filesystems });
  const { passes, fails } = negatives((text) => workspace.step(text));
  try {
    await workspace.step(...TREE);
    await workspace.step('there is a file "d/a" in "other" fs');
    const fs = workspace.nodeFs('x').promises;
    await fs.writeFile('/a/d/a', await fs.readFile('/a/d/a'));
    for (const verb of ['read', 'written']) {
      expect(await fails('/b/d/a', verb, 'x')).to.include(`was ${verb} by the code under test as /a/d/a, and`);
      expect(await fails('d/a', verb, 'm')).to.include('as /a/d/a of another filesystem over the same files');
      expect(await fails('*', verb, 'sub')).to.include(`"a" in "sub" fs was ${verb}`);
      await passes('e/a', verb, 'm');
      await passes('d/a', verb, 'other');
    }
    await fs.rename('/a/e', '/a/moved');
    expect(await fails('moved/a', 'written', 'm')).to.include('as /a/moved of');
  } finally {
    await workspace.close();
  }
});
