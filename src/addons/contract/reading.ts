import assert from 'node:assert/strict';
import { byCodeUnit } from '../../core/util/words';
import type { Filesystem } from '../../core/filesystem/filesystem';
import { collect } from '../../core/filesystem/traversal/chunks';
import { LARGE, ODD_NAME, type Rule } from './sample';

export const textAt = async (fs: Filesystem, path: string): Promise<string> =>
  (await collect(fs.read(path))).toString();

export async function listingAt(fs: Filesystem, path: string): Promise<string[]> {
  return (await fs.list(path)).map(({ name, kind }) => `${name}: ${kind}`).sort(byCodeUnit);
}

export const READING: Rule[] = [
  {
    name: 'stat gives kind and size',
    async check({ fs, at }) {
      const file = await fs.stat(at('a.txt'));
      assert.deepEqual([file?.kind, file?.size], ['file', 5]);
      assert.equal((await fs.stat(at('dir/deep')))?.kind, 'directory');
      assert.equal((await fs.stat(at('')))?.kind, 'directory');
    },
  },
  {
    name: 'stat gives undefined for nothing, for part of a name, and below a file',
    async check({ fs, at }) {
      for (const path of ['nothing', 'nothing/below', 'di', 'a.txt/below'])
        assert.equal(await fs.stat(at(path)), undefined, path);
    },
  },
  {
    name: 'list gives one level, with kinds',
    async check({ fs, at }) {
      assert.deepEqual(await listingAt(fs, at('dir')), ['b.txt: file', 'deep: directory', 'large: file']);
      assert.ok((await listingAt(fs, at(''))).includes(`${ODD_NAME}: file`));
    },
  },
  {
    name: 'list fails with ENOENT and ENOTDIR',
    async check({ fs, at }) {
      await assert.rejects(fs.list(at('nothing')), { code: 'ENOENT' });
      await assert.rejects(fs.list(at('a.txt')), { code: 'ENOTDIR' });
    },
  },
  {
    name: 'read gives every byte',
    async check({ fs, at }) {
      assert.ok((await collect(fs.read(at('dir/large')))).equals(LARGE), 'the large file differs');
      assert.equal(await textAt(fs, at('empty')), '');
      assert.equal(await textAt(fs, at(ODD_NAME)), 'odd');
    },
  },
  {
    name: 'a read can be left unfinished',
    async check({ fs, at }) {
      assert.deepEqual(await collect(fs.read(at('dir/large')), 3), LARGE.subarray(0, 3));
      assert.equal(await textAt(fs, at('a.txt')), 'alpha');
    },
  },
  {
    name: 'read fails with ENOENT and EISDIR',
    async check({ fs, at }) {
      await assert.rejects(textAt(fs, at('nothing')), { code: 'ENOENT' });
      await assert.rejects(textAt(fs, at('dir')), { code: 'EISDIR' });
    },
  },
  {
    name: 'a mode, where there is one, is the permission alone',
    async check({ fs, at }) {
      const modes = [(await fs.stat(at('dir/deep/run.sh')))?.mode, (await fs.stat(at('a.txt')))?.mode];
      assert.deepEqual(modes, modes[0] === undefined ? [undefined, undefined] : [0o755, 0o644]);
    },
  },
  {
    name: 'stat, list and readLink show a link itself',
    needs: 'readLink',
    async check({ fs, at }) {
      assert.equal((await fs.stat(at('links/broken')))?.kind, 'symlink');
      assert.ok((await listingAt(fs, at('links'))).includes('dir: symlink'));
      assert.equal(await fs.readLink!(at('links/file')), '../a.txt');
    },
  },
  {
    name: 'read, list and the way to a name follow links',
    needs: 'readLink',
    async check({ fs, at }) {
      assert.equal(await textAt(fs, at('links/file')), 'alpha');
      assert.deepEqual(await listingAt(fs, at('links/dir')), await listingAt(fs, at('dir')));
      assert.equal((await fs.stat(at('links/dir/b.txt')))?.size, 4);
    },
  },
  {
    name: 'a broken link is ENOENT, and a loop is ELOOP',
    needs: 'readLink',
    async check({ fs, at }) {
      await assert.rejects(textAt(fs, at('links/broken')), { code: 'ENOENT' });
      await assert.rejects(textAt(fs, at('links/loop')), { code: 'ELOOP' });
    },
  },
];
