import fs from 'node:fs';
import { expect } from 'chai';
import { basePath, fromNodeFs, memoryFs } from '../../src/index';
import { withFoldingDisk } from '../support/folding-disk';
import { fails, files, passes, scenarios } from '../support/run';
import { onLinux, onPosix, picture, sandbox, write } from '../support/sandbox';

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
    onLinux(name, async () => {
      const before = picture();
      for (const realPathSpells of [true, false]) {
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
    passes('Given there is a file "README.md"', () => fs.renameSync('README.md', 'readme.md')),
  );

  leavesNoTrace('the process stays out of the backup', () =>
    passes('Given current directory is "Src"', 'And there is no directory "../src"', files({ stray: '' })),
  );

  onLinux('a write uses the stored spelling, since a disk may cache each by itself', () =>
    withFoldingDisk(
      sandbox.root,
      async () => {
        const [{ openSync }, written] = [fs, []];
        fs.openSync = (path, flags, ...rest) => (
          flags & fs.constants.O_WRONLY && written.push(path),
          openSync(path, flags, ...rest)
        );
        await passes('Given there is a file "src/A.TXT"');
        expect(written.filter((path) => path.startsWith(sandbox.project))).to.deep.equal([
          `${sandbox.project}/Src/a.txt`,
        ]);
      },
      { realPathSpells: false },
    ),
  );

  leavesNoTrace('a copy into the source itself is refused', () =>
    fails('When I copy "Src" to "src/in"', 'into itself'),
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

  onPosix('the home and start directories are guarded by their paths', () =>
    withoutDeviceNumbers(async () => {
      const layer = basePath(fromNodeFs({ lstatSync: fs.lstatSync, readdirSync: fs.readdirSync }), sandbox.root);
      const through = scenarios({ options: { filesystems: { layer } } });
      for (const [path, phrase] of Object.entries(guarded())) {
        await fails(`Given there is no directory "${sandbox.root}/${path}"`, phrase);
        await through.fails(`Given there is no directory "${path}" in "layer" fs`, phrase);
      }
    }),
  );

  onLinux('in any spelling that leads there, and in no other', async () => {
    const removal = `Given there is no directory "${sandbox.root}/home-parent/HOME"`;
    await withFoldingDisk(sandbox.root, () => withoutDeviceNumbers(() => fails(removal, 'it is the home directory')));
    write({ [`${sandbox.root}/home-parent/HOME/`]: '' });
    await withoutDeviceNumbers(() => passes(removal));
  });

  onPosix('the same path in memory is not guarded', () =>
    scenarios({ options: { defaultFilesystem: memoryFs } }).passes(
      `Given there is a directory "${sandbox.home}"`,
      `And there is no directory "${sandbox.home}"`,
      `Then there should be no directory "${sandbox.home}"`,
    ),
  );
});
