import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { generatedFiles } from '../../scripts/generated';
import { services } from '../../src/addons/services';
import { configure } from '../../src/core/runners/options';
import { openStandalone } from '../../src/core/runners/standalone';
import { Catalog } from '../../src/core/steps/catalog';
import { inMiB, limits } from '../../src/core/util/limits';
import * as api from '../../src/index';
import { capability, needs, program } from '../support/capabilities';
import { STRACE, TERMINAL } from '../support/commands';
import { blocksOf, REMOTE_STORES, scriptsOf } from '../support/docs';
import { CUCUMBER, link, node, start } from '../support/process';
import { startS3 } from '../support/s3';
import { read, REPOSITORY, sandbox, write } from '../support/sandbox';
import { onServer } from '../support/server-disk';
import { startSftp } from '../support/sftp';

const PAGES = [
  'README.md',
  ...fs
    .readdirSync(`${REPOSITORY}/docs`, { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name.replaceAll(path.sep, '/')}`),
];
const ARCHITECTURE = 'docs/architecture.md';
const GUIDE = 'docs/guide.md';
const GENERATOR = 'docs/how-to/test-a-generator.md';
const TOOLS = { [GUIDE]: 'vite', [GENERATOR]: 'create-vite' };
const succeeds = (name, code) =>
  capability(name, () => spawnSync(process.execPath, ['-e', code], { cwd: REPOSITORY }).status === 0);
const FETCH = succeeds(
  'fetch',
  "const server = http.createServer((_, response) => response.end()).listen(0, '127.0.0.1', () => fetch(`http://127.0.0.1:${server.address().port}`).then(() => process.exit()))",
);
const ESBUILD = succeeds('esbuild', "require('esbuild').transformSync('')");
const NEEDS = {
  'README.md': [program('npm', '--version')],
  'docs/how-to/downloads.md': [FETCH],
  [GENERATOR]: ['links'],
  [GUIDE]: ['modes', 'links', 'links to directories'],
  'docs/how-to/archives.md': [program('tar', '--version')],
  'docs/how-to/trace-a-command.md': [STRACE],
  'docs/how-to/prompts.md': [TERMINAL],
  'docs/how-to/test-a-cli.md': ['sh'],
  'docs/reference/commands.md': ['links to directories'],
  'docs/reference/trees.md': ['links', 'modes'],
};
const textOf = (page) => read(`${REPOSITORY}/${page}`);

const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

const linksOf = (page) =>
  [...textOf(page).matchAll(/\]\((?!https:)([^)#\s]*)(?:#([^)]+))?\)/g)].map(([link, file, anchor]) => ({
    link,
    anchor,
    target: file ? path.posix.join(path.posix.dirname(page), file) : page,
  }));

async function withServers(use) {
  const [s3, sftp] = [await startS3(), await startSftp()];
  Object.assign(process.env, {
    S3_ENDPOINT: `http://127.0.0.1:${s3.port}`,
    S3_KEY: 'S3RVER',
    S3_SECRET: 'S3RVER',
    AWS_DEFAULTS_MODE: 'standard',
  });
  Object.assign(process.env, {
    SFTP_PORT: sftp.connection.port,
    SFTP_PASSWORD: sftp.connection.password,
    SFTP_HOST_KEY: sftp.publicKey,
    SFTP_ROOT: onServer(sandbox.home),
  });
  await use().finally(() => Promise.all([s3.stop(), sftp.stop()]));
}

/** As npm would, so that a command finds the package's program by its name. */
function installTool(name) {
  link(name);
  const bin = path.join(sandbox.root, 'node_modules/.bin');
  fs.mkdirSync(bin);
  fs.symlinkSync(`../${name}/${JSON.parse(textOf(`node_modules/${name}/package.json`)).bin[name]}`, `${bin}/${name}`);
  write({ 'package.json': '{ "name": "shop" }' });
}

/** A page with no support file of its own gets the guide's where it runs commands, and else the one-line form. */
const supportFor = (features) =>
  features.some(({ code }) => /I (successfully )?run /.test(code))
    ? scriptsOf(GUIDE)['features/support/fs.mjs']
    : "import 'cucumber-fs/register';";

async function writeSnapshots(examples) {
  const features = examples.flatMap(({ code }, i) =>
    code.includes('# the first run needs CUCUMBER_FS_UPDATE=1') ? [`features/${i}.feature`] : [],
  );
  if (features.length === 0) return;
  const env = { ...process.env, CUCUMBER_FS_UPDATE: '1' };
  const { status, output } = await start([CUCUMBER, ...features], { env }).ended;
  expect(status, output).to.equal(0);
}

async function runFeatures(blocks) {
  const background = blocks.find(({ code }) => code.startsWith('Background:'));
  const examples = blocks.filter((block) => block !== background);
  examples.forEach(({ code }, i) =>
    write({
      [`features/${i}.feature`]: code.startsWith('Feature:')
        ? code
        : `Feature: F\n${background?.code ?? ''}Scenario: S\n${code}`,
    }),
  );
  await writeSnapshots(examples);
  const env = { ...process.env, CUCUMBER_FS_FAIL_ON_WARNING: '1' };
  const { output } = await start([CUCUMBER, '--format', 'json:../report.json'], { env }).ended;
  const features = JSON.parse(read('../report.json'));
  expect(features, output).to.have.length(examples.length);
  for (const { uri, elements } of features) {
    const { failure } = examples[parseInt(path.basename(uri), 10)];
    const problems = elements.flatMap(({ steps }) => steps).filter(({ result }) => result.status !== 'passed');
    expect(problems, output).to.have.length(failure ? 1 : 0);
    if (failure) expect(problems[0].result.error_message).to.include(failure.trim());
  }
}

describe('the docs', () => {
  // The step reference's examples are run in every-sentence.test.ts, and the other runners' in test/packed.
  for (const page of PAGES.filter(
    (name) => !['docs/steps.md', ARCHITECTURE].includes(name) && blocksOf(name).length > 0,
  )) {
    needs(...(NEEDS[page] ?? [])).it(`${page}: the examples run`, async () => {
      if (TOOLS[page]) installTool(TOOLS[page]);
      else link('chai', '@aws-sdk/client-s3');
      process.env.npm_config_update_notifier = 'false';
      const blocks = blocksOf(page);
      expect(
        blocks.filter(({ language, file }) => !file && !['gherkin', 'sh', 'json'].includes(language)),
      ).to.deep.equal([]);
      const features = blocks.filter(({ language }) => language === 'gherkin');
      write({ 'features/support/fs.mjs': supportFor(features), ...scriptsOf(page) });
      if (features.length > 0)
        await (page === REMOTE_STORES ? withServers(() => runFeatures(features)) : runFeatures(features));
      if (fs.existsSync('test'))
        expect((await node(require.resolve('mocha/bin/mocha.js'))).output)
          .to.match(/[1-9]\d* passing/)
          .and.not.include('failing');
    });
  }

  needs(ESBUILD).it(`${ARCHITECTURE}: the add-on works, and the paths that it names exist`, async () => {
    const core = JSON.stringify(path.join(REPOSITORY, 'src/core/')).slice(1, -1);
    for (const [name, code] of Object.entries(scriptsOf(ARCHITECTURE)))
      write({ [name]: code.replaceAll('../../core/', core) });
    const { lines } = require(path.resolve('src/addons/lines/index.ts'));
    await using workspace = openStandalone(configure({}, new Catalog([lines], new Set()), services));
    write({ 'notes.txt': 'hello' });
    await workspace.step(lines.topics()[0].steps[0].example);
    const error = await workspace.step('within 0 seconds, file "notes.<regexp:.+/>" should have 2 lines').catch(String);
    expect(error).to.include('"notes.txt" has 1 line, expected 2');

    const named = textOf(ARCHITECTURE).match(/(?<=`)(?:src|test|scripts|core|addons)\/[\w./-]*(?=`)/g);
    const exists = (name) => ['', 'src'].some((root) => fs.existsSync(path.join(REPOSITORY, root, name)));
    expect(named.filter((name) => !exists(name))).to.deep.equal([]);
  });

  it('are not stale where they are generated; run "npm run generate"', () => {
    for (const [name, text] of Object.entries(generatedFiles())) expect(textOf(name), name).to.equal(text);
  });

  it('name every export, and only scripts that exist', () => {
    const all = PAGES.map(textOf).join('\n');
    expect(Object.keys(api).filter((name) => !new RegExp(`\\b${name}\\b`).test(all))).to.deep.equal([]);
    expect(JSON.parse(textOf('package.json')).scripts).to.include.keys([
      ...new Set([...all.matchAll(/npm run ([\w:]+)/g)].map(([, name]) => name)),
    ]);
  });

  it('name the tarball of this version', () => {
    const named = textOf('README.md').match(/cucumber-fs-[\d.]+tgz/g);
    expect([...new Set(named)]).to.deep.equal([`cucumber-fs-${JSON.parse(textOf('package.json')).version}.tgz`]);
  });

  it('state each limit as it is', () => {
    const table = textOf('docs/safety.md').split('## Limits')[1];
    const stated = [...table.matchAll(/^\|[^|]*\|(.*)\|$/gm)].flatMap(
      ([, cell]) => cell.match(/\d[\d,]*\d(?: MiB)?|\d MiB/g) ?? [],
    );
    expect(stated).to.have.members(
      Object.entries(limits).map(([name, value]) =>
        name.endsWith('Bytes') ? inMiB(value) : value.toLocaleString('en-US'),
      ),
    );
  });

  it('are each listed in the README', () => {
    const listed = linksOf('README.md').map(({ target }) => target);
    expect(PAGES.slice(1).filter((page) => !listed.includes(page))).to.deep.equal([]);
  });

  // The package has these pages and no other file that a link could lead to.
  it('link only to pages and headings that exist in the package', () => {
    const broken = PAGES.flatMap((page) =>
      linksOf(page)
        .filter(({ target, anchor }) => !PAGES.includes(target) || (anchor && !anchorsOf(target).includes(anchor)))
        .map(({ link }) => `${page}: ${link}`),
    );
    expect(broken).to.deep.equal([]);
  });

  it('name only examples that are in the repository', () => {
    const named = PAGES.flatMap((page) => textOf(page).match(/(?<=`)examples\/[\w-]+/g) ?? []);
    expect(named.filter((name) => !fs.existsSync(`${REPOSITORY}/${name}`))).to.deep.equal([]);
  });
});
