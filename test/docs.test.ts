import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { generatedFiles } from '../scripts/generated';
import { inMiB, limits } from '../src/core/util/limits';
import * as api from '../src/index';
import { needs } from './support/capabilities';
import { TERMINAL } from './support/commands';
import { blocksOf, scriptsOf } from './support/docs';
import { CUCUMBER, link, node } from './support/process';
import { startS3 } from './support/s3';
import { read, REPOSITORY, sandbox, write } from './support/sandbox';
import { onServer } from './support/server-disk';
import { startSftp } from './support/sftp';

const PAGES = ['README.md', ...fs.readdirSync(`${REPOSITORY}/docs`).map((name) => `docs/${name}`)];
const NEEDS = {
  'README.md': ['modes'],
  'docs/commands.md': [TERMINAL, 'sh', 'links to directories'],
  'docs/trees.md': ['links', 'modes'],
};
const textOf = (page) => read(`${REPOSITORY}/${page}`);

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
  const { output } = await node(CUCUMBER, '--format', 'json:../report.json');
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
  for (const page of PAGES.filter((name) => name !== 'docs/steps.md' && blocksOf(name).length > 0)) {
    needs(...(NEEDS[page] ?? [])).it(`${page}: the examples run`, async () => {
      link('chai', '@aws-sdk/client-s3');
      process.env.npm_config_update_notifier = 'false';
      const blocks = blocksOf(page);
      expect(
        blocks.filter(({ language, file }) => !file && !['gherkin', 'sh', 'json'].includes(language)),
      ).to.deep.equal([]);
      write({ 'features/support/fs.mjs': "import 'cucumber-fs/register';", ...scriptsOf(page) });
      const features = blocks.filter(({ language }) => language === 'gherkin');
      if (features.length > 0)
        await (page.endsWith('filesystems.md') ? withServers(() => runFeatures(features)) : runFeatures(features));
      if (fs.existsSync('test'))
        expect((await node(require.resolve('mocha/bin/mocha.js'))).output)
          .to.match(/[1-9]\d* passing/)
          .and.not.include('failing');
    });
  }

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

  it('link to what exists', () => {
    const anchorsOf = (file) =>
      [...read(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    for (const page of PAGES) {
      for (const [link, file, anchor] of textOf(page).matchAll(/\]\((?!https:)([^)#\s]*)(?:#([^)]+))?\)/g)) {
        const target = path.resolve(REPOSITORY, file ? path.join(path.dirname(page), file) : page);
        expect(fs.existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)), `${page}: ${link}`).to.equal(
          true,
        );
      }
    }
  });
});
