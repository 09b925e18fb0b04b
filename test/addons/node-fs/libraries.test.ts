// Real libraries on `nodeFs`. The disk has other files at the same paths, and every call on it is watched.
import { execFileSync } from 'node:child_process';
import realFs from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { finished } from 'node:stream/promises';
import { promisify } from 'node:util';
import { expect } from 'chai';
import fastGlob from 'fast-glob';
import { glob, globSync } from 'glob';
import { globby, globbySync } from 'globby';
import gracefulFs from 'graceful-fs';
import git from 'isomorphic-git';
import { copyOnWrite, memoryFs, osFs } from '../../../src/index';
import { needs } from '../../support/capabilities';
import { codeOf, errorOf, MEMORY_AND_LAYER, withNodeFs } from '../../support/node-fs';
import { picture, sandbox, write } from '../../support/sandbox';

const FILES = { 'a.txt': 'a', 'src/b.txt': 'b', 'src/deep/c.txt': 'c', 'src/d.log': 'd', '.gitignore': '*.log\n' };
const TEXTS = ['a.txt', 'src/b.txt', 'src/deep/c.txt'];
const author = { name: 'A', email: 'a@example.com', timestamp: 1e9, timezoneOffset: 0 };

/**
 * Gives the calls that reached the system with a path below the directory. They are heard in Node's binding, since a
 * library keeps the functions that it found in `node:fs` when it was loaded.
 */
async function callsOnDisk(directory, work) {
  const binding = process.binding('fs');
  const originals = Object.entries(binding).filter(
    ([name, value]) => typeof value === 'function' && /^[a-z]/.test(name),
  );
  const heard = [];
  for (const [name, original] of originals) {
    binding[name] = function (...args) {
      if (args.some((argument) => typeof argument === 'string' && argument.includes(directory))) heard.push(name);
      return original.apply(this, args);
    };
  }
  await work().finally(() => Object.assign(binding, Object.fromEntries(originals)));
  return heard;
}

/** The project's directory without its drive, which memory has no use for. */
const projectPath = () => sandbox.project.slice(path.parse(sandbox.project).root.length - 1).replaceAll('\\', '/');

function apartFromDisk(make, use) {
  write({ 'decoy.txt': 'disk', 'a.txt': 'disk', 'src/decoy.txt': 'disk', '.gitignore': '*.txt\n' });
  const before = picture();
  const cwd = projectPath();
  return withNodeFs(make, async (fs, step, workspace) => {
    for (const [name, content] of Object.entries(FILES))
      await step(`there is a file "${cwd}/${name}" in "m" fs with content:`, content);
    await step(`current directory is "${cwd}" in "m" fs`);
    expect(await callsOnDisk(path.basename(sandbox.root), () => use({ fs, cwd, step, workspace }))).to.deep.equal([]);
    expect(picture()).to.deep.equal(before);
  });
}

/** A new copy of fs-extra, which wraps this object where it would wrap graceful-fs. */
function fsExtraOver(fs) {
  const { _load } = Module;
  const forget = () =>
    Object.keys(require.cache).forEach((key) => /fs-extra|jsonfile/.test(key) && delete require.cache[key]);
  forget();
  Module._load = (name, ...rest) => (name === 'graceful-fs' ? gracefulFs.gracefulify({ ...fs }) : _load(name, ...rest));
  try {
    return require('fs-extra');
  } finally {
    Module._load = _load;
    forget();
  }
}

const sorted = (paths) => paths.map((found) => found.replaceAll('\\', '/')).sort();

it('the watch on the disk hears a library that uses it', async () => {
  write({ 'decoy.txt': '' });
  for (const find of [fastGlob, glob, globby]) {
    const work = async () => expect(await find('*.txt', { cwd: sandbox.project })).to.deep.equal(['decoy.txt']);
    const heard = await callsOnDisk(path.basename(sandbox.root), work);
    expect(heard).not.to.deep.equal([]);
  }
});

for (const [title, make] of Object.entries(MEMORY_AND_LAYER)) {
  describe(`libraries on ${title}`, () => {
    const isLayer = make !== memoryFs;

    it('fast-glob finds the files, with their stats and as a stream', async () => {
      const warnings = await apartFromDisk(make, async ({ fs, cwd }) => {
        expect(sorted(await fastGlob('**/*.txt', { cwd, fs }))).to.deep.equal(TEXTS);
        const [{ stats }] = await fastGlob('a.txt', { cwd, fs, stats: true });
        expect(stats.size).to.equal(1);
        expect(await fastGlob.stream('src/*.txt', { cwd, fs }).toArray()).to.deep.equal(['src/b.txt']);
      });
      expect(warnings).to.equal('');
    });

    it('glob finds the files', async () => {
      const warnings = await apartFromDisk(make, async ({ fs, cwd }) => {
        expect(sorted(await glob('**/*.txt', { cwd, fs }))).to.deep.equal(TEXTS);
        expect(sorted(await glob('**/*.txt', { cwd, fs, stat: true, realpath: true }))).to.have.length(3);
      });
      expect(warnings).to.equal('');
    });

    it('globby finds the files, and reads .gitignore', async () => {
      const warnings = await apartFromDisk(make, async ({ fs, cwd, step }) => {
        expect(sorted(await globby(['a.txt', 'src'], { cwd, fs, gitignore: true }))).to.deep.equal(TEXTS);
        await step('file ".gitignore" in "m" fs should have been read');
        await step('file "a.txt" in "m" fs should not have been read');
      });
      // It checks its `cwd` synchronously, and does without the answer.
      expect(warnings.includes('called statSync(')).to.equal(isLayer);
    });

    for (const [name, find] of Object.entries({ 'fast-glob': fastGlob.sync, glob: globSync, globby: globbySync })) {
      it(`${name}, called synchronously, ${isLayer ? 'is refused, and cannot hide that' : 'finds the files'}`, async () => {
        const warnings = await apartFromDisk(make, async ({ fs, cwd, step }) => {
          if (!isLayer) return void expect(sorted(find('**/*.txt', { cwd, fs }))).to.deep.equal(TEXTS);
          await errorOf(() => find('**/*.txt', { cwd, fs }));
          const { message } = await errorOf(() => step('file "a.txt" in "m" fs should not have been read'));
          expect(message).to.include('cannot be shown not to have been read').and.include('called readdirSync(');
        });
        expect(warnings.includes('has no synchronous calls')).to.equal(isLayer);
      });
    }

    it('graceful-fs retries after EMFILE, and its streams meet faults', () =>
      apartFromDisk(make, async ({ fs, step }) => {
        const graceful = gracefulFs.gracefulify({ ...fs });
        await step('reading "a.txt" in "m" fs fails 2 times with EMFILE');
        expect(await promisify(graceful.readFile)('a.txt', 'utf8')).to.equal('a');
        await step('writing "out" in "m" fs fails once with EIO');
        const save = () => finished(graceful.createWriteStream('out').end('saved'));
        expect([await codeOf(save), await codeOf(save)]).to.deep.equal(['EIO', undefined]);
        expect(String(await buffer(graceful.createReadStream('out')))).to.equal('saved');
        await step('file "out" in "m" fs should have been written');
      }));

    it('streams stay off the disk where graceful-fs has patched node:fs', async () => {
      const { WriteStream } = realFs;
      realFs.WriteStream = gracefulFs.WriteStream;
      await apartFromDisk(make, async ({ fs, cwd, step }) => {
        await finished(fs.createWriteStream(`${cwd}/out`).end('saved'));
        await step('there should be a file "out" in "m" fs with content:', 'saved');
      }).finally(() => (realFs.WriteStream = WriteStream));
    });

    it('fs-extra copies, moves, empties and removes', () =>
      apartFromDisk(make, async ({ fs, cwd, step }) => {
        const extra = fsExtraOver(fs);
        await extra.copy(`${cwd}/src`, `${cwd}/out/copy`, { preserveTimestamps: true });
        await extra.outputJson(`${cwd}/out/data/x.json`, { x: 1 });
        expect(await extra.readJson(`${cwd}/out/data/x.json`)).to.deep.equal({ x: 1 });
        await extra.move(`${cwd}/out/copy/deep`, `${cwd}/out/moved`);
        await extra.emptyDir(`${cwd}/out/data`);
        await extra.remove(`${cwd}/out/copy/d.log`);
        await extra.ensureFile(`${cwd}/out/empty`);
        expect(await extra.pathExists(`${cwd}/decoy.txt`)).to.equal(false);
        await step(
          'there should be only these files in "out" in "m" fs:',
          '- copy/b.txt: b\n- moved/c.txt: c\n- data/\n- empty',
        );
        await step('writing "c.txt" in "m" fs fails with EBUSY');
        expect(await codeOf(() => extra.remove(`${cwd}/out`))).to.equal('EBUSY');
      }));

    /** Two commits, and then back to the first. */
    async function makeHistory({ fs, cwd: dir, step }) {
      const repository = { fs, dir };
      await git.init({ ...repository, defaultBranch: 'main' });
      await git.add({ ...repository, filepath: '.' });
      const first = await git.commit({ ...repository, author, message: 'first' });
      await git.branch({ ...repository, ref: 'old' });
      await fs.promises.writeFile('a.txt', 'changed');
      await fs.promises.writeFile('new.txt', 'new');
      const status = (filepath) => git.status({ ...repository, filepath });
      const statuses = await Promise.all(['a.txt', 'new.txt', 'src/b.txt', 'src/d.log'].map(status));
      expect(statuses).to.deep.equal(['*modified', '*added', 'unmodified', 'ignored']);
      await git.add({ ...repository, filepath: ['a.txt', 'new.txt'] });
      const second = await git.commit({ ...repository, author, message: 'second' });
      expect((await git.log(repository)).map(({ oid }) => oid)).to.deep.equal([second, first]);
      await git.checkout({ ...repository, ref: 'old' });
      await step('there should be a file "a.txt" in "m" fs with content:', 'a');
      await step('there should be no file "new.txt" in "m" fs');
      return [second, first];
    }

    it('isomorphic-git makes a history, and checks it out', async () => {
      expect(await apartFromDisk(make, makeHistory)).to.equal('');
    });

    needs('git').it('real git finds that history sound, and the working tree clean', async () => {
      const copy = path.join(sandbox.root, 'copy');
      await withNodeFs(make, async (fs, step) => {
        await step('current directory is temporary in "m" fs');
        for (const [name, content] of Object.entries(FILES))
          await step(`there is a file "${name}" in "m" fs with content:`, content);
        const commits = await makeHistory({ fs, cwd: await fs.promises.realpath('.'), step });
        await step(`I copy "." in "m" fs to "${copy.replaceAll('\\', '/')}"`);
        const run = (...args) => execFileSync('git', args, { cwd: copy, encoding: 'utf8' }).trim();
        expect(run('fsck', '--strict')).to.equal('');
        expect(run('log', '--format=%H', 'main').split('\n')).to.deep.equal(commits);
        expect(run('status', '--porcelain', '--branch')).to.equal('## old');
      });
    });
  });
}

it('libraries on a layer over the disk see its files, and change none', async () => {
  write(FILES);
  const before = picture();
  await withNodeFs(
    () => copyOnWrite(osFs()),
    async (fs) => {
      await fsExtraOver(fs).move(path.resolve('src/deep'), path.resolve('moved'));
      const found = sorted(await fastGlob('**/*.txt', { fs }));
      expect(found).to.deep.equal(['a.txt', 'moved/c.txt', 'src/b.txt']);
    },
  );
  expect(picture()).to.deep.equal(before);
});
