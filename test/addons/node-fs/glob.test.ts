// Options of `glob` came with later versions of Node, so the running Node's own `glob` gives the expected results.
import realFs from 'node:fs';
import { Readable } from 'node:stream';
import { expect } from 'chai';
import { LINUX_RULES } from '../../support/against-the-disk';
import { capability, needs } from '../../support/capabilities';
import { MEMORY_AND_LAYER, withNodeFs } from '../../support/node-fs';

const NODE_GLOB = capability("Node's own glob", () => typeof realFs.globSync === 'function');

const FILES = ['a.js', 'src/b.js', 'src/d.txt', 'src/deep/c.js', 'src/deep/er/b.js', 'lib/e.js', '.hidden/f.js'];
const LINKS = { linked: 'src/deep', 'src/deep/up': '..', 'lib/file.js': '../a.js', dangling: 'nowhere' };
const PATTERNS = `** **/ **/*.js **/b.js **/deep/* **/.hidden/* * */ */* */*/*.js src/** src/*.js src/b.js
  src/deep/**/*.js linked/* linked/** {src,lib}/**/*.js absent/**`.split(/\s+/);

const OPTIONS = {
  'no options': {},
  'a name excluded': { exclude: (name) => name === 'b.js' },
  "a directory's name excluded": { exclude: (name) => name === 'deep' },
  'a path excluded': { exclude: (path) => path === 'src/deep' || path === 'src/b.js' },
  'an ending excluded': { exclude: (path) => path.endsWith('.js') },
  'an entry excluded': { exclude: ({ name }) => name === 'deep' || name === 'e.js', withFileTypes: true },
  'a glob excluded': { exclude: ['src/deep', '**/e.js'] },
  followSymlinks: { followSymlinks: true },
  'followSymlinks and exclude': { followSymlinks: true, exclude: (name) => name === 'er' },
  'a bad followSymlinks': { followSymlinks: 'yes' },
  maxDepth: { maxDepth: 2 },
  'a bad maxDepth': { maxDepth: -1 },
};

async function outcomes({ promises: fs }) {
  for (const directory of ['src/deep/er', 'lib', '.hidden']) await fs.mkdir(directory, { recursive: true });
  for (const file of FILES) await fs.writeFile(file, '');
  for (const [path, target] of Object.entries(LINKS)) await fs.symlink(target, path);
  const all = {};
  for (const [title, options] of Object.entries(OPTIONS)) {
    for (const pattern of PATTERNS) {
      try {
        const found = await Readable.from(fs.glob(pattern, options)).toArray();
        // The working directory has another name in memory, or none.
        const names = found
          .map((entry) => entry.name ?? entry)
          .filter((name) => name !== process.cwd().split('/').pop());
        all[`${pattern} with ${title}`] = names.sort().join(' ');
      } catch (error) {
        all[`${pattern} with ${title}`] = error.code ?? error;
      }
    }
  }
  return all;
}

needs(NODE_GLOB, LINUX_RULES).describe("nodeFs's glob", () => {
  for (const [title, make] of Object.entries(MEMORY_AND_LAYER))
    it(`finds on ${title} what the running Node finds on the disk`, () =>
      withNodeFs(make, async (fs) => expect(await outcomes(fs)).to.deep.equal(await outcomes(realFs))));
});
