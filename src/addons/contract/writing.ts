import assert from 'node:assert/strict';
import { collect, type Chunks } from '../../core/filesystem/traversal/chunks';
import { listingAt, textAt } from './reading';
import { LARGE, type Rule } from './sample';

const bytes = (text: string): Buffer => Buffer.from(text);

/** As the disk reads: one buffer, filled again for each chunk. */
async function* inOneBuffer(content: Buffer): Chunks {
  const buffer = Buffer.alloc(100_000);
  for (let at = 0; at < content.length; at += buffer.length) yield buffer.subarray(0, content.copy(buffer, 0, at));
}

export const WRITING: Rule[] = [
  {
    name: 'write replaces the whole content, and appends',
    async check({ fs, at }) {
      await fs.write(at('a.txt'), bytes('x'));
      await fs.write(at('a.txt'), bytes('y'), { append: true });
      await fs.write(at('new'), bytes('z'), { append: true });
      assert.deepEqual([await textAt(fs, at('a.txt')), await textAt(fs, at('new'))], ['xy', 'z']);
    },
  },
  {
    name: 'write takes a stream whose chunks are reused',
    async check({ fs, at }) {
      await fs.write(at('streamed'), inOneBuffer(LARGE));
      assert.ok((await collect(fs.read(at('streamed')))).equals(LARGE), 'the content differs');
    },
  },
  {
    name: 'write fails without a parent, and on a directory',
    async check({ fs, at }) {
      await assert.rejects(fs.write(at('nothing/new'), bytes('')), { code: 'ENOENT' });
      await assert.rejects(fs.write(at('dir'), bytes('')), { code: 'EISDIR' });
    },
  },
  {
    name: 'makeDirectory makes one empty level',
    async check({ fs, at }) {
      await fs.makeDirectory(at('made'));
      assert.deepEqual(await fs.list(at('made')), []);
      assert.ok((await listingAt(fs, at(''))).includes('made: directory'));
      await assert.rejects(fs.makeDirectory(at('a.txt')), { code: 'EEXIST' });
      await assert.rejects(fs.makeDirectory(at('nothing/below')), { code: 'ENOENT' });
    },
  },
  {
    name: 'remove takes a file or an empty directory, and nothing more',
    async check({ fs, at }) {
      await assert.rejects(fs.remove(at('dir/deep')), { code: 'ENOTEMPTY' });
      await fs.remove(at('dir/deep/run.sh'));
      assert.deepEqual(await fs.list(at('dir/deep')), []);
      await fs.remove(at('dir/deep'));
      assert.deepEqual(await listingAt(fs, at('dir')), ['b.txt: file', 'large: file']);
      await assert.rejects(fs.remove(at('dir/deep')), { code: 'ENOENT' });
    },
  },
  {
    name: 'rename moves a directory, and replaces a file',
    async check({ fs, at }) {
      await fs.rename(at('dir'), at('moved'));
      await fs.rename(at('a.txt'), at('moved/b.txt'));
      assert.deepEqual(
        [await textAt(fs, at('moved/b.txt')), await textAt(fs, at('moved/deep/run.sh'))],
        ['alpha', '#!/bin/sh'],
      );
      assert.deepEqual([await fs.stat(at('dir')), await fs.stat(at('a.txt'))], [undefined, undefined]);
    },
  },
  {
    name: 'rename never replaces a directory that has content',
    async check({ fs, at }) {
      await assert.rejects(fs.rename(at('a.txt'), at('dir')));
      await assert.rejects(fs.rename(at('links'), at('dir')));
      assert.equal(await textAt(fs, at('dir/b.txt')), 'beta');
    },
  },
  {
    name: 'new entries get 0644 and 0755, and a write keeps the mode',
    needs: 'setMode',
    async check({ fs, at }) {
      await fs.setMode!(at('a.txt'), 0o600);
      await fs.write(at('a.txt'), bytes('x'));
      const modes = await Promise.all(['a.txt', 'empty', 'dir'].map(async (path) => (await fs.stat(at(path)))?.mode));
      assert.deepEqual(modes, modes[0] === undefined ? [undefined, undefined, undefined] : [0o600, 0o644, 0o755]);
    },
  },
  {
    name: 'setModified is kept, to the second at least',
    needs: 'setModified',
    async check({ fs, at }) {
      await fs.setModified!(at('a.txt'), 1_000_000_000_000);
      assert.equal(Math.round((await fs.stat(at('a.txt')))!.modified!), 1_000_000_000_000);
    },
  },
  {
    name: 'rename moves a link, not its target',
    needs: 'makeLink',
    async check({ fs, at }) {
      await fs.rename(at('links/file'), at('links/dir'));
      await fs.rename(at('links/broken'), at('links/renamed'));
      assert.deepEqual(
        [await fs.readLink!(at('links/dir')), await fs.readLink!(at('links/renamed'))],
        ['../a.txt', 'nowhere'],
      );
      assert.deepEqual([await textAt(fs, at('a.txt')), await textAt(fs, at('dir/b.txt'))], ['alpha', 'beta']);
    },
  },
  {
    name: 'write goes through a link, and remove does not',
    needs: 'makeLink',
    async check({ fs, at }) {
      await fs.write(at('links/file'), bytes('through'));
      await fs.remove(at('links/file'));
      await fs.remove(at('links/dir'));
      assert.deepEqual([await textAt(fs, at('a.txt')), await textAt(fs, at('dir/b.txt'))], ['through', 'beta']);
      await assert.rejects(fs.makeLink!(at('a.txt'), 'x'), { code: 'EEXIST' });
    },
  },
];

export const REFUSING: Rule = {
  name: 'every write fails with EROFS',
  async check({ fs, at }) {
    const writes = [
      () => fs.write(at('a.txt'), bytes('x')),
      () => fs.makeDirectory(at('made')),
      () => fs.remove(at('a.txt')),
      () => fs.rename(at('a.txt'), at('b.txt')),
    ];
    for (const write of writes) await assert.rejects(write, { code: 'EROFS' });
    assert.equal(await textAt(fs, at('a.txt')), 'alpha');
  },
};
