import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { markRunStart } from '../../../src/core/filesystem/machine/run-start';
import { fromNative } from '../../../src/core/filesystem/paths';
import { basePath, fromNodeFs, memoryFs, osFs } from '../../../src/index';
import { has, needs } from '../../support/capabilities';
import { attempt, inWorkspace } from '../../support/direct';
import { SHORT_NAMES, shortNameOf } from '../../support/disk-capabilities';
import { withFoldingDisk } from '../../support/folding-disk';
import { fails, files, passes, scenarios, TEMPORARY } from '../../support/run';
import { picture, read, sandbox, write } from '../../support/sandbox';

/** As some network drives and Windows volumes answer. */
async function withoutDeviceNumbers(use) {
  const { lstatSync } = fs;
  fs.lstatSync = (...args) => {
    const stats = lstatSync(...args);
    return stats && Object.assign(stats, { dev: 0 });
  };
  await use().finally(() => (fs.lstatSync = lstatSync));
}

describe('on a disk that ignores letter case and normal form', () => {
  beforeEach(() => write({ 'README.md': 'read me', 'Src/a.txt': 'a', 'caf\u00e9/menu': 'tea', 'Stra\u00dfe': '1' }));

  const leavesNoTrace = (name, scenario) =>
    it(name, async () => {
      const before = picture();
      // The second is Linux's way.
      for (const realPathSpells of has('names that ignore case') ? [true] : [true, false]) {
        await withFoldingDisk(sandbox.root, scenario, { realPathSpells });
        expect([picture(), fs.readdirSync(sandbox.tmp)]).to.deep.equal([before, []]);
      }
    });

  leavesNoTrace('what was removed comes back under its own name', () =>
    passes(
      'Given there is no file "readme.md"',
      'And there is no directory "cafe\u0301"',
      'And there is no file "stra\u00dfe"',
      'And there is a file "Readme.MD"',
    ),
  );

  leavesNoTrace('a file is put back whichever way its directory is typed', () =>
    passes('Given there is a file "Src/a.txt"', 'And there is no directory "src"', 'And there is a file "SRC/A.txt"'),
  );

  leavesNoTrace('a file that the code renamed to another spelling gets its own back', () =>
    passes('Given there is a file "README.md"', () => [
      fs.renameSync('README.md', 'x'),
      fs.renameSync('x', 'readme.md'),
    ]),
  );

  leavesNoTrace('the process stays out of the backup', () =>
    passes('Given current directory is "Src"', 'And there is no directory "../src"', files({ stray: '' })),
  );

  it('a write uses the stored spelling, since a disk may cache each by itself', () =>
    withFoldingDisk(
      sandbox.root,
      async () => {
        const [{ openSync }, written] = [fs, []];
        fs.openSync = (path, flags, ...rest) => (
          flags & fs.constants.O_WRONLY && written.push(path),
          openSync(path, flags, ...rest)
        );
        await passes('Given there is a file "src/A.TXT"');
        expect(written.filter((path) => path.startsWith(fromNative(sandbox.project)))).to.deep.equal([
          fromNative(`${sandbox.project}/Src/a.txt`),
        ]);
      },
      { realPathSpells: false },
    ));

  leavesNoTrace('a copy into the source itself is refused', () =>
    fails('When I copy "Src" to "src/in"', 'into itself'),
  );

  const RESPELLINGS = { 'README.md': 'readme.md', Src: 'SRC', 'caf\u00e9': 'cafe\u0301' };
  const respells = [
    ...Object.entries(RESPELLINGS).map(([from, to]) => `When I move "${from}" to "${to}"`),
    () => {
      expect(fs.readdirSync('.')).to.have.members([...Object.values(RESPELLINGS), 'Stra\u00dfe']);
      expect(['readme.md', 'SRC/a.txt', 'cafe\u0301/menu'].map(read)).to.deep.equal(['read me', 'a', 'tea']);
    },
  ];

  leavesNoTrace('a move gives a file or a directory another spelling', () =>
    passes(...respells, 'And I move "readme.md" to "ReadMe.md"', 'And there is a file "src/new"'),
  );

  leavesNoTrace('also in a temporary directory', () =>
    passes('Given the working directory is a copy of "."', ...respells),
  );

  leavesNoTrace('also through a layer, and back again', () =>
    scenarios({ options: { defaultFilesystem: basePath(osFs(), '.') } }).passes(
      'When I move "README.md" to "readme.md"',
      () => expect(fs.readdirSync('.')).to.include('readme.md'),
      'And I move "readme.md" to "README.md"',
      () => expect(fs.readdirSync('.')).to.include('README.md'),
    ),
  );

  leavesNoTrace("so does Aruba's, which would else move a directory into itself", () =>
    scenarios({ options: { aruba: true } }).passes(
      'Given a directory named "lib"',
      'When I move the directory "lib" to "Lib"',
      (workspace) => expect(fs.readdirSync(workspace.cwd)).to.deep.equal(['Lib']),
    ),
  );

  leavesNoTrace('a move that changes no spelling, and a copy to another, are refused', async () => {
    for (const step of [
      'move "README.md" to "README.md"',
      'move "readme.md" to "README.md"',
      'move "Src/a.txt" to "SRC/a.txt"',
      'copy "README.md" to "readme.md"',
    ])
      await fails(`When I ${step}`, 'onto itself');
  });

  it('a file with hard links is given another spelling, and never moved onto one of them', async () => {
    fs.linkSync('README.md', 'twin');
    const before = picture();
    await withFoldingDisk(sandbox.root, async () => {
      await passes('When I move "README.md" to "readme.md"', 'Then file "twin" should contain "read me"');
      await fails('When I move "README.md" to "TWIN"', 'onto a hard link of itself');
    });
    expect(picture()).to.deep.equal(before);
  });

  leavesNoTrace('the run starts in its directory as that is stored', async () => {
    const { cwd } = process;
    process.cwd = () => path.join(sandbox.root, 'PROJECT-parent', 'Project');
    markRunStart();
    process.cwd = cwd;
    await inWorkspace(async (workspace) => {
      expect(workspace.expand('$CWD $TEST_DIR')).to.equal(`${sandbox.project} ${sandbox.project}`);
      expect(await attempt(workspace, 'there should be these files:', '- README.md')).to.equal(undefined);
    });
  });
});

needs('names that differ by case').it('two hard links whose names differ in case are not taken for one', async () => {
  write({ a: 'precious' });
  fs.linkSync('a', 'A');
  await fails('When I move "a" to "A"', 'onto a hard link of itself');
  expect(['a', 'A'].map(read)).to.deep.equal(['precious', 'precious']);
});

describe('a run that knows its directories by other names', () => {
  async function works(otherNameOf) {
    write({ 'dir/a': 'one' });
    const before = picture();
    process.env.TMPDIR = process.env.TEMP = otherNameOf(sandbox.tmp);
    process.chdir(otherNameOf(sandbox.project));
    const sees = [
      'Then there should be only these files:\n- dir:\n  - a',
      'And there should be 1 file matching "**/a"',
      'When I successfully run `node -p "process.cwd()"`',
      'Then the output should contain "$CWD"',
    ];
    await scenarios({ options: { commands: true } }).passes(
      (workspace) => expect(workspace.cwd).to.equal(sandbox.project),
      ...sees,
      () => process.chdir(otherNameOf(path.resolve('dir'))),
      'Given there is no directory "dir"',
      TEMPORARY,
      'And there is a file "dir/a"',
      ...sees,
    );
    expect([picture(), fs.readdirSync(sandbox.tmp)]).to.deep.equal([before, []]);
  }

  needs('names that ignore case').it('in other letter case', () => works((at) => at.toUpperCase()));
  needs(SHORT_NAMES).it('by short names', () =>
    works((at) => at.replace(/\w+-parent/, (name) => shortNameOf(path.join(sandbox.root, name)))),
  );
  needs('links to directories').it('through links', () =>
    works((at) => {
      const link = path.join(sandbox.root, `to-${path.basename(at)}`);
      fs.symlinkSync(at, link, 'junction');
      return link;
    }),
  );
});

// Only ever on stand-ins: the project and home here are directories of the sandbox.
describe('where the disk gives no device numbers', () => {
  const guarded = () => ({
    'home-parent/home': 'it is the home directory',
    'home-parent': 'it is a parent of the home directory',
    'project-parent/project': 'it is the directory where the run started',
    'tmp-parent': 'a parent of the directory of the backups',
  });

  it('the home and start directories are guarded by their paths', () =>
    withoutDeviceNumbers(async () => {
      const layer = basePath(fromNodeFs({ lstatSync: fs.lstatSync, readdirSync: fs.readdirSync }), sandbox.root);
      const through = scenarios({ options: { filesystems: { layer } } });
      for (const [path, phrase] of Object.entries(guarded())) {
        await fails(`Given there is no directory "${fromNative(sandbox.root)}/${path}"`, phrase);
        await through.fails(`Given there is no directory "${path}" in "layer" fs`, phrase);
      }
    }));

  const REMOVAL = 'Given there is no directory "../../home-parent/HOME"';

  it('in any spelling that leads there', () =>
    withFoldingDisk(sandbox.root, () => withoutDeviceNumbers(() => fails(REMOVAL, 'it is the home directory'))));

  needs('names that differ by case').it('and in no other', async () => {
    write({ [`${sandbox.root}/home-parent/HOME/`]: '' });
    await withoutDeviceNumbers(() => passes(REMOVAL));
  });

  it('the same path in memory is not guarded', () =>
    scenarios({ options: { defaultFilesystem: memoryFs } }).passes(
      `Given there is a directory "${fromNative(sandbox.home)}"`,
      `And there is no directory "${fromNative(sandbox.home)}"`,
      `Then there should be no directory "${fromNative(sandbox.home)}"`,
    ));
});
