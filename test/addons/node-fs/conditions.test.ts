// The roundabout ways to a file meet faults and the record too.
import realFs from 'node:fs';
import { expect } from 'chai';
import { memfs } from 'memfs';
import { basePath, copyOnWrite, fromNodeFs, memoryFs, osFs } from '../../../src/index';
import { codeOf, errorOf, MEMORY_AND_LAYER, withNodeFs } from '../../support/node-fs';
import { sandbox } from '../../support/sandbox';

const TREE = ['there are these files in "m" fs:', '- d/a: aa\n- d/sub/b.lock: bb\n- d/sub/c: cc'];

const wasWritten = async (step, path) => {
  const error = await errorOf(() => step(`file "${path}" in "m" fs should not have been written`));
  if (error) expect(error.message).to.include(`"${path}" in "m" fs was written by the code under test`);
  return error !== undefined;
};

for (const [title, make] of Object.entries(MEMORY_AND_LAYER)) {
  describe(`on ${title}`, () => {
    const inTree = (use) => () =>
      withNodeFs(make, async (fs, step) => {
        await step(...TREE);
        await use(fs.promises, step, fs);
      });

    it(
      'a recursive removal stops at a child with a fault, and gives back the room of what went',
      inTree(async (fs, step) => {
        await step('"m" fs has 0 B of free space');
        await step('writing "*.lock" in "m" fs fails 2 times with EBUSY');
        for (const remove of [fs.rm, fs.rmdir])
          expect(await errorOf(() => remove('d', { recursive: true }))).to.include({
            code: 'EBUSY',
            path: '/d/sub/b.lock',
          });
        await step('there should be a file "d/sub/b.lock" in "m" fs');
        await fs.rm('d', { recursive: true });
        expect([
          await codeOf(() => fs.writeFile('x', '1234567')),
          await codeOf(() => fs.writeFile('x', '123456')),
        ]).to.deep.equal(['ENOSPC', undefined]);
      }),
    );

    it(
      'a recursive removal needs to list only a directory that is full',
      inTree(async (fs, step) => {
        await fs.mkdir('empty');
        await step('reading "*/" in "m" fs fails with EACCES');
        const remove = (path) => codeOf(() => fs.rm(path, { recursive: true }));
        expect([await remove('empty'), await remove('d')]).to.deep.equal([undefined, 'EACCES']);
        expect(await codeOf(() => fs.stat('empty'))).to.equal('ENOENT');
      }),
    );

    it(
      'a recursive copy meets faults on both sides, and records only what it copied',
      inTree(async (fs, step) => {
        const copy = (to, filter) => fs.cp('d', to, { recursive: true, filter });
        await copy('some', async (from) => !from.endsWith('.lock'));
        await step('file "d/sub/c" in "m" fs should have been read');
        await step('file "d/sub/b.lock" in "m" fs should not have been read');
        expect([await wasWritten(step, 'some/sub/c'), await wasWritten(step, 'some/sub/b.lock')]).to.deep.equal([
          true,
          false,
        ]);
        await step('reading "*.lock" in "m" fs fails once with EIO');
        await step('writing "c" in "m" fs fails once with EDQUOT');
        expect([await codeOf(() => copy('all')), await codeOf(() => copy('all'))]).to.deep.equal(['EIO', 'EDQUOT']);
      }),
    );

    it(
      'a write through a link is a write of its target, even of one that it makes',
      inTree(async (fs, step) => {
        await fs.symlink('d/sub', 'folder');
        await fs.symlink('folder/new', 'dangling');
        await step('writing "/d/sub/new" in "m" fs fails once with EIO');
        expect(await codeOf(() => fs.writeFile('dangling', 'x'))).to.equal('EIO');
        await fs.writeFile('dangling', 'x');
        expect(await wasWritten(step, 'd/sub/new')).to.equal(true);
      }),
    );

    it(
      'a descriptor follows its file through a rename, and no further than a removal',
      inTree(async (fs, step) => {
        const [moved, removed] = [await fs.open('d/sub/c', 'r+'), await fs.open('d/a', 'r+')];
        await fs.rename('d/sub', 'there');
        await step('writing "/there/c" in "m" fs fails once with EIO');
        expect(await codeOf(() => moved.write('x'))).to.equal('EIO');
        await fs.unlink('d/a');
        await step('there is a file "d/a" in "m" fs');
        await removed.write('x');
        expect(await wasWritten(step, 'd/a')).to.equal(false);
      }),
    );

    it(
      'flags that make or empty a file are a write, whatever the call',
      inTree(async (fs, step) => {
        const { O_CREAT, O_RDONLY } = fs.constants;
        await fs.readFile('d/a', { flag: 'w+' });
        await fs.open('made', O_CREAT | O_RDONLY);
        await fs.open('d/sub/c', 'a');
        const written = await Promise.all(['d/a', 'made', 'd/sub/c'].map((path) => wasWritten(step, path)));
        expect(written).to.deep.equal([true, true, false]);
      }),
    );

    it(
      'a path counts in any form, and anything else is refused',
      inTree(async (fs, step) => {
        await step('"m" fs is read-only');
        for (const path of [
          Buffer.from('d/a'),
          new TextEncoder().encode('d/a'),
          require('node:url').pathToFileURL('/d/a'),
        ])
          expect(await errorOf(() => fs.writeFile(path, 'x'))).to.include({ code: 'EROFS', path: '/d/a' });
        for (const path of [undefined, { toString: () => '/d/a' }, ['/d/a']])
          expect(await codeOf(() => fs.writeFile(path, 'x'))).to.equal('ERR_INVALID_ARG_TYPE');
        expect([await codeOf(() => fs.stat('')), await codeOf(() => fs.stat('a\0'))]).to.deep.equal([
          'ENOENT',
          'ERR_INVALID_ARG_VALUE',
        ]);
      }),
    );

    it(
      'asking for the right to write fails when read-only',
      inTree(async (fs, step) => {
        const { R_OK, W_OK } = fs.constants;
        await fs.access('d/a', W_OK);
        await step('"m" fs is read-only');
        expect(await errorOf(() => fs.access('d/a', R_OK | W_OK))).to.include({ code: 'EROFS', syscall: 'access' });
        expect(await codeOf(() => fs.access('gone', W_OK))).to.equal('ENOENT');
        await Promise.all([fs.access('d/a'), fs.access('d/a', R_OK)]);
      }),
    );

    it(
      'writing over what was read takes room only beyond the end',
      inTree(async (fs, step) => {
        await step('"m" fs has 1 B of free space');
        const handle = await fs.open('d/a', 'r+');
        await handle.read(Buffer.alloc(1));
        expect([await codeOf(() => handle.write('123')), await codeOf(() => handle.writeFile('12'))]).to.deep.equal([
          'ENOSPC',
          undefined,
        ]);
      }),
    );
  });
}

describe('a hard link', () => {
  it('that the code made carries faults and the record to the other name', () =>
    withNodeFs(memoryFs, async (fs, step) => {
      await step(...TREE);
      fs.linkSync('d/a', 'twin');
      fs.renameSync('twin', 'moved');
      expect(await wasWritten(step, 'd/a')).to.equal(false);
      await step('writing "/d/a" in "m" fs fails once with EIO');
      expect(await codeOf(() => fs.appendFileSync('moved', 'x'))).to.equal('EIO');
      fs.appendFileSync('moved', 'x');
      await step('file "d/a" in "m" fs should have been written');
      expect(await wasWritten(step, 'd/sub/c')).to.equal(false);
    }));

  it('that was there before is seen by a negative, unless the layer parts the names', async () => {
    realFs.writeFileSync('a', '');
    realFs.linkSync('a', 'b');
    const shown = () => basePath(osFs(), sandbox.project);
    await withNodeFs(shown, async (fs, step) => {
      await fs.promises.writeFile('b', 'x');
      const { message } = await errorOf(() => step('file "a" in "m" fs should not have been written'));
      expect(message).to.include('was written by the code under test through a hard link');
    });
    await withNodeFs(
      () => copyOnWrite(shown()),
      async (fs, step) => {
        await fs.promises.writeFile('b', 'y');
        expect(await wasWritten(step, 'a')).to.equal(false);
      },
    );
  });
});

describe('a call that cannot be made', () => {
  const layer = MEMORY_AND_LAYER['a layer'];

  it('throws, and the scenario is warned even where the code hides that', async () => {
    const warnings = await withNodeFs(layer, async (fs, step) => {
      await step(...TREE);
      expect(() => fs.existsSync('d/a')).to.throw(
        'The copy-on-write memory filesystem has no synchronous calls. Use promises',
      );
      expect(() => fs.watch('d')).to.throw('cannot be watched');
      expect(await codeOf(() => fs.promises.statfs('/'))).to.equal('ENOTSUP');
      expect(await codeOf(() => fs.promises.chown('d/a', 12345, 12345))).to.equal('ENOTSUP');
    });
    for (const call of ['existsSync("d/a")', 'watch("d")', 'statfs("/")', 'chown("/d/a")'])
      expect(warnings).to.include(`Warning: the code under test called ${call}`);
  });

  it('does not blame the disk for what a layer over it lacks', async () => {
    const warnings = await withNodeFs(
      () => basePath(osFs(), sandbox.project),
      async ({ promises: fs }) => {
        await fs.writeFile('a', '');
        expect(await codeOf(() => fs.link('a', 'b'))).to.equal('ENOTSUP');
      },
    );
    expect(warnings).to.include('nodeFs does not support hard links on a layer').and.not.include('The disk');
  });

  it('uses up no fault, and is named by a check of the record', async () => {
    const warnings = await withNodeFs(layer, async (fs, step) => {
      await step('writing "a" in "m" fs fails once with EIO');
      expect(await codeOf(() => fs.writeFileSync('a', ''))).to.equal('ENOTSUP');
      for (const not of ['', 'not '])
        expect((await errorOf(() => step(`file "a" in "m" fs should ${not}have been written`))).message).to.include(
          'called writeFileSync(',
        );
    });
    expect(warnings).to.include('this fault never fired');
  });

  it('is told of where a store fails in a way that no disk does', async () => {
    const list = () => Promise.reject(Object.assign(new Error('the server did not answer'), { code: 'ETIMEDOUT' }));
    const warnings = await withNodeFs(
      () => ({ ...layer(), list }),
      async (fs, step) => {
        expect(await require('glob').glob('*', { cwd: '/', fs })).to.deep.equal([]);
        expect((await errorOf(() => step('file "a" in "m" fs should not have been written'))).message).to.include(
          'did not answer',
        );
      },
    );
    expect(warnings).to.include('called readdir("/"). It failed: the server did not answer');
  });
});

describe('an object given to fromNodeFs', () => {
  it('gains the styles and calls that it lacks', () =>
    withNodeFs(
      () => fromNodeFs({ promises: memfs().fs.promises }),
      async (fs, step) => {
        await new Promise((resolve, reject) => fs.createWriteStream('a').on('error', reject).end('text', resolve));
        expect(await new Promise((resolve) => fs.readFile('a', 'utf8', (_, text) => resolve(text)))).to.equal('text');
        expect(await wasWritten(step, 'a')).to.equal(true);
        expect(() => fs.readFileSync('a')).to.throw('has no readFileSync');
      },
    ));

  it('keeps methods of its own, which no check of the record trusts, and no fault lets by', async () => {
    const { fs: own } = memfs();
    const warnings = await withNodeFs(
      () => fromNodeFs({ ...own, save: (path) => own.writeFileSync(path, 'saved') }),
      async (fs, step) => {
        fs.save('/a');
        await step('there should be a file "a" in "m" fs with content:', 'saved');
        expect((await errorOf(() => step('file "a" in "m" fs should not have been written'))).message).to.include(
          'called save("/a")',
        );
        await step('"m" fs is read-only');
        expect(() => fs.save('/b')).to.throw('cannot put faults or limits on its own save');
      },
    );
    expect(warnings).to.include('what it reads and writes is not recorded');
  });
});

it('a descriptor from elsewhere cannot write unnoticed', () =>
  withNodeFs(memoryFs, async (fs, step, workspace) => {
    fs.writeSync(workspace.fs('m').nodeFs.openSync('/a', 'w'), 'x');
    const { message } = await errorOf(() => step('file "a" in "m" fs should not have been written'));
    expect(message).to.include('Its descriptor was not opened through this nodeFs');
  }));
