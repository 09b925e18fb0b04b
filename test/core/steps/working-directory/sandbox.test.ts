import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { markRunStart } from '../../../../src/core/filesystem/machine/run-start';
import { fromNative } from '../../../../src/core/filesystem/paths';
import { memoryFs } from '../../../../src/index';
import { has, needs } from '../../../support/capabilities';
import { files, scenarios, TEMPORARY } from '../../../support/run';
import { picture, read, sandbox, unprivileged, write } from '../../../support/sandbox';

const { passes, fails } = scenarios({ options: { commands: true } });
const prints = (code, text) => [
  `When I successfully run \`node -p "${code}"\``,
  `Then the stdout should contain exactly:\n${text}`,
];

describe('a working directory that is a copy', () => {
  const COPY = 'Given the working directory is a copy of "fixture"';
  const plain = scenarios();

  it('needs no option, and leaves the fixture as it was', async () => {
    write({ 'fixture-1/a/b.txt': 'one', 'fixture-1/.hidden': '', 'fixture-1/empty/': '' });
    const before = picture();
    await plain.passes(
      'Given the current directory is a copy of "fixture-<regexp:\\d/>"',
      'Then directory "." should be the same as "$TEST_DIR/fixture-1"',
      'When I append to "a/b.txt":\ntwo',
      () => expect([read('a/b.txt'), picture()]).to.deep.equal(['onetwo', before]),
    );
    expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
  });

  it('works in memory', () =>
    scenarios({ options: { defaultFilesystem: memoryFs } }).passes(
      'Given there is a file "fixture/a"',
      COPY,
      'Then there should be only these files:\n- a',
    ));

  it('says what is wrong with D', async () => {
    write({ 'fixture/a': '' });
    await fails('Given the working directory is a copy of "fixtur"', '"fixtur" does not exist');
    await fails('Given the working directory is a copy of "fixture/a"', 'is a file, not a directory');
    await fails([TEMPORARY, COPY], 'write "$TEST_DIR/fixture"');
    await fails(COPY.replace('Given', 'Then'), 'Then directory "." should be the same as "fixture"');
  });

  it('may be of the directory that holds the temporary ones', () =>
    passes(
      files({ [`${sandbox.tmp}/a`]: '' }),
      `Given the working directory is a copy of "${fromNative(sandbox.tmp)}"`,
      'Then there should be only these files:\n- a',
    ));

  needs('links').it('has links that lead into the copy, or to where they led', async () => {
    write({ 'fixture/d/own': 'own', 'shared/file': 'shared' });
    const links = {
      inside: './d/own',
      absolute: path.resolve('fixture/d/own'),
      'd/around': '../../fixture/d/own',
      'd/root': path.resolve('fixture'),
      out: '../shared',
      back: 'out/../fixture/d/new',
      up: '..',
      loop: '../fixture/loop',
    };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, `fixture/${name}`);
    const before = picture();
    await passes(
      COPY,
      () =>
        expect(Object.keys(links).map((name) => fs.readlinkSync(name))).to.deep.equal([
          ...['./d/own', 'd/own', 'own', '..'],
          ...[`${sandbox.project}/shared`, 'd/new', sandbox.project, links.loop],
        ]),
      "When I successfully run `node -e \"for (const name of ['absolute', 'd/around', 'back']) fs.appendFileSync(name, '!')\"`",
      () => expect([read('d/own'), picture()]).to.deep.equal(['own!!', before]),
      'When I append to "out/file":\n!',
      'And there is a file "up/fixture/added"',
      'And there is no file "up/fixture/d/own"',
      () => expect(read(`${sandbox.project}/shared/file`)).to.equal('shared!'),
    );
    expect(picture()).to.deep.equal(before);
  });

  unprivileged('is writable where the fixture is not', async () => {
    write({ 'fixture/d/a': '', 'fixture/run': '' });
    for (const name of ['fixture/run', 'fixture/d', 'fixture']) fs.chmodSync(name, 0o555);
    fs.chmodSync('fixture/d/a', 0o444);
    const before = picture();
    await plain.passes(COPY, () => {
      write({ 'd/a': 'changed', 'd/b': '', c: '' });
      expect(['.', 'd', 'd/a', 'run'].map((name) => fs.statSync(name).mode & 0o777)).to.deep.equal([
        0o700, 0o755, 0o644, 0o755,
      ]);
    });
    expect(picture()).to.deep.equal(before);
  });

  it('does not tie git to the repository of a worktree', () =>
    passes(
      files({ 'fixture/.git': `gitdir: ${sandbox.project}/.git\n`, 'fixture/sub/.git': 'gitdir: ../store\n' }),
      COPY,
      'Then there should be only these files:\n- sub:\n    - .git',
    ));
});

describe("the project's packages", () => {
  const PACKAGES = "Given the working directory is temporary with the project's packages";
  const withLinks = needs('links to directories');
  const exporting = (directory, text) => ({ [`${directory}/index.js`]: `module.exports = ${text}` });

  beforeEach(() => {
    const store = 'node_modules/.pnpm/linked@1/node_modules';
    write({
      'package.json': '{"name":"@me/tool","exports":{"import":"./lib.mjs","require":"./lib.cjs"}}',
      'lib.mjs': 'export default "self"',
      'lib.cjs': 'module.exports = "self"',
      'node_modules/.cache/old': '',
      ...exporting('node_modules/near', '"near"'),
      ...exporting('../node_modules/near', '"shadowed"'),
      ...exporting('../node_modules/hoisted', '"hoisted"'),
      ...exporting('node_modules/@me/one', '"one"'),
      ...exporting('../node_modules/@me/two', '"two"'),
      ...exporting(`${store}/linked`, 'require("inner")'),
      ...exporting(`${store}/inner`, '"inner"'),
    });
    if (has('links to directories')) fs.symlinkSync(path.resolve(store, 'linked'), 'node_modules/linked', 'junction');
  });
  const NAMES = "['near', 'hoisted', '@me/one', '@me/two', 'linked', '@me/tool']";
  const FOUND = 'near,hoisted,one,two,inner,self';

  withLinks.it('are required, from a directory with no entry', () =>
    passes(PACKAGES, ...prints(`${NAMES}.map((name) => require(name)) + fs.readdirSync('.')`, FOUND)),
  );

  withLinks.it('are imported, from a copy with a package.json of its own', () =>
    passes(
      files({
        'fixture/package.json': '{"name":"app","type":"module"}',
        'fixture/main.js': `console.log(String((await Promise.all(${NAMES}.map((name) => import(name)))).map((it) => it.default)))`,
      }),
      'Given the working directory is a copy of "fixture" with the project\'s packages',
      'When I successfully run `node main.js`',
      `Then the stdout should contain exactly "${FOUND}"`,
      'And there should be only these files:\n- main.js\n- package.json',
    ),
  );

  withLinks.it('are found where the run starts below the package', async () => {
    write({ 'e2e/': '' });
    process.chdir('e2e');
    markRunStart();
    await passes(PACKAGES, ...prints(`${NAMES}.map((name) => require(name)).join()`, FOUND));
  });

  withLinks.it('get no cache, and are not changed by a step or by clean-up', async () => {
    const before = picture(path.dirname(sandbox.project));
    await passes(
      PACKAGES,
      () => {
        const nearest = ['.', '..', '../..'].map((at) => `${at}/node_modules`).find((at) => fs.existsSync(at));
        write({ [`${nearest}/.cache/new`]: '', [`${nearest}/.vite/deps`]: '' });
        expect(picture(path.dirname(sandbox.project))).to.deep.equal(before);
      },
      'Given there is a file "../../node_modules/@me/tool/added"',
      'And there is no directory "../../../node_modules/near"',
      () =>
        expect([fs.existsSync(`${sandbox.project}/added`), fs.readdirSync('../../../node_modules')]).to.satisfy(
          ([added, names]) => added && !names.includes('near'),
        ),
    );
    expect(picture(path.dirname(sandbox.project))).to.deep.equal(before);
    expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
  });

  needs('links to directories', 'git').it('leave git no repository above', async () => {
    execFileSync('git', ['init', '-q', sandbox.root]);
    await passes(PACKAGES, 'When I run `git rev-parse --git-dir`', 'Then the exit status should be 128');
  });

  withLinks.it('are still found from a directory that is kept', async () => {
    const { warnings } = await scenarios({ options: { keep: 'always' } }).passes(PACKAGES, 'And there is a file "a"');
    const kept = /Kept the temporary directory (.*)/.exec(warnings)[1];
    expect(fs.readdirSync(kept)).to.deep.equal(['a']);
    expect(String(execFileSync(process.execPath, ['-p', 'require("near")'], { cwd: kept })).trim()).to.equal('near');
  });

  it('fail where a link is silently not made, and leave nothing', async () => {
    const { symlinkSync } = fs;
    fs.symlinkSync = () => {};
    try {
      await fails(PACKAGES, /Cannot make a (link|junction) to ".*node_modules"/, 'to a disk that has them');
    } finally {
      fs.symlinkSync = symlinkSync;
    }
    expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
  });

  it('need the disk', () =>
    scenarios({ options: { defaultFilesystem: memoryFs } }).fails(PACKAGES, 'the default filesystem is memory'));
});

describe('a temporary home', () => {
  const HOME = 'Given the home directory is temporary';
  const aruba = scenarios({ options: { aruba: true } });
  const setHome = (value) => `Given I set the environment variable "HOME" to "${fromNative(value)}"`;

  it('is named by the error for ~/', () => fails('Given there is a file "~/a"', HOME));

  it('is ~, apart from the working directory, with no option', async () => {
    await scenarios().passes(TEMPORARY, HOME, 'And there is a file "~/a"', (workspace) =>
      expect([workspace.resolve('~'), '.', sandbox.home].map((at) => fs.readdirSync(at))).to.deep.equal([
        ['a'],
        [],
        [],
      ]),
    );
    expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
  });

  it('is where commands keep their files, whatever the run inherited', async () => {
    const names = ['HOME', 'USERPROFILE', 'APPDATA', 'LOCALAPPDATA', 'XDG_RUNTIME_DIR'].concat(
      ['CONFIG', 'CACHE', 'DATA', 'STATE'].map((kind) => `XDG_${kind}_HOME`),
    );
    for (const name of [...names, 'npm_config_userconfig']) process.env[name] = sandbox.home;
    await passes(
      TEMPORARY,
      HOME,
      files({
        'tool.js': `for (const name of ${JSON.stringify(names)}) fs.cpSync('tool.js', path.join(process.env[name], name + '.txt'))`,
      }),
      ...prints("eval(fs.readFileSync('tool.js', 'utf8')), process.env.npm_config_userconfig", 'undefined'),
      `And there should be ${names.length} files matching "~/**"`,
      'And there should be a file "~/.config/XDG_CONFIG_HOME.txt"',
    );
    expect(fs.readdirSync(sandbox.home)).to.deep.equal([]);
  });

  it("follows HOME only with Aruba's meanings", async () => {
    const steps = [setHome('$CWD/other'), 'And there is a file "~/a"'];
    await aruba.passes(...steps, 'Then there should be a file "other/a"', HOME, 'Then there should be no file "~/a"');
    await passes(TEMPORARY, HOME, ...steps, 'Then there should be no file "other/a"');
    await fails([TEMPORARY, ...steps], 'the home directory is not temporary');
  });

  it("is not left through the run's XDG variables under Aruba", () => {
    process.env.XDG_CONFIG_HOME = sandbox.home;
    return aruba.passes(...prints('process.env.XDG_CONFIG_HOME', 'undefined'));
  });

  it('is the working directory once mocked', () =>
    aruba.passes(
      'Given a directory named "d"',
      'And I cd to "d"',
      'And a mocked home directory',
      'And I cd to ".."',
      'And an empty file named "~/a"',
      ...prints('fs.readdirSync(os.homedir()).join()', 'a'),
      'And the file "d/a" should exist',
    ));

  it('is undone where HOME leads into the project', async () => {
    await aruba.passes(setHome('$TEST_DIR/home'), 'And there is a file "~/a"', () =>
      expect(fs.readdirSync(`${sandbox.project}/home`)).to.deep.equal(['a']),
    );
    expect(fs.readdirSync(sandbox.project)).to.deep.equal([]);
  });

  const CREATE = 'And there is a file "~/home/a"';

  needs('links').it("never becomes the user's own through a link", async () => {
    for (const target of [sandbox.home, `${sandbox.home}/missing`])
      await aruba.fails([() => fs.symlinkSync(target, 'link'), setHome('$CWD/link'), CREATE], 'your own home');
  });

  it("never becomes the user's own", async () => {
    for (const home of [sandbox.home, `${sandbox.home}/below`, path.dirname(sandbox.home)])
      await aruba.fails([setHome(home), CREATE], 'your own home directory');
    await aruba.fails(
      [`Given I cd to "${fromNative(sandbox.home)}"`, 'And a mocked home directory', CREATE],
      'your own home',
    );
    await aruba.fails([setHome('relative'), CREATE], 'not an absolute path');
    await aruba.fails(['Given I unset the environment variable "HOME"', CREATE], 'has unset HOME');
    process.env.HOME = process.env.USERPROFILE = sandbox.root;
    await aruba.passes(setHome('$CWD'), CREATE, setHome('$TEST_DIR'), CREATE);
  });
});
