// Names that differ by letter case, normal form or separator, and what Windows lacks.
import fs from 'node:fs';
import { expect } from 'chai';
import { basePath, memoryFs, mounted, osFs, readOnly } from '../../../src/index';
import { assertTreeAbsent } from '../../../src/addons/chai/assert-tree-absent';
import { has } from '../../support/capabilities';
import { expectVerdicts } from '../../support/direct';
import { withFoldingDisk } from '../../support/folding-disk';
import { fails, files, inTemporary, passes, put, scenarios } from '../../support/run';
import { isWindows, picture, read, sandbox, write } from '../../support/sandbox';

/** The real disk where that ignores case. */
const folding = (use) => (has('names that ignore case') ? use() : withFoldingDisk(sandbox.root, use));
const inMemory = (text) => `Given there are these files in "s" in "mem" fs:\n${text}`;
const TWO = '- d/a.txt: small\n- d/A.txt: capital';

describe('two names that the target takes for one', () => {
  const APART = 'does not tell the two apart there. Nothing was changed.';

  /** The step is refused, and the scenario goes on to show that both sides are as they were. */
  async function refuses(tree, sentence, ...phrases) {
    const before = picture();
    await passes(inMemory(tree), async (workspace) => {
      const source = await workspace.fs('mem').list('/s/d');
      const error = await workspace.step(sentence).catch((thrown) => thrown);
      for (const phrase of [APART, ...phrases]) expect(error?.message).to.include(phrase);
      expect(picture()).to.deep.equal(before);
      expect(await workspace.fs('mem').list('/s/d')).to.deep.equal(source);
    });
  }

  for (const verb of ['copy', 'move']) {
    it(`are refused by a ${verb}, before any change`, () => {
      write({ 'old/d/a.txt': 'mine' });
      return folding(async () => {
        for (const to of ['new/er', 'old']) {
          const headline = `Cannot ${verb} to "${to}": the source has "d/A.txt" and "d/a.txt"`;
          await refuses(TWO, `I ${verb} "s" in "mem" fs to "${to}"`, headline);
        }
        await refuses('- d/x/1\n- d/X/2', `I ${verb} "s" in "mem" fs to "new"`, '"d/X" and "d/x"');
      });
    });
  }

  it('are refused where they differ by normal form', () =>
    withFoldingDisk(sandbox.project, () =>
      refuses('- d/\u00e9: one\n- d/e\u0301: two', 'I move "s" in "mem" fs to "new"', 'in different normal forms'),
    ));

  it('are refused in a tree', () =>
    folding(async () => {
      for (const setting of [inTemporary, scenarios()])
        await setting.fails(`Given there are these files:\n${TWO}`, 'the tree has "d/a.txt" and "d/A.txt"', APART);
    }));

  it('are refused in a copy that is to be the working directory', () => {
    const defaultFilesystem = () => mounted({ '/': basePath(osFs(), sandbox.project), '/s': memoryFs() });
    return folding(() =>
      scenarios({ options: { defaultFilesystem } }).fails(
        [`Given there are these files in "/s":\n${TWO}`, 'And the working directory is a copy of "/s"'],
        'the source has "d/A.txt" and "d/a.txt"',
        APART,
      ),
    );
  });

  it('are refused in a snapshot, which stays as it was', () => {
    write({ 'snapshots/s/stale': 'old' });
    process.env.CUCUMBER_FS_UPDATE = '1';
    return folding(async () => {
      for (const name of ['snapshots/s', 'snapshots/new']) {
        const check = `Then directory "s" in "mem" fs should match the snapshot "${name}"`;
        await fails([inMemory(TWO), check], `Cannot write to "${name}": what is checked has "d/A.txt" and`, APART);
      }
      expect(fs.readdirSync('snapshots', { recursive: true })).to.have.length(2);
      expect(read('snapshots/s/stale')).to.equal('old');
    });
  });

  it('are both kept where the target tells them apart, and the trial leaves nothing', () =>
    passes(
      inMemory(TWO),
      'When I copy "s" in "mem" fs to "t" in "mem" fs',
      'Then there should be only these files in "/" in "mem" fs:\n- s/d:\n  - a.txt\n  - A.txt\n- t/d:\n  - a.txt: small\n  - A.txt: capital',
    ));

  it('do not hide that the target is read-only', () =>
    scenarios({ options: { filesystems: { shut: readOnly(memoryFs()) } } }).fails(
      `Given there are these files in "x" in "shut" fs:\n${TWO}`,
      /^(?![^]*trial)[^]*read-only/,
    ));
});

describe('a negative that passes by a spelling', () => {
  const BUILT = files({
    'dist/Secret.ENV': 'KEY',
    'dist/Sub/a.map': '',
    'dist/Sub/Deep/b.map': '',
    'x/secret.env': '',
  });
  const holdsNone = (tree) => (workspace) => assertTreeAbsent(workspace.locate('.'), tree);
  const asStep = (check) => (typeof check === 'string' ? `Then ${check}` : check);
  const warningsOf = async (...steps) => (await folding(() => inTemporary.passes(...steps))).warnings;

  it('warns of the name that a second write kept', async () => {
    const steps = ['Given there is a file "a"', 'And there is a file "A" with content "x"'];
    expect(await warningsOf(...steps, 'Then there should be no file "A"')).to.include(
      'Warning: the check for no "A" passes, but there is "a". A check takes a name as it is spelled;',
    );
  });

  it('warns, and says what is there', async () => {
    const rows = [
      ['there should be no file "dist/secret.env"', 'dist/Secret.ENV'],
      ['there should be no directory "dist/sub"', 'dist/Sub'],
      ['there should be no file "<regexp:d.*/>/secret.env"', 'dist/Secret.ENV'],
      ['there should be no file "*/sub/a.*"', 'dist/Sub/a.map'],
      ['there should be no files matching "*/sub/*.map"', 'dist/Sub/a.map'],
      ['there should be no files matching "**/sub/deep/*"', 'dist/Sub/Deep/b.map'],
      ['there should be no files matching "dist/secret.env"', 'dist/Secret.ENV'],
      ['no file matching "**/secret.env" should contain "KEY"', 'dist/Secret.ENV'],
      [holdsNone('- dist/secret.env: KEY'), './dist/Secret.ENV'],
    ];
    const lines = (await warningsOf(BUILT, ...rows.map(([check]) => asStep(check)))).trim().split(/\n+/);
    expect(lines.map((line) => /there is "(.*?)"\./.exec(line)?.[1])).to.deep.equal(rows.map(([, there]) => there));
  });

  it('is quiet where the other spelling would pass too', async () => {
    const checks = [
      'there should be no file "dist/other"',
      'there should be no files matching "*/sub/*.js"',
      'no file matching "**/secret.env" should contain "OTHER"',
      holdsNone('- dist/secret.env: OTHER'),
    ];
    expect(await warningsOf(BUILT, ...checks.map(asStep))).to.equal('');
  });

  it('is quiet where the filesystem tells the two apart', async () => {
    const { warnings } = await scenarios({ options: { defaultFilesystem: memoryFs } }).passes(
      put({ 'dist/Sub/a.map': '' }),
      'Then there should be no directory "dist/sub"',
      'And there should be no files matching "*/sub/*.map"',
    );
    expect(warnings).to.equal('');
  });

  it('is quiet after a rename, by a step or by the code under test', async () => {
    const renames = () => (fs.renameSync('readme.md', 'between'), fs.renameSync('between', 'README.md'));
    const there = files({ 'readme.md': '' });
    for (const steps of [
      [there, 'When I move "readme.md" to "README.md"'],
      ['Given there is a file "readme.md"', renames],
      ['Given there are these files:\n- readme.md', renames],
      [there, 'Then there should be a file "readme.md"', renames],
    ]) {
      const gone = ['Then there should be no file "readme.md"', 'And there should be no files matching "**/readme.md"'];
      expect(await warningsOf(...steps, ...gone), String(steps)).to.equal('');
    }
  });
});

describe('a backslash between names', () => {
  const BUILT = { 'dist/a.map': '' };

  it('is read as / in a forbidden path with a placeholder', () =>
    expectVerdicts([
      [BUILT, 'there should be no file "dist\\a<regexp:.*/>.map"', /there is:\s+dist\/a\.map/],
      [BUILT, 'there should be no file "dist\\<regexp:\\w+/>.map"', /there is:\s+dist\/a\.map/],
      [BUILT, 'there should be no file "<regexp:d\\w+/>\\a.map"', /there is:\s+dist\/a\.map/],
      [BUILT, 'there should be no file "dist\\<regex:\\w+/>.map"', /there is:\s+dist\/a\.map/],
      [BUILT, 'there should be no file "dist\\<regexp:\\d+/>.map"', 'passes'],
    ]));

  it('is not in the spellings that a failure offers', () =>
    expectVerdicts([
      [
        BUILT,
        'there should be no file "dist\\*.map"',
        /any entry: +dist\/\*\.map\n.*matching "dist\/\*\.map"\n.*characters: +dist\/<regexp:\\\*\/>\.map/,
      ],
    ]));

  it('warns in an ignore rule, where an escape does not', async () => {
    const ignoring = (rule) => `Given I ignore files matching "${rule}"`;
    expect((await passes(ignoring('d\\*.log'))).warnings).to.match(/rule "d\\\*\.log".*write "d\/\*\.log"/);
    const withOption = scenarios({ options: { ignore: ['out\\tmp'] } });
    expect((await withOption.passes('Given I ignore line endings')).warnings).to.include('write "out/tmp"');
    const escapes = ['\\#a', '\\!a', 'd/\\*', 'a\\[1\\]', 'a\\ b', 'd/*.log'];
    expect((await passes(...escapes.map(ignoring))).warnings).to.equal('');
  });
});

describe('what the disk of Windows lacks', () => {
  const HINT = 'start it with: Given the platform is not Windows';

  it('comes with the way to skip the scenario, through a layer too', async () => {
    // Elsewhere, the disk is made to answer as that one does.
    const disk = osFs();
    const bare = (stat) => stat && { ...stat, mode: undefined, owner: undefined };
    const windows = isWindows ? disk : { ...disk, name: 'Windows disk', stat: (path) => disk.stat(path).then(bare) };
    const { fails } = scenarios({
      options: { filesystems: { w: windows, layer: basePath(windows, sandbox.project) } },
    });
    write({ a: '' });
    for (const check of [
      'file "a" in "w" fs should not be executable',
      'file "a" in "layer" fs should not be executable',
      'file "a" in "w" fs should be owned by "0:0"',
      'there should be only these files in "." in "w" fs:\n- a \'perm:"0644"\'',
    ])
      await fails(`Then ${check}`, 'does not support', HINT);
  });

  it('is not said of another filesystem', async () => {
    const { message } = await fails(
      ['Given there is a file "a" in "mem" fs', 'Then file "a" in "mem" fs should be owned by "0:0"'],
      'does not support',
    );
    expect(message).not.to.include(HINT);
  });
});
