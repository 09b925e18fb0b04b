import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect } from 'chai';
import { basePath, copyOnWrite, filtered, fromNodeFs, memoryFs, mounted, osFs, readOnly } from '../../../../src/index';
import { s3Fs } from '../../../../src/s3';
import { capability, has, needs } from '../../../support/capabilities';
import { withFoldingDisk } from '../../../support/folding-disk';
import { withOwner } from '../../../support/owners';
import { files, onDiskAndInMemory, scenarios } from '../../../support/run';
import { startS3InMemory } from '../../../support/s3-in-memory';
import { picture, read, sandbox, unprivileged, write } from '../../../support/sandbox';
import { startSftp } from '../../../support/sftp';
import { modeOf, onSite, withSite } from '../../../support/sftp-site';

const SYNC = 'When I sync "p" to "q"';
const SAME = 'Then directory "q" should be the same as "p"';
const HARD_LINKS = capability('hard links', (a) => (fs.linkSync(a, `${a}2`), fs.statSync(a).nlink === 2));
const tree = (directory, text, fs = '') => `Given there are these files in "${directory}"${fs}:\n${text}`;

/** On the project's own files. A refusal must have changed nothing, and clean-up must put all back. */
function inProject(options = {}) {
  const plain = scenarios({ options });
  return {
    async passes(...steps) {
      const before = picture();
      await plain.passes(...steps);
      expect(picture()).to.deep.equal(before);
    },
    async refuses(given, phrase) {
      const steps = [given].flat();
      await plain.passes(...steps.slice(0, -1), async (workspace) => {
        const before = [sandbox.project, sandbox.home].map((root) => picture(root));
        expect((await workspace.step(steps.at(-1)).catch((error) => error))?.message, steps.at(-1)).to.include(phrase);
        expect([sandbox.project, sandbox.home].map((root) => picture(root))).to.deep.equal(before);
      });
    },
  };
}
const { passes, refuses } = inProject();

onDiskAndInMemory('I sync', ({ passes, fails }) => {
  it('adds, changes and removes, also where kinds differ', () =>
    passes(
      tree('p', '- same: s\n- text: new\n- added:\n    - deep/a: a\n- was-file:\n    - a: a\n- was-directory: f'),
      'And there is a directory "p/empty"',
      tree(
        'q',
        '- same: s\n- text: old\n- stale:\n    - a: a\n- .stale: x\n- was-file: f\n- was-directory:\n    - a: a',
      ),
      'And I remember the files in "p"',
      SYNC,
      SAME,
      'And no files should have changed',
    ));

  it('leaves the time of what is the same, and goes by content and not by size and time', () =>
    passes(
      tree('p', '- same: s\n- text: new'),
      tree('q', '- same: s\n- text: old'),
      ...['p/text', 'q/text', 'q/same'].map((path) => `And file "${path}" was modified at "2001-01-01"`),
      'And file "p/same" was modified at "2002-01-01"',
      SYNC,
      SAME,
      'And file "p/same" should be newer than "q/same"',
      'And file "q/text" should be newer than "p/same"',
    ));

  it('takes a file, a missing target, a target of the other kind, and a placeholder in the source', () =>
    passes(
      tree('p', '- a-1: one\n- d/b: two'),
      'When I sync "p/a-<regexp:\\d/>" to "new/deep/a"',
      'Then there should be a file "new/deep/a" with content "one"',
      'When I sync "p/d/b" to "new/deep/a"',
      'Then there should be a file "new/deep/a" with content "two"',
      'When I sync "p" to "new/deep/a"',
      'Then directory "new/deep/a" should be the same as "p"',
    ));

  it('fails for a missing source, and for a placeholder in the target', async () => {
    await fails(['Given there is a file "q/a"', SYNC], '"p" does not exist');
    await fails(['Given there is a file "p/a"', 'When I sync "p" to "<regexp:q/>"'], 'has a placeholder');
  });

  it('neither copies nor removes what is ignored, but for a directory that goes', () =>
    passes(
      tree('p', '- a: "a\\r\\n"\n- new.log: p\n- both.log: p'),
      tree('q', '- a: "a\\n"\n- old.log: q\n- both.log: q\n- stale/x.log: q'),
      'And I ignore files matching "*.log"',
      'And I ignore line endings',
      SYNC,
      SAME,
      'And file "q/a" size should be 3 bytes',
      'And there should be a file "q/both.log" with content "q"',
      'And there should be a file "q/old.log"',
      'And there should be no file "q/new.log"',
    ));
});

describe('I sync', () => {
  beforeEach(() => write({ 'p/a': 'new', 'p/d/b': 'b', 'q/a': 'old', 'q/stale/c': 'c' }));

  it('is undone', () => passes(SYNC, SAME, () => expect(fs.readdirSync('q').sort()).to.deep.equal(['a', 'd'])));

  it('refuses a file onto a directory', async () => {
    for (const target of ['q', 'q/'])
      await refuses(
        `When I sync "p/a" to "${target}"`,
        'a file would replace the whole directory. Nothing was changed. To put it inside, sync to "q/a".',
      );
  });

  it('refuses what a filter in the target hides, before any change', async () => {
    const onto = (store) => inProject({ filesystems: { x: store } });
    const step = (target) => `When I sync "p" to "${target}" in "x" fs`;
    const withoutB = filtered(osFs(), { ignore: ['b'] });
    await onto(withoutB).refuses(step('q'), 'the filter hides "q/d/b" in "x" fs, where a file is to be');
    await onto(withoutB).refuses(step('new'), 'the filter hides "new/d/b"');
    await onto(mounted({ '/m': basePath(withoutB, 'q') })).refuses(step('/m'), 'the filter hides "/m/d/b"');
    await onto(filtered(osFs(), { ignore: ['d/'] })).refuses(step('q'), '"q/d" in "x" fs, where a directory is');
    await onto(withoutB).passes('Given I ignore files matching "b"', step('q'), () =>
      expect(read('q/a')).to.equal('new'),
    );
    await onto(() => copyOnWrite(withoutB)).passes(step('q'), 'Then file "q/d/b" in "x" fs should contain "b"');
    write({ 'q/d': 'hidden' });
    await onto(filtered(osFs(), '**/{a,b,c}')).refuses(step('q'), 'the filter hides the file "q/d"');
  });

  it('works to and from the root of memory, of a layer and of a bucket', async () => {
    const bucket = await startS3InMemory();
    for (const key of ['a', 'd/stale', 'stale/x']) bucket.put(key);
    bucket.put('d/b', { body: 'b' });
    const before = bucket.picture();
    const filesystems = {
      base: basePath(osFs(), 'q'),
      layer: () => copyOnWrite(basePath(osFs(), 'q')),
      s3: s3Fs({ client: bucket.client, bucket: 'bucket' }),
    };
    try {
      for (const name of ['mem', 'base', 'layer', 's3']) {
        await inProject({ filesystems }).passes(
          `When I sync "p" to "/" in "${name}" fs`,
          `Then directory "/" in "${name}" fs should be the same as "p"`,
          `When I sync "/" in "${name}" fs to "back"`,
          'Then directory "back" should be the same as "p"',
        );
      }
      expect(bucket.picture()).to.deep.equal(before);
      expect(bucket.requests.filter((line) => /^(PUT|DELETE) d\/b$/.test(line))).to.deep.equal([]);
    } finally {
      bucket.stop();
    }
  });

  it('keeps a directory of a bucket whose last key goes', async () => {
    const bucket = await startS3InMemory();
    bucket.put('q/d/stale');
    await inProject({ filesystems: { s3: s3Fs({ client: bucket.client, bucket: 'bucket' }) } })
      .passes(
        'Given there is a directory "r/d"',
        'When I sync "r" to "q" in "s3" fs',
        'Then directory "q" in "s3" fs should be the same as "r"',
      )
      .finally(bucket.stop);
    expect(bucket.keys()).to.deep.equal(['q/d/stale']);
  });

  it('replaces a file that is read-only', () => {
    fs.chmodSync('q/a', 0o444);
    return passes(SYNC, SAME);
  });

  needs('modes').it('sets modes without writing the file, and keeps those that the source lacks', async () => {
    write({ 'q/d/b': 'b' });
    fs.utimesSync('q/d/b', 1000, 1000);
    const modes = { '': 0o750, '/a': 0o4755, '/d': 0o700, '/d/b': 0o600 };
    for (const [path, mode] of Object.entries(modes)) fs.chmodSync(`p${path}`, mode);
    await passes(SYNC, () => {
      expect(Object.keys(modes).map((path) => modeOf(`q${path}`))).to.deep.equal(Object.values(modes));
      expect(fs.statSync('q/d/b').mtimeMs).to.equal(1e6);
    });

    const modeless = {
      ...osFs(),
      stat: (path) =>
        osFs()
          .stat(path)
          .then((stat) => stat && { ...stat, mode: undefined }),
    };
    fs.chmodSync('q/a', 0o555);
    await inProject({ filesystems: { modeless } }).passes(
      'When I sync "p" in "modeless" fs to "q"',
      SAME,
      'And file "q/a" permission should be 0555',
    );
  });

  unprivileged('writes in read-only directories, and over a file that cannot be read', async () => {
    write({ 'q/d/b': 'b', 'q/d/stale': '' });
    for (const [path, mode] of Object.entries({
      'q/d/b': 0,
      'q/d': 0o500,
      'p/d': 0o555,
      'q/stale': 0o500,
      q: 0o555,
      p: 0o555,
    }))
      fs.chmodSync(path, mode);
    const plain = scenarios();
    await plain.passes(SYNC, SAME, () => expect(['q', 'q/d'].map(modeOf)).to.deep.equal([0o555, 0o555]));
    expect(['q', 'q/d', 'q/d/b'].map(modeOf)).to.deep.equal([0o555, 0o500, 0]);
    expect(fs.readdirSync('q/d').sort()).to.deep.equal(['b', 'stale']);
  });

  needs(HARD_LINKS).it('changes no other name of a file', () => {
    write({ 'p/x': 'x', 'p/y': 'y', outside: 'mine' });
    fs.linkSync('p/y', 'q/x');
    fs.linkSync('outside', 'q/y');
    return passes(SYNC, SAME, () => expect(['p/x', 'p/y', 'outside'].map(read)).to.deep.equal(['x', 'y', 'mine']));
  });

  needs('links').it('follows no link below the two paths', () => {
    write({ 'outside/b': 'mine' });
    const links = {
      'q/d': '../outside',
      'q/stale-link': '../outside',
      'p/l': 'a',
      'q/l': 'other',
      'p/stale': 'nowhere',
      current: 'q',
    };
    for (const [path, target] of Object.entries(links)) fs.symlinkSync(target, path);
    return passes(
      'When I sync "p" to "current"',
      SAME,
      'And there should be a symlink "q/l" to "a"',
      'And there should be a symlink "current" to "q"',
      () => expect(read('outside/b')).to.equal('mine'),
    );
  });

  needs('named pipes').it(
    'removes a pipe in the target, and refuses one in the source unless it is ignored',
    async () => {
      execFileSync('mkfifo', ['q/pipe', 'p/fifo']);
      await refuses(SYNC, 'it is a pipe, not a regular file');
      await passes('Given I ignore files matching "fifo"', SYNC, SAME);
    },
  );

  describe('where names differ only by case or normal form', () => {
    /** The real disk where that ignores case. */
    const folding = (use) => (has('names that ignore case') ? use() : withFoldingDisk(sandbox.project, use));
    const inMemory = (text) => tree('p', text, ' in "mem" fs');
    const FROM_MEMORY = 'When I sync "p" in "mem" fs to "q"';

    it("gives each entry the source's spelling", () => {
      write({ 'q/\u00e9': 'same' });
      return folding(() =>
        passes(inMemory('- A: old\n- Stale/C: c\n- e\u0301: same'), FROM_MEMORY, () =>
          expect([fs.readdirSync('q').sort(), fs.readdirSync('q/Stale')]).to.deep.equal([
            ['A', 'Stale', 'e\u0301'],
            ['C'],
          ]),
        ),
      );
    });

    it('refuses two that the target would make one, or one that is ignored there', () =>
      folding(async () => {
        await refuses([inMemory('- a: x\n- A: y'), FROM_MEMORY], 'the source has "A" and "a", and the');
        await refuses(
          [inMemory('- d/x: x\n- d/X: y'), 'When I sync "p" in "mem" fs to "new/q"'],
          'does not tell the two apart',
        );
        await refuses([inMemory('- A: x'), 'And I ignore files matching "a"', FROM_MEMORY], '"q/a" is ignored');
      }));

    it('keeps both where the target does', () =>
      passes(
        inMemory('- a: x\n- A: y'),
        'When I sync "p" in "mem" fs to "q" in "mem" fs',
        'Then there should be only these files in "/" in "mem" fs:\n- p:\n    - a\n    - A\n- q:\n    - a: x\n    - A: y',
      ));

    it('knows the source under another spelling', () =>
      folding(() => refuses('When I sync "p/d" to "P"', 'the source is inside the target')));
  });

  describe('refuses, before any change,', () => {
    it('the project, the home directory, their parents and the root', async () => {
      write({ [`${sandbox.home}/mine`]: '' });
      const { refuses } = inProject({
        variables: { MY_HOME: sandbox.home },
        filesystems: {
          base: basePath(osFs(), '.'),
          layer: copyOnWrite(basePath(osFs(), '.')),
          joined: mounted({ '/': memoryFs(), '/d': basePath(osFs(), sandbox.home) }),
          machine: withOwner(0, 0),
        },
      });
      for (const [target, role] of Object.entries({
        '"."': 'the directory where the run started',
        '".."': 'a parent of the directory where the run started',
        '"$MY_HOME"': 'the home directory',
        '"/" in "base" fs': 'the directory where the run started',
        '"/" in "layer" fs': 'the directory where the run started',
        '"/" in "joined" fs': 'the home directory',
        '"/" in "machine" fs': 'the root directory',
      }))
        await refuses(
          ['Given there is a file "p/d/a" in "mem" fs', `When I sync "p" in "mem" fs to ${target}`],
          `: it is ${role}. Nothing was changed.`,
        );
    });

    it('one path inside the other, through layers too', async () => {
      const { refuses } = inProject({
        filesystems: {
          base: basePath(osFs(), 'p/d'),
          layer: () => copyOnWrite(basePath(osFs(), 'p/d')),
          joined: () => mounted({ '/': memoryFs(), '/d': basePath(osFs(), 'p') }),
        },
      });
      await refuses('When I sync "p" to "p/."', 'that is onto itself');
      await refuses('When I sync "p" to "p/new/deep"', 'that is into itself');
      await refuses('When I sync "p/d/b" to "p"', 'the source is inside the target');
      for (const name of ['base', 'layer']) {
        await refuses(`When I sync "p" to "/" in "${name}" fs`, 'that is into itself');
        await refuses(`When I sync "/" in "${name}" fs to "p"`, 'the source is inside the target');
      }
      await refuses('When I sync "p" to "/" in "joined" fs', 'itself');
      await refuses('When I sync "/" in "joined" fs to "p/d"', 'itself');
    });

    needs('links').it('one inside the other through a link, or through another view of the disk', async () => {
      for (const [path, target] of Object.entries({ inner: 'p/d', 'q/way': '../p', top: '.' }))
        fs.symlinkSync(target, path);
      await refuses('When I sync "p" to "inner/x"', 'that is into itself');
      await refuses('When I sync "inner" to "p"', 'the source is inside the target');
      await refuses('When I sync "q/way/d" to "q"', 'the way to the source is a link inside the target');
      await refuses('When I sync "p" to "top"', 'it is the directory where the run started');
      await inProject({ filesystems: { other: fromNodeFs(fs) } }).refuses(
        'When I sync "$CWD/p/d" in "other" fs to "p"',
        'the source is inside',
      );
    });

    it('a target that is read-only in part, has no links, or has something ignored in the way', async () => {
      const { refuses } = inProject({
        filesystems: {
          plain: { ...osFs(), makeLink: undefined },
          joined: () => mounted({ '/': basePath(osFs(), 'q'), '/d': readOnly(memoryFs()) }),
        },
      });
      await refuses('When I sync "p" to "/" in "joined" fs', 'read-only');
      await refuses(
        ['Given there is a symlink "p/l" in "mem" fs to "a"', 'When I sync "p" in "mem" fs to "q" in "plain" fs'],
        'does not support symbolic links',
      );
      await refuses(
        [files({ 'p/stale': '' }), 'And I ignore files matching "stale/"', SYNC],
        '"q/stale" is ignored, so a sync leaves it alone',
      );
    });
  });
});

needs('modes', 'user ids').describe('I sync, over SFTP', () => {
  const start = withSite(startSftp);

  it('changes content, kinds and modes, and is undone', async () =>
    onSite(await start()).passes(
      tree('p', '- a: new\n- secret \'perm:"0640"\': secret\n- dir/run.sh/x: x', ' in "mem" fs'),
      'When I sync "p" in "mem" fs to "/"',
      'Then directory "/" should be the same as "p" in "mem" fs',
      'And file "secret" permission should be 0640',
    ));
});
