import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect } from 'chai';
import { fromNative } from '../../../src/core/filesystem/paths';
import { basePath, copyOnWrite, createFile, fromNodeFs, memoryFs, osFs, workspaceOf } from '../../../src/index';
import { has, needs } from '../../support/capabilities';
import { makeOnOtherDevice, OTHER_DEVICE, ROOT } from '../../support/disk-capabilities';
import { fails, files, passes, run, scenarios, TEMPORARY } from '../../support/run';
import { picture, read, sandbox, unprivileged, write } from '../../support/sandbox';
import { leavesNoTrace } from '../../support/traces';

async function withBackupsElsewhere(test) {
  const elsewhere = (process.env.CUCUMBER_FS_BACKUPS = makeOnOtherDevice());
  try {
    await test();
    expect(fs.readdirSync(elsewhere)).to.deep.equal([]);
  } finally {
    fs.rmSync(elsewhere, { recursive: true });
  }
}

describe('clean-up', () => {
  beforeEach(() => write({ a: 'one', 'dir/b': 'two', 'other/c': 'three' }));

  it('puts back a time of whole milliseconds through a look-alike of node:fs', async () => {
    const { passes } = scenarios({ options: { defaultFilesystem: basePath(fromNodeFs(fs), sandbox.project) } });
    for (let milliseconds = 1; milliseconds <= 8; milliseconds++) {
      fs.utimesSync('a', 0, 1_800_000_000 + (milliseconds + 0.0005) / 1000);
      await leavesNoTrace(() => passes('Given there is no file "a"'));
    }
  });

  it("puts a made or removed directory back whole, and leaves the code's other changes", async () => {
    await passes(
      'Given there is a directory "made/deep"',
      'And there is no directory "dir"',
      'And there is a directory "other"',
      'And there is no file "absent"',
      files({ 'made/x': '', 'dir/x': '', 'other/x': '', absent: '' }),
    );
    expect(Object.keys(picture())).to.deep.equal([
      '',
      '/a',
      '/absent',
      '/dir',
      '/dir/b',
      '/other',
      '/other/c',
      '/other/x',
    ]);
  });

  it('restores a file whatever the code then made of it', async () => {
    const replacements = [
      [() => fs.rmSync('dir/b')],
      [() => [fs.rmSync('dir/b'), write({ 'dir/b/x': 'new' })], 'dir/b/x: new'],
      ...(has('links') ? [[() => [fs.rmSync('dir/b'), fs.symlinkSync('../a', 'dir/b')], 'dir/b: ../a']] : []),
      [() => [fs.rmSync('dir/b'), fs.linkSync('a', 'dir/b')], 'dir/b: one'],
      [() => fs.rmSync('dir', { recursive: true })],
    ];
    for (const [replace, ...displaced] of replacements)
      await leavesNoTrace(() => passes('Given there is a file "dir/b"', replace), displaced);
  });

  it('keeps the process out of the backup when its directory is removed', () =>
    leavesNoTrace(
      () =>
        passes(
          'Given current directory is "dir"',
          'And there is no directory "."',
          files({ stray: '' }),
          'And there is a directory "."',
          files({ built: '' }),
          'Then there should be only these files:\n- built',
        ),
      ['dir/built: '],
    ));

  needs('links').it('never follows a link that the code put in its way', async () => {
    write({ 'other/new': 'precious', 'other/b': 'precious' });
    const redirect = () => [fs.rmSync('dir', { recursive: true }), fs.symlinkSync('other', 'dir')];
    const { message } = await run(['Given there is a file "dir/new"', 'And there is a file "dir/b"', redirect]);
    expect([read('other/new'), read('other/b')]).to.deep.equal(['precious', 'precious']);
    expect(message).to.include('could not be put back').and.include('npx cucumber-fs restore');
    expect(read(`${/The originals are in (.+)\. Remove/.exec(message)[1]}/2`)).to.equal('two');
  });

  needs('links').it('undoes what went through a link from a temporary directory', () =>
    leavesNoTrace(() =>
      passes(
        TEMPORARY,
        () => [fs.symlinkSync(`${sandbox.project}/dir`, 'soft'), fs.symlinkSync(`${sandbox.project}/new`, 'broken')],
        ...['soft/b', 'soft/new', 'broken'].map((name) => `And there is a file "${name}"`),
      ),
    ),
  );

  it('undoes what went through a hard link from a temporary directory', () =>
    leavesNoTrace(() =>
      passes(
        TEMPORARY,
        () => fs.linkSync(`${sandbox.project}/a`, 'hard'),
        'And there is a file "hard"',
        'And file "hard" permission is 0400',
        'And there is no file "hard"',
        'Then there should be no files matching "*"',
      ),
    ));

  it('joins a file that the code replaced to its hard links again', async () => {
    fs.linkSync('a', 'twin');
    const replace = () => [fs.rmSync('a'), write({ a: 'one' })];
    for (const step of ['Given file "a" permission is 0600', 'Given there is a file "a"'])
      await leavesNoTrace(() => passes(step, replace), ['a: one']);
  });

  it('leaves the layer of a shared copyOnWrite as it was, so that the base shows again', async () => {
    write({ 'layer/own': 'own', 'layer/sub/': '', 'dir/sub/c': 'c', 'dir/deep/d': 'd' });
    for (const layer of [basePath(osFs(), 'layer'), memoryFs()]) {
      const { passes } = scenarios({ options: { defaultFilesystem: copyOnWrite(basePath(osFs(), 'dir'), layer) } });
      for (const step of [
        'there is a file "b"',
        'there is no file "b"',
        'file "deep/d" permission is 0600',
        'directory "sub" permission is 0700',
        'there is no directory "sub"',
        'there is a file "own"',
        'there is no file "own"',
        'I move "deep" to "sub/new/deep"',
      ]) {
        await leavesNoTrace(() => passes(`Given ${step}`, 'And there is a file "sub/more"'));
        write({ 'dir/b': step, 'dir/deep/d': step });
        await passes(
          ...['b', 'deep/d'].map((path) => `Then there should be a file "${path}" with content:\n${step}`),
          'And there should be only these files in "sub":\n- c',
        );
      }
    }
  });

  needs('sh', 'modes').it('lets a hard-linked program run after its mode is set', async () => {
    write({ tool: '#!/bin/sh\n' });
    fs.linkSync('tool', 'twin');
    await leavesNoTrace(() => passes('Given file "tool" permission is 0755', () => execFileSync('./tool')));
  });

  needs('named pipes').it('puts back pipes', async () => {
    execFileSync('mkfifo', ['dir/pipe']);
    await leavesNoTrace(() => passes('Given there is no directory "dir"'));
  });

  it('puts back times and the modes of directories', async () => {
    fs.utimesSync('other', 1000, 1000);
    await leavesNoTrace(() =>
      passes(
        'Given directory "other" permission is 0700',
        'And directory "other" was modified at "2020-01-01"',
        'And file "a" was modified at "1960-01-01"',
      ),
    );
    expect(Math.round(fs.statSync('other').mtimeMs)).to.equal(1_000_000);
  });

  unprivileged('copes with read-only and unreadable entries', async () => {
    fs.chmodSync('dir', 0o555);
    fs.chmodSync('other/c', 0o444);
    await leavesNoTrace(async () => {
      await passes(
        'Given there is no directory "dir"',
        'And file "a" permission is 0000',
        'And there are these files:\n- new \'perm:"0500"\':\n  - shut \'perm:"0"\':\n    - f',
        TEMPORARY,
        'And there is a file "ro/f"',
        'And directory "ro" permission is 0555',
        'And directory "." permission is 0',
      );
      await fails('Given there is a file "other/c"', 'EACCES');
      const { message } = await fails('Given there is no file "dir/b"', 'was not removed: EACCES');
      expect(message).not.to.include('CUCUMBER_FS_BACKUPS');
    });
    fs.chmodSync('a', 0);
    await passes('Given file "a" permission is 0600', 'And there is a file "a"');
    expect(fs.statSync('a')).to.include({ size: 3, mode: 0o100000 });
  });

  unprivileged('gets past a directory that the code has shut, and leaves it shut', async () => {
    await passes('Given there is a file "dir/new"', 'And there is no file "dir/b"', () => fs.chmodSync('dir', 0));
    expect(fs.statSync('dir').mode & 0o777).to.equal(0);
    fs.chmodSync('dir', 0o755);
    expect(fs.readdirSync('dir')).to.deep.equal(['b']);
  });

  unprivileged('changes nothing where no backup can be made', async () => {
    fs.chmodSync(sandbox.tmp, 0o500);
    for (const step of [
      'there is a file "a"',
      'there is no directory "dir"',
      'there is a file "new"',
      'file "a" permission is 0600',
    ]) {
      await leavesNoTrace(() => fails(`Given ${step}`, 'no backup of it could be made', 'CUCUMBER_FS_BACKUPS'));
    }
  });

  needs(OTHER_DEVICE).it('keeps backups on another device', () =>
    withBackupsElsewhere(async () => {
      fs.linkSync('dir/b', 'dir/twin');
      fs.chmodSync('other/c', 0o444);
      await leavesNoTrace(() =>
        passes(
          'Given there is a file "dir/b"',
          'And there is no directory "dir"',
          'And there is no directory "other"',
          'And there is a file "a"',
        ),
      );
      await leavesNoTrace(() =>
        fails(
          'Given there is no file "dir/b"',
          'was not removed',
          'would not keep the hard links of',
          'CUCUMBER_FS_BACKUPS',
        ),
      );
    }),
  );

  needs(OTHER_DEVICE, 'links', 'named pipes').it('takes a link to another device, and refuses a pipe', () =>
    withBackupsElsewhere(async () => {
      fs.symlinkSync('gone', 'dir/link');
      execFileSync('mkfifo', ['other/pipe']);
      await leavesNoTrace(() => passes('Given there is no directory "dir"'));
      await leavesNoTrace(() => fails('Given there is no directory "other"', 'no backup', 'pipe'));
    }),
  );

  describe('refuses to remove what a store could not make again', () => {
    const refuses = (phrase) => {
      const withoutLinks = { symlink: undefined, symlinkSync: undefined };
      const store = fromNodeFs({ ...fs, ...withoutLinks, promises: { ...fs.promises, ...withoutLinks } });
      const { fails } = scenarios({ options: { defaultFilesystem: basePath(store, sandbox.project) } });
      return leavesNoTrace(() => fails('Given there is no directory "dir"', 'could not be put back whole', phrase));
    };
    needs('links').it('a link', () => (fs.symlinkSync('b', 'dir/link'), refuses('is a symbolic link')));
    it('a hard link', () => (fs.linkSync('a', 'dir/twin'), refuses('has hard links')));
  });

  // Only root can give a file to a group that its owner is not in.
  needs(ROOT, OTHER_DEVICE).describe('as another user', () => {
    unprivileged('refuses to lose a group on the way to another device', async () => {
      process.seteuid(0);
      fs.lchownSync('dir/b', -1, 5);
      process.seteuid(65534);
      await withBackupsElsewhere(() =>
        leavesNoTrace(() => fails('Given there is no directory "dir"', 'would not keep the group of')),
      );
    });
  });

  it('runs after a hook that throws', async () => {
    const boom = () => Promise.reject(new Error('boom'));
    for (const hook of ['After', 'AfterStep', 'Before']) {
      const before = (runner) => runner[hook](boom);
      await leavesNoTrace(async () =>
        expect(
          (await run(['Given there is no file "a"', TEMPORARY], { before, options: { aruba: hook === 'Before' } }))
            .message,
        ).to.include('boom'),
      );
    }
  });

  it('runs after a time-out, and refuses what the step writes later', async () => {
    let late;
    const after = (runner) =>
      runner.Given('it is slow', { timeout: 20 }, function () {
        const at = workspaceOf(this).locate('a');
        return (late = new Promise((resolve) => setTimeout(resolve, 300))
          .then(() => createFile(at))
          .catch((error) => error));
      });
    await leavesNoTrace(async () => {
      await scenarios({ after }).fails(['Given there is no directory "dir"', 'And it is slow'], 'timed out');
      expect((await late).message).to.include('The scenario has ended');
    });
  });

  it('restores a shared memory filesystem, modes and links too', async () => {
    const shared = memoryFs();
    const tree = '- d \'perm:"0700"\':\n  - f \'perm:"0400"\': x\n  - l \'link:"f"\'\n- g: y';
    await shared.makeDirectory('/d');
    await Promise.all([
      shared.write('/d/f', Buffer.from('x')),
      shared.write('/g', Buffer.from('y')),
      shared.makeLink('/d/l', 'f'),
    ]);
    await Promise.all([shared.setMode('/d', 0o700), shared.setMode('/d/f', 0o400)]);
    for (const defaultFilesystem of [shared, () => shared, () => basePath(shared, '/')]) {
      const steps = scenarios({ options: { defaultFilesystem } });
      await steps.passes(
        'Given directory "d" permission is 0777',
        'And there is no directory "d"',
        'And there is a file "g"',
        'And file "g" permission is 0',
        'And there is a file "n/m"',
      );
      await steps.passes(`Then there should be only these files:\n${tree}`);
    }
  });
});

// Only ever on stand-ins: the project and home here are directories of the sandbox, and the roots are not the disk's.
describe('removing or moving', () => {
  async function expectRefused(spellings) {
    for (const [what, paths] of Object.entries(spellings)) {
      for (const path of paths) {
        await leavesNoTrace(() =>
          fails(`Given there is no directory "${path}"`, 'Refusing to remove', `it is ${what}.`),
        );
        await leavesNoTrace(() => fails(`When I move "${path}" to "x" in "mem" fs`, 'Refusing to move'));
      }
    }
  }
  beforeEach(() => write({ 'sub/precious': '' }));

  it('is refused for the start and home directories and their parents, however spelled', () =>
    expectRefused({
      'the directory where the run started': ['.', './', 'sub/..', '$TEST_DIR', '$CWD//.', '../project'],
      'a parent of the directory where the run started': ['..'],
      'the home directory': [fromNative(sandbox.home)],
      'a parent of the home directory': [`${fromNative(sandbox.home)}/..`],
      'a parent of the directory of the backups': [fromNative(sandbox.tmp)],
    }));

  needs('links').it('is refused for them through a link, which may itself go', async () => {
    fs.symlinkSync('../..', 'up');
    await expectRefused({
      'the directory where the run started': ['up/project-parent/project'],
      'a parent of the directory where the run started': ['up/project-parent/'],
      'the home directory': ['up/home-parent/home'],
    });
    await passes('Given there is no directory "up"', 'Then there should be a file "sub/precious"');
  });

  needs('links').it('is refused for a link that home is reached by', async () => {
    fs.symlinkSync(sandbox.home, 'door');
    process.env.HOME = process.env.USERPROFILE = `${sandbox.project}/door`;
    for (const path of ['door', fromNative(sandbox.home)])
      await fails(`Given there is no directory "${path}"`, 'home directory');
  });

  it('is refused through a layer or a look-alike of node:fs', async () => {
    for (const layer of [basePath(osFs(), sandbox.root), basePath(fromNodeFs(fs), sandbox.root)]) {
      await scenarios({ options: { filesystems: { layer } } }).fails(
        'Given there is no directory "home-parent/home" in "layer" fs',
        'the home directory',
      );
    }
  });

  it('is refused for a root, and for a path that comes out empty', async () => {
    const { fails } = scenarios({ options: { defaultFilesystem: memoryFs, variables: { NOTHING: '' } } });
    for (const path of ['/', '.', '/a/../..', '$NOTHING/'])
      await fails(`Given there is no directory "${path}"`, 'the root directory');
    await fails('Given there is no directory "$NOTHING"', 'empty path');
  });
});
