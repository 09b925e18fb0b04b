// `npm test` runs the examples as they are. Here each has its build broken, and must fail for that reason.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { needs, program } from '../support/capabilities';
import { STRACE } from '../support/commands';
import { CUCUMBER, link, start } from '../support/process';
import { read, REPOSITORY, sandbox, write } from '../support/sandbox';

const replace = (name, old, text) => () => write({ [name]: read(name).replace(old, text) });
const CONFIG = 'fixtures/app/vite.config.mjs';

/** A Vite plugin that changes the finished build. */
const afterBuild = (code) =>
  replace(
    CONFIG,
    'defineConfig({',
    `defineConfig({ plugins: [{ name: 'break', async closeBundle() { const fs = await import('node:fs'); ${code} } }],`,
  );
const inOutput = (ending, old, text) =>
  afterBuild(`const name = 'dist/' + fs.readdirSync('dist', { recursive: true }).find((one) => one.endsWith('${ending}'));
    fs.writeFileSync(name, fs.readFileSync(name, 'utf8').replace(${old}, '${text}'));`);

/** Makes each Node program of the scenario leave a file. */
const litters = (directory) => () =>
  write({
    'features/support/litter.mjs': `process.env.NODE_OPTIONS = '--require ./litter.cjs';`,
    'litter.cjs': `require('node:fs').writeFileSync(require('node:os').${directory}() + '/litter', '');`,
  });

const LIBRARY = 'fixtures/library';
const BREAKS = [
  [
    'vite',
    'build',
    'a page with an old hash',
    inOutput('.html', '/index-[^.]+/', 'index-old'),
    'does not contain "/assets/index-',
  ],
  [
    'vite',
    'build',
    'a page with a missing image',
    inOutput('.html', '/$/', '<img src="/logo.png">'),
    'there is no "dist/logo.png"',
  ],
  [
    'vite',
    'build',
    'a manifest with an old hash',
    inOutput('.json', '/index-[^.]+/', 'index-old'),
    '.file: "assets/index-old.js"',
  ],
  ['vite', 'build', 'a missing source map', inOutput('.js', '/URL=/', 'URL=maps/'), 'there is no "dist/assets/maps/'],
  ['vite', 'build', 'a missing source', inOutput('.map', '/src.main/', 'src/mian'), 'the nearest is "src/main.js"'],
  [
    'vite',
    'build',
    'a large script',
    afterBuild("fs.writeFileSync('dist/big.js', 'gherkin' + [...Array(200)].map(Math.random));"),
    'expected at most 1,000 bytes',
  ],
  [
    'vite',
    'dev-server',
    'a server with a stale cache',
    replace(
      CONFIG,
      'defineConfig({',
      "defineConfig({ plugins: [{ name: 'stale', transform: (code) => code.replace('cornichon', 'pickle') }],",
    ),
    'does not contain "cornichon"',
  ],
  [
    'npm-pack',
    'library',
    'types that are left out',
    replace(`${LIBRARY}/package.json`, '"lib"', '"lib/**/*.js"'),
    '$.types: "lib/index.d.ts": there is no',
  ],
  [
    'npm-pack',
    'library',
    'an executable module',
    () => fs.chmodSync(`${LIBRARY}/lib/index.js`, 0o755),
    'permission is 0755, expected 0644',
  ],
  [
    'tsc-incremental',
    'cache',
    'no cache',
    replace('fixtures/project/tsconfig.json', /"incremental[^]*?info",/, ''),
    'add.js   written with the same bytes',
  ],
  ['prettier', 'litter', 'litter at home', litters('homedir'), /HOME" should be empty[^]*litter/],
  ['prettier', 'litter', 'litter in the temp directory', litters('tmpdir'), /DIR" should be empty[^]*litter/],
  [
    'kills',
    'atomic',
    'a plain save',
    replace('fixtures/cfg.mjs', "writeFile from 'write-file-atomic'", "{ writeFile } from 'node:fs/promises'"),
    'killed in writeFile("config.json"), point 2 of 4',
  ],
  [
    'kills',
    'prettier',
    'a formatter that writes in place',
    () => {},
    /killed in writeFile\("main.js"\), point 2 of 4, with 0 of 13 bytes written[^]*now: +empty/,
  ],
  [
    'tracing',
    'esbuild',
    'an import of a draft',
    replace('features/esbuild.feature', "console.log('used')", "import './drafts/unused.js'"),
    '"src/drafts/unused.js" was read by esbuild',
  ],
  [
    'tracing',
    'esbuild',
    'a file beside the outdir',
    replace('features/esbuild.feature', '--bundle', '--bundle --metafile=meta.json'),
    /meta.json: written by esbuild/,
  ],
];
const TOOLS = {
  vite: ['vite', 'vite'],
  'tsc-incremental': ['typescript', 'tsc'],
  prettier: ['prettier', 'prettier'],
  kills: ['prettier', 'prettier'],
  tracing: ['esbuild', 'esbuild'],
};

function install(name, command) {
  link('fastest-levenshtein', 'write-file-atomic', ...(name ? [name] : []));
  if (!name) return;
  const { bin } = JSON.parse(read(`${REPOSITORY}/node_modules/${name}/package.json`));
  fs.mkdirSync(path.join(sandbox.root, 'node_modules/.bin'));
  fs.symlinkSync(`../${name}/${bin[command] ?? bin}`, path.join(sandbox.root, 'node_modules/.bin', command));
}

needs('links', 'links to directories', 'modes', program('npm', '--version')).describe('an example', () => {
  for (const [example, feature, what, sabotage, phrase] of BREAKS)
    needs(...(example === 'tracing' ? [STRACE] : [])).it(`fails for ${what}`, async () => {
      fs.cpSync(`${REPOSITORY}/examples/${example}`, '.', { recursive: true });
      write({ 'package.json': '{ "name": "example" }' });
      install(...(TOOLS[example] ?? []));
      sabotage();
      const { status, output } = await start([CUCUMBER, `features/${feature}.feature`]).ended;
      expect(output)[typeof phrase === 'string' ? 'include' : 'match'](phrase, output);
      expect(status).to.equal(1);
    });
});
