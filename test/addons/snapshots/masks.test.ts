import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { FsManager } from '../../../src/index';
import { needs } from '../../support/capabilities';
import { TERMINAL } from '../../support/commands';
import { withLimits } from '../../support/direct';
import { files, inTemporary, onDiskAndInMemory, put, scenarios, TEMPORARY } from '../../support/run';
import { picture, read, sandbox, write } from '../../support/sandbox';

const MATCHES = 'Then directory "out" should match the snapshot "snapshots/out"';
const DIGITS = 'Given I mask "<regexp:\\d+/>" as "N"';
const stored = (name) => `${sandbox.project}/snapshots/out/${name}`;

async function updating(work) {
  process.env.CUCUMBER_FS_UPDATE = '1';
  await work().finally(() => delete process.env.CUCUMBER_FS_UPDATE);
}

/** What the snapshot holds for a text. A second run, in another temporary directory, must match it. */
async function masked(text, steps = [], { passes } = inTemporary) {
  const all = [...steps, (workspace) => put({ 'out/a': text.call?.(null, workspace) ?? text })(workspace), MATCHES];
  await updating(() => passes(...all));
  await passes(...all);
  return read(stored('a'));
}

onDiskAndInMemory('masks', (setting) => {
  const { passes, fails } = setting;

  it('apply to text and names, and hide nothing else', async () => {
    const build = (n, word = 'took') => put({ [`out/v${n}/log.${n}`]: `${word} ${n}` });
    await updating(() => passes(DIGITS, build(1), MATCHES));
    expect(read(stored('vN/log.N'))).to.equal('took N');
    await passes(DIGITS, build(22), MATCHES);
    await fails([DIGITS, build(3, 'lost'), MATCHES], 'log.N', /- took N\s+\+ lost N/);
    await fails([build(1), MATCHES], 'does not match');
  });

  it('hide the temporary directory, before a mask can break its path', async () => {
    expect(await masked(({ cwd }) => `1 ${cwd}/a ${cwd}.`, [DIGITS], setting)).to.equal('N $CWD/a $CWD.');
  });

  it('refuse two names that become one, and write nothing', async () => {
    for (const names of [
      ['1', '2'],
      ['1', 'N'],
      ['1/a', '2/b'],
    ]) {
      const build = put(Object.fromEntries(names.map((name) => [`out/${name}`, ''])));
      await updating(() => fails([DIGITS, build, MATCHES], /"out\/1" and "out\/[2N]" both mask to "N"/));
    }
    expect(fs.readdirSync(sandbox.project)).to.deep.equal([]);
  });
});

describe('masks', () => {
  const { passes, fails } = inTemporary;

  needs('links', 'modes').it('apply to link targets, and leave the source as it is', async () => {
    write({ 'out/a1': 'at 1', 'out/run': '2' });
    fs.chmodSync('out/run', 0o755);
    fs.symlinkSync('a1', 'out/link');
    const before = picture('out');
    await updating(() => scenarios().passes(DIGITS, MATCHES));
    await scenarios().passes(DIGITS, MATCHES);
    expect(picture('out')).to.deep.equal(before);
    expect([fs.readlinkSync(stored('link')), fs.statSync(stored('run')).mode & 0o777]).to.deep.equal(['aN', 0o755]);
  });

  it('leave binary files alone, and keep encodings and line endings', async () => {
    const same = { zero: `1${' '.repeat(9000)}\0`, noise: Buffer.from('ffd8ff31', 'hex') };
    const texts = (n) => ({
      wide: Buffer.from(`\ufeffé ${n}`, 'utf16le'),
      latin: Buffer.from(`café at ${n}`, 'latin1'),
      crlf: `${n}\r\n${n}\r\n`,
    });
    const build = files(Object.fromEntries(Object.entries({ ...same, ...texts(1) }).map(([k, v]) => [`out/${k}`, v])));
    await updating(() => passes('Given I mask "<regexp:\\d.*/>" as "N"', build, MATCHES));
    for (const [name, bytes] of Object.entries({ ...same, ...texts('N') }))
      expect(fs.readFileSync(stored(name)), name).to.deep.equal(Buffer.from(bytes));
  });

  needs('links', 'any character in a name').it('know the spellings of the working directory', async () => {
    write({ [`${sandbox.root}/real é"/`]: '' });
    fs.symlinkSync(`${sandbox.root}/real é"`, (process.env.TMPDIR = `${sandbox.root}/linked`));
    const spellings = ({ cwd }) =>
      [
        cwd,
        `${process.env.TMPDIR}/${cwd.split('/').at(-1)}`,
        JSON.stringify(cwd),
        JSON.stringify(cwd).replaceAll('/', '\\/').replace('é', '\\u00e9'),
        pathToFileURL(`${cwd}/a`),
      ].join(' ');
    expect(await masked(spellings)).to.equal('$CWD $CWD "$CWD" "$CWD" file://$CWD/a');
  });

  const enter = (path) => [files({ 'a/b/': '' }), `And I change current directory to "${path}"`];

  it('tell a subdirectory from the directories around it', async () => {
    const text = ({ cwd }) => `${cwd}/x ${cwd}2 ${cwd.slice(0, -4)}/y`;
    expect(await masked(text, enter('a/b'))).to.equal('$CWD/x $CWD/../b2 $CWD/../../y');
  });

  needs('links').it('know a subdirectory that was entered through a link', async () => {
    const steps = ['Given there is a symlink "l" to "a/b"', ...enter('l')];
    expect(await masked(({ cwd }) => `${cwd} ${fs.realpathSync(cwd)}`, steps)).to.equal('$CWD $CWD');
  });

  it('leave a working directory that is not temporary, and a literal $CWD', async () => {
    expect(await masked(sandbox.project, [], scenarios())).to.equal(sandbox.project);
    write({ [stored('a')]: 'cd $CWD \\$CWD' });
    await passes(files({ 'out/a': 'cd $CWD \\$CWD' }), MATCHES);
  });

  it("do not mask each other's text, but may take it in", async () => {
    const mask = (pattern, text) => `Given I mask "${pattern}" as "${text}"`;
    expect(await masked('x y', [mask('x', 'y'), mask('y', 'z')])).to.equal('y z');
    expect(await masked('x 1', [mask('x', 'sha256'), DIGITS])).to.equal('sha256 N');
    expect(await masked('1 at 2 z\n3', [DIGITS, mask('at <regexp:.*/>', '$&'), mask('&', '')])).to.equal('N $&\nN');
    expect(await masked(({ cwd }) => `${cwd} ABC`, [mask('<regexp:[A-Z]+/>', 'x')])).to.equal('$CWD x');
    expect(await masked(({ cwd }) => `${cwd}/1 ${cwd}`, [mask('$CWD/<regexp:\\d/>', 'LOG')])).to.equal('LOG $CWD');
    for (const text of ['$TEST_DIR', '\\$TEST_DIR'])
      expect(await masked(sandbox.project, [mask('$TEST_DIR', text)])).to.equal('$TEST_DIR');
  });

  it('come from the option too, and apply to nothing but snapshots', async () => {
    const setting = scenarios({ options: { masks: { v$V: 'VERSION' }, variables: { V: '1.0' } } }, [TEMPORARY]);
    expect(await masked('v1.0 v120', [DIGITS], setting)).to.equal('VERSION vN');
    await fails([DIGITS, files({ a: '1', b: '2' }), 'Then file "a" should be the same as "b"'], 'is not the same');
    for (const masks of [['a'], { a: 1 }, new Map()])
      expect(() => new FsManager({ masks })).to.throw('"masks" must be an object of texts');
    expect(() => new FsManager({ masks: { '<regexp:a*/>': '' } })).to.throw('matches empty text');
  });

  async function expectMasked(subject, how = '') {
    const { passes } = scenarios({ options: { commands: true } }, [TEMPORARY, DIGITS]);
    const steps = [
      `When I run \`node -p "process.cwd() + ' ' + process.pid"\`${how}`,
      `Then ${subject} should match the snapshot "snapshots/out/text"`,
    ];
    await updating(() => passes(...steps));
    await passes(...steps);
    expect(read(stored('text'))).to.equal('$CWD N\n');
  }

  it('apply to output', () => expectMasked('the stdout of the last command'));
  needs(TERMINAL).it('apply to the screen', () => expectMasked('the screen', ' in a terminal'));

  it('are refused where they match empty text, or would lose a file', async () => {
    for (const pattern of ['', '<regexp:\\d*/>']) await fails(`Given I mask "${pattern}" as "x"`, 'matches empty text');
    const build = files({ 'out/1/a': 'a' });
    await updating(async () => {
      await fails(['Given I mask "<regexp:\\b/>" as "x"', build, MATCHES], 'matches empty text');
      for (const text of ['', '..', 'a/b'])
        await fails([`Given I mask "1" as "${text}"`, build, MATCHES], 'cannot be a name');
      await fails([DIGITS, 'And I ignore files matching "N"', build, MATCHES], '"out/1" is not ignored');
    });
    expect(fs.readdirSync(sandbox.project)).to.deep.equal([]);
  });

  it('pass a file that is too large only where they could not change it', () =>
    withLimits({ wholeFileBytes: 4 }, async () => {
      expect(await masked('long text')).to.equal('long text');
      expect(await masked('12345\0', [DIGITS])).to.equal('12345\0');
      await fails([DIGITS, files({ 'out/a': '12345' }), MATCHES], '"out/a" is past the limit');
    }));

  it('are suggested where they would make the snapshot pass', async () => {
    for (const [what, first, second] of [
      ['a time', { a: 'at 2024-01-31T12:00:00.1Z' }, { a: 'at 2025-02-01T13:00:07.25Z' }],
      ['a time and a duration', { a: '1706702400 in 3ms' }, { a: '1706702999 in 41ms' }],
      ['a hash', { 'a.3f2b8c1e.js': '' }, { 'a.99aa00bb.js': '' }],
      ['a temporary name', { a: '/t/cucumber-fs-1-aB' }, { a: '/t/cucumber-fs-22-Cd' }],
    ]) {
      const build = (entries) => files(Object.fromEntries(Object.entries(entries).map(([k, v]) => [`out/${k}`, v])));
      await updating(() => passes(build(first), MATCHES));
      const { message } = await fails([build(second), MATCHES], `This looks like ${what}.`);
      const advice = message.match(/Given I mask .*/g);
      await updating(() => passes(...advice, build(first), MATCHES));
      await passes(...advice, build(second), MATCHES);
    }
    write({ 'snapshots/a': 'passed in 3ms' });
    const steps = [files({ a: 'failed in 3ms' }), 'Then file "a" should match the snapshot "snapshots/a"'];
    expect((await fails(steps, '+ failed')).message).not.to.include('I mask');
  });
});
