// What the disks of Windows do otherwise. Where a test can run on any disk, it does.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { basePath, memoryFs, osFs } from '../../../src/index';
import { needs } from '../../support/capabilities';
import { DRIVE_LETTERS } from '../../support/disk-capabilities';
import { refuse, withFs } from '../../support/fs-stand-ins';
import { fails, files, passes, scenarios, TEMPORARY } from '../../support/run';
import { isWindows, read, sandbox, write } from '../../support/sandbox';
import { leavesNoTrace } from '../../support/traces';
import { withWindowsLinks } from '../../support/windows-links';

const isReadOnly = (name) => (fs.statSync(name).mode & 0o200) === 0;

describe('a read-only file', () => {
  beforeEach(() => {
    write({ 'dir/locked': 'one', 'dir/open': 'two' });
    fs.chmodSync('dir/locked', 0o444);
  });

  it('is read-only as a copy and after a move, and is cleaned up', () =>
    leavesNoTrace(() =>
      passes(
        'When I copy "dir" to "copy"',
        'And I copy "dir/locked" to "single"',
        'And I move "dir" to "moved"',
        () => {
          const names = ['copy/locked', 'single', 'moved/locked', 'copy/open', 'moved/open'];
          expect(names.map(isReadOnly)).to.deep.equal([true, true, true, false, false]);
        },
        'And I copy "moved/locked" to "locked" in "mem" fs',
        async (workspace) => expect((await workspace.fs('mem').stat('/locked')).mode).to.equal(0o444),
        TEMPORARY,
        'And I copy "$TEST_DIR/moved" to "dir"',
        'And directory "dir" permission is 0555',
      ),
    ));

  it('can be changed in a working directory that is a copy', () =>
    passes('Given the working directory is a copy of "dir"', () => expect(isReadOnly('locked')).to.equal(false)));

  it('is read-only again after it was changed or replaced', async () => {
    const unlock = 'Given file "dir/locked" permission is 0644';
    await leavesNoTrace(() => passes(unlock, 'And there is a file "dir/locked"'));
    await leavesNoTrace(
      () => passes(unlock, () => [fs.rmSync('dir/locked'), write({ 'dir/locked': '' })]),
      ['dir/locked: '],
    );
  });

  it('stays so when another hard link of it is cleaned up', async () => {
    await leavesNoTrace(() => passes(TEMPORARY, () => fs.linkSync(`${sandbox.project}/dir/locked`, 'twin')));
    fs.linkSync('dir/locked', 'twin');
    await leavesNoTrace(() => passes('Given file "twin" permission is 0644', 'And there is a file "twin"'));
  });
});

describe('a link that cannot be made', () => {
  const STEPS = ['Given there is a symlink "l" to "a"', 'Given there are these files:\n- d:\n  - l \'link:"a"\''];

  it('fails the step, also where the system says nothing', async () => {
    for (const step of STEPS)
      await leavesNoTrace(() => withFs({ symlinkSync: () => {} }, () => fails(step, 'and made no link')));
  });

  it('says how to get the privilege, where there is one to get', async () => {
    const unprivileged = { symlinkSync: (_real, _target, at) => refuse('EPERM', at) };
    for (const step of STEPS)
      await withFs(unprivileged, () => fails(step, isWindows ? 'Turn on Developer Mode' : 'EPERM: refused'));
  });
});

describe('a path of another filesystem than the disk', () => {
  it('is shown with /', async () => {
    const { fails } = scenarios({ options: { defaultFilesystem: memoryFs } });
    await fails('Then there should be a file "a"', '"/" is empty');
    await fails(['Given current directory is temporary', 'Then there should be a file "/x/y"'], 'no directory "/x"');
    const error = await basePath(osFs(), '.')
      .list('/x/y')
      .catch((thrown) => thrown);
    expect([error.path, error.message.split(', ').at(-1)]).to.deep.equal(['/x/y', "scandir '/x/y'"]);
  });
});

needs(DRIVE_LETTERS).describe('on Windows', () => {
  it('a name that other programs could not use is not created', async () => {
    write({ source: 'precious' });
    const WAYS = [
      (name) => `Given there is a file "${name}"`,
      (name) => `Given there is a directory "new/${name}/deep"`,
      (name) => [TEMPORARY, `And there is a file "${name}"`],
      (name) => [TEMPORARY, `And there are these files:\n- d:\n  - "${name}": x`],
      (name) => `When I move "source" to "${name}"`,
      (name) => [TEMPORARY, 'And there is a file "source"', `When I move "source" to "${name}"`],
    ];
    const NAMES = [
      ['NUL', 'NUL is the name of a device'],
      ['con.txt', 'CON is the name of a device'],
      ['out.', 'most programs drop a dot or space'],
      ['out ', 'most programs drop a dot or space'],
      ['source:stream', '":" names a stream'],
      ['what?', 'a name cannot have "?" in it'],
    ];
    for (const [i, [name, why]] of NAMES.entries())
      await leavesNoTrace(() => fails(WAYS[i](name), `cannot be created: on Windows, ${why}`));
    await passes(...['console', 'nul-safe.js', 'com10', '.hidden'].map((name) => `Given there is a file "${name}"`));
  });

  it('a name that leads to another entry neither passes nor harms it', async () => {
    write({ out: 'precious', 'dir/f': 'precious', 'out:stream': 'hidden' });
    for (const name of ['out.', 'out ', 'dir./f', 'out:stream']) {
      for (const step of [
        `Then there should be a file "${name}"`,
        `Then there should be no file "${name}"`,
        `Given there is no file "${name}"`,
        `Given there is a file "${name}"`,
      ])
        await leavesNoTrace(() => fails(step, 'is refused: on Windows'));
    }
  });

  it('such a name is absent where nothing has it, and is seen and put back where Node made it', async () => {
    for (const name of ['NUL', 'gone.', 'a:b', 'a|b']) {
      await passes(`Then there should be no file "${name}"`, `Given there is no file "${name}"`);
      await fails(`Then there should be a file "${name}"`, 'does not exist');
    }
    write({ nul: 'one', 'dot.': 'two', dot: 'three' });
    for (const name of ['nul', 'dot.']) {
      await fails(`Then there should be no file "${name}"`, `"${name}"`, 'exist');
      await leavesNoTrace(() => passes(`Given there is no file "${name}"`, 'Then file "dot" should contain "three"'));
    }
    await leavesNoTrace(() => passes(TEMPORARY, files({ 'aux/con.': '' })));
  });

  it('a reparse point that is no link is seen and removed as what it is', () => {
    const asLink = (entry) =>
      Object.assign(entry, { isFile: () => false, isDirectory: () => false, isSymbolicLink: () => true });
    const readdirSync = (real, at, options) =>
      options?.withFileTypes ? real(at, options).map(asLink) : real(at, options);
    return leavesNoTrace(() =>
      withFs({ readdirSync }, () =>
        passes(TEMPORARY, files({ 'dir/f': 'x' }), 'Then there should be only these files:\n- dir:\n  - f: x'),
      ),
    );
  });

  describe('with the backups on another drive', () => {
    const plant = (links) => {
      write({ 'store/pkg/f': 'precious', 'modules/z/f': '' });
      for (const [name, [target, type]] of Object.entries(links)) fs.symlinkSync(target, `modules/${name}`, type);
    };
    const junctions = () => ({
      outward: [path.resolve('store/pkg'), 'junction'],
      inward: [path.resolve('modules/z'), 'junction'],
      dangling: [path.resolve('gone'), 'junction'],
    });
    const REMOVAL = ['Given there is no directory "modules"', 'Then there should be no directory "modules"'];

    it('junctions come back as junctions, and are copied, without any privilege', () =>
      withWindowsLinks(async (disk) => {
        plant(junctions());
        const before = disk.linksIn('modules');
        disk.isPrivileged = false;
        await passes(...REMOVAL);
        expect([disk.linksIn('modules'), read('store/pkg/f')]).to.deep.equal([before, 'precious']);
        fs.unlinkSync('modules/dangling');
        await passes('When I copy "modules" to "copy"', () =>
          expect(disk.linksIn('copy')).to.deep.equal(disk.linksIn('modules')),
        );
      }));

    it('links keep their kind, or the step is refused', () =>
      withWindowsLinks(async (disk) => {
        plant({
          a: ['b', 'dir'],
          b: ['z', 'dir'],
          up: ['../store', 'dir'],
          file: ['z/f', 'file'],
          absolute: [path.resolve('store/pkg/f'), 'file'],
        });
        const before = disk.linksIn('modules');
        await passes(...REMOVAL);
        expect(disk.linksIn('modules')).to.deep.equal(before);
        disk.isPrivileged = false;
        await fails(REMOVAL[0], 'was not removed', 'Developer Mode', 'CUCUMBER_FS_BACKUPS');
        expect(disk.linksIn('modules')).to.deep.equal(before);
      }));
  });
});
