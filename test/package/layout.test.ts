import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { block, runWithSupport } from '../support/foreign-run';
import { link } from '../support/process';
import { read, REPOSITORY, write } from '../support/sandbox';

const SOURCE = path.join(REPOSITORY, 'src');
const FILES = fs
  .readdirSync(SOURCE, { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => path.join(SOURCE, name));

const importsOf = (file) =>
  [...read(file).matchAll(/ from '(\.[^']*)'/g)]
    .map(([, specifier]) => path.resolve(path.dirname(file), specifier))
    .map((at) => [`${at}.ts`, path.join(at, 'index.ts')].find((candidate) => FILES.includes(candidate)));

describe('the source', () => {
  it('has no circle of imports, types included', () => {
    const done = new Set();
    const visit = (file, way) => {
      expect(way, `a circle through ${file}`).not.to.include(file);
      if (!done.has(file)) for (const next of importsOf(file)) visit(next, [...way, file]);
      done.add(file);
    };
    for (const file of FILES) visit(file, []);
    expect(done.size).to.equal(FILES.length);
  });

  it('asks a filesystem what it can do, and never whether it is the disk', () => {
    expect(FILES.filter((file) => /[=!]== disk\b/.test(read(file)))).to.deep.equal([]);
  });

  it('has a core that uses the disk backend only where a disk is chosen, restored or displaced from', () => {
    const isBelow = (folder) => (file) => file.startsWith(path.join(SOURCE, folder, path.sep));
    const users = FILES.filter((file) => isBelow('core')(file) && !isBelow('core/filesystem')(file))
      .filter((file) => importsOf(file).some(isBelow('core/filesystem/disk')))
      .map((file) => path.relative(SOURCE, file).replaceAll(path.sep, '/'));
    expect(users).to.have.members(['core/runners/options.ts', 'core/undo/displacer.ts', 'core/undo/restore.ts']);
  });

  it('has a core in which the linter refuses every way to reach an add-on', async () => {
    const linter = new ESLint({ cwd: REPOSITORY, overrideConfig: typescript.configs.disableTypeChecked });
    for (const [file, code] of [
      ['core/addon.ts', "export { catalog } from '../addons';"],
      ['core/steps/step.ts', "export type { Session } from '../../addons/commands/session';"],
      ['core/util/lazy.ts', "require('../../addons/http/serve');"],
    ]) {
      const [{ messages }] = await linter.lintText(code, { filePath: path.join(SOURCE, file) });
      expect(messages.map(({ message }) => message).join(), code).to.include('The core knows no add-on');
    }
  });
});

describe('a run', () => {
  /** By name, the size of each file of the package that it loads. */
  async function loadedBy(steps) {
    link();
    const support = `new (require('cucumber-fs').FsManager)({ commands: true }).register();
      process.on('exit', () => require('node:fs').writeFileSync('loaded.json', JSON.stringify(Object.keys(require.cache))));`;
    expect(
      (await runWithSupport(support, { S: ['Given the working directory is temporary', ...steps] })).status,
    ).to.equal(0);
    const ours = JSON.parse(read('loaded.json')).filter((file) => file.startsWith(path.join(REPOSITORY, 'dist')));
    return Object.fromEntries(ours.map((file) => [path.basename(file, '.js'), fs.statSync(file).size]));
  }

  it('that only uses files loads no add-on but its sentences, and at most 680 kB of this package', async () => {
    const loaded = await loadedBy([
      'And the home directory is temporary',
      'And there are these files:',
      ...block('- a.json: "[1]"'),
      'And I copy "a.json" to "$TEST_DIR/copy"',
      'Then there should be only these files:',
      ...block('- <regexp:.+/>.json'),
      'And no file matching "**" should contain "2"',
    ]);
    const OF_THE_CORE = /^(index|bundle|exports|finding|core-.*|command-sentences)$/;
    expect(Object.keys(loaded).filter((name) => !OF_THE_CORE.test(name))).to.deep.equal([]);
    expect(Object.values(loaded).reduce((sum, size) => sum + size)).to.be.at.most(680_000);
  });

  it('that creates and checks a tree loads at most 550 kB', async () => {
    const loaded = await loadedBy([
      'And there are these files:',
      ...block('- a: b'),
      'Then there should be only these files:',
      ...block('- a: <regexp:.+/>'),
    ]);
    expect(loaded).to.have.all.keys('index', 'bundle', 'exports', 'command-sentences');
    expect(Object.values(loaded).reduce((sum, size) => sum + size)).to.be.at.most(550_000);
  });

  it('loads an add-on when a step needs it', async () => {
    write({ 'a.gz': gzipSync('a') });
    const loaded = await loadedBy(['And I open the archive "$TEST_DIR/a.gz" as "a" fs']);
    expect(loaded).to.include.keys('archives').and.not.include.any.keys('command-runs', 'remote', 'memory');
  });
});
