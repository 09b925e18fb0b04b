// Ships the WebAssembly of the xz and zstd decoders, so that users need not install the packages that embed it.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { transformSync } from 'esbuild';

const require = createRequire(import.meta.url);
const read = (file) => readFileSync(file, 'utf8');

function titleOf(name) {
  const { version, license } = JSON.parse(read(`node_modules/${name}/package.json`));
  return `${name} ${version} (${license})`;
}

function licences() {
  // xz-decompress has no licence file. Its banner names the authors, and the MIT terms are the same everywhere.
  const [banner] = /^\/\*![^]*?\*\//.exec(read(require.resolve('xz-decompress')));
  const [mitTerms] = /Permission is hereby granted[^]*?SOFTWARE\.\n/.exec(read('node_modules/zstddec/LICENSE'));
  return [
    `${titleOf('xz-decompress')}\n\n${banner}\n\n${mitTerms}`,
    `${titleOf('zstddec')}\n\n${read('node_modules/zstddec/LICENSE')}`,
  ].join(`\n${'-'.repeat(80)}\n`);
}

export function buildWasm() {
  const { code } = transformSync(read('src/addons/archives/codecs/wasm-binaries.ts'), { loader: 'ts', format: 'cjs' });
  const binaries = {};
  new Function('module', 'require', code)(binaries, require);
  writeFileSync(
    'dist/chunks/wasm-binaries.js',
    `// The licences are in ../wasm.licences.txt.\nmodule.exports = ${JSON.stringify(binaries.exports)};\n`,
  );
  writeFileSync('dist/wasm.licences.txt', licences());
}
