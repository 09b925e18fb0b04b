// Each warning is held against a real fresh clone: that fails, and passes once the advice is followed.
import { execFileSync, execSync } from 'node:child_process';
import fs from 'node:fs';
import { expect } from 'chai';
import { markRunStart } from '../../../src/core/filesystem/machine/run-start';
import { needs } from '../../support/capabilities';
import { files, inTemporary, run, TEMPORARY } from '../../support/run';
import { read, REPOSITORY, sandbox, write } from '../../support/sandbox';

const MATCHES = 'Then directory "out" should match the snapshot "snapshots/out"';
const git = (...args) =>
  execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args], { stdio: 'pipe' });

async function update(steps) {
  process.env.CUCUMBER_FS_UPDATE = '1';
  const { warnings } = await inTemporary.passes(...steps, MATCHES).finally(() => delete process.env.CUCUMBER_FS_UPDATE);
  return /cucumber-fs: Warning: The snapshot[^]*/.exec(warnings)?.[0] ?? '';
}

function enter(directory) {
  process.chdir(directory);
  markRunStart();
}

async function passesInClone(steps) {
  git('add', '--all');
  git('commit', '--allow-empty', '-m', 'Snapshot');
  const clone = fs.mkdtempSync(`${sandbox.root}/clone-`);
  git('clone', '.', clone);
  enter(clone);
  const { message } = await run([TEMPORARY, ...steps, MATCHES]).finally(() => enter(sandbox.project));
  return message === '';
}

/** Does as the warning says, and gives the steps that it says to add. */
async function follow(warning, steps) {
  for (const [, path] of warning.matchAll(/^ {4}(\S*\/\.git)$/gm)) fs.rmSync(path, { recursive: true });
  const [, file, line] = /Add this line to (.*):\n +(.*)/.exec(warning) ?? [];
  if (file) fs.appendFileSync(file, `${line}\n`);
  const all = [...(warning.match(/Given I .*/g) ?? []), ...steps];
  await update(all);
  for (const [command] of warning.matchAll(/^ {4}git .*/gm)) execSync(command, { stdio: 'pipe' });
  return all;
}

const rules = (name, text) => () => write({ [name]: text });
const setting = (name, value) => () => git('config', '--global', name, value);
const executable = 'Given file "out/a" permission is 0755';
const repository = (at) => () => [git('init', at), git('-C', at, 'add', '.'), git('-C', at, 'commit', '-m', 'First')];
const CRLF = files({ 'out/a': 'a\r\n' });
const LF = files({ 'out/a': 'a\n' });

/** What the project has, the steps that build, and what the warning says. */
const LOSSES = {
  'a generated .gitignore': [
    () => {},
    [files({ 'out/.gitignore': '.env\n', 'out/.env': '' })],
    'snapshots/out/.env   (snapshots/out/.gitignore:1: .env)',
  ],
  'an outer .gitignore, and odd names': [
    rules('.gitignore', 'dist\n'),
    [files({ "out/dist/it's $A [b] é": '', 'out/b': '' })],
    '(.gitignore:1: dist)',
  ],
  'an ignored snapshot of many files': [
    rules('.git/info/exclude', 'out/\n'),
    [files(Object.fromEntries([...'abcdefghijkl'].map((name) => [`out/${name}`, ''])))],
    'and 2 others',
  ],
  'a repository': [() => {}, [LF, repository('out')], 'snapshots/out/.git'],
  'a repository further down': [() => {}, [files({ 'out/d/a': '' }), repository('out/d')], 'snapshots/out/d/.git'],
  'a .git file': [() => {}, [files({ 'out/.git': 'x', 'out/a': '' })], 'nothing named .git'],
  'CRLF under text=auto': [rules('.gitattributes', '* text=auto\n'), [CRLF], 'snapshots/out/a   (line endings)'],
  'LF under eol=crlf': [rules('.gitattributes', '* eol=crlf\n'), [LF], 'line endings'],
  'CRLF under autocrlf=input': [setting('core.autocrlf', 'input'), [CRLF], 'line endings'],
  'LF under autocrlf=true': [setting('core.autocrlf', 'true'), [LF], 'line endings'],
  'binary taken for text': [rules('.gitattributes', '* text\n'), [files({ 'out/a': '\0\r\n' })], 'line endings'],
  'a generated .gitattributes': [() => {}, [CRLF, files({ 'out/.gitattributes': '* text=auto\n' })], 'overrides yours'],
  ident: [rules('.gitattributes', '* ident\n'), [files({ 'out/a': '$Id$' })], '($Id$)'],
  'an executable bit': [() => git('config', 'core.fileMode', 'false'), [LF, executable], 'executable bit'],
};

const ATTRIBUTES = read(`${REPOSITORY}/docs/how-to/snapshots.md`)
  .match(/(?<=^ {4})\S+ -text.*/gm)
  .join('\n');

const KEPT = {
  'line endings under the rules of the docs': [
    () => [setting('core.autocrlf', 'true')(), write({ '.gitattributes': `* text=auto\n${ATTRIBUTES}` })],
    [LF, files({ 'out/b': 'b\r\n' })],
  ],
  'plain files and empty directories': [() => {}, [CRLF, executable, files({ 'out/empty/': '' })]],
  'a rule that is taken back': [rules('.gitignore', 'a\n!a\n'), [LF]],
  'what the scenario ignores': [() => {}, ['Given I ignore files matching ".git"', LF, repository('out')]],
  'LF and binary under text=auto': [rules('.gitattributes', '* text=auto\n'), [LF, files({ 'out/b': '\0\r\n' })]],
  'CRLF under eol=crlf': [rules('.gitattributes', '* eol=crlf\n'), [CRLF]],
  'line endings that do not count': [rules('.gitattributes', '* text\n'), ['Given I ignore line endings', CRLF]],
};

/** The advice is a command for sh, and some rows make an executable. */
const capabilitiesFor = (steps) => ['sh', ...(steps.includes(executable) ? ['modes'] : [])];

needs('git').describe('a snapshot in git', () => {
  beforeEach(() => git('init'));

  for (const [name, [prepare, steps, phrase]] of Object.entries(LOSSES)) {
    needs(...capabilitiesFor(steps)).it(`warns of ${name}`, async () => {
      prepare();
      expect(await update(steps)).to.include(phrase);
      expect(await passesInClone(steps)).to.equal(false);
      const mended = await follow(await update(steps), steps);
      expect(await passesInClone(mended)).to.equal(true);
      expect(await update(mended)).to.equal('');
    });
  }

  for (const [name, [prepare, steps]] of Object.entries(KEPT)) {
    needs(...capabilitiesFor(steps)).it(`says nothing of ${name}`, async () => {
      prepare();
      expect(await update(steps)).to.equal('');
      expect(await passesInClone(steps)).to.equal(true);
    });
  }

  it('warns where it has no file', async () => {
    const steps = [files({ 'out/empty/': '' })];
    const [advice] = /Then there .*/.exec(await update(steps));
    expect(await passesInClone(steps)).to.equal(false);
    await inTemporary.passes(...steps, advice.replace('DIRECTORY', 'out'));
  });

  needs('sh').it('warns of a name whose letter case git would keep', async () => {
    git('config', 'core.ignoreCase', 'true');
    await update([LF]);
    git('add', '.');
    const steps = [files({ 'out/A': 'a\n' })];
    const warning = await update(steps);
    expect(warning).to.include('old letter case');
    expect(await passesInClone(await follow(warning, steps))).to.equal(true);
  });

  it('says nothing without git, without a repository, or without an update', async () => {
    const steps = [files({ 'out/.gitignore': '*' })];
    expect(await update(steps)).to.include('Git ignores');
    expect((await inTemporary.passes(...steps, MATCHES)).warnings).to.equal('');
    const { PATH } = process.env;
    process.env.PATH = sandbox.home;
    expect(await update(steps)).to.equal('');
    process.env.PATH = PATH;
    fs.rmSync('.git', { recursive: true });
    expect(await update(steps)).to.equal('');
  });
});
