// `node --require` this to load the checkout's TypeScript. esbuild compiles each text once, and the result is kept.
// Run as a program, it compiles all that is not kept yet.
const { execFileSync } = require('node:child_process');
const { createHash } = require('node:crypto');
// Taken now, since tests replace them.
const { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const path = require('node:path');

const ROOT = path.join(__dirname, '..');
const CACHE = path.join(ROOT, 'node_modules/.cache/typescript');
const FOLDERS = ['src', 'test', 'scripts'];
const OPTIONS = {
  loader: 'ts',
  format: 'cjs',
  target: 'node20.19',
  sourcemap: 'inline',
  sourcesContent: false,
  tsconfigRaw: { compilerOptions: { alwaysStrict: true, useDefineForClassFields: true } },
};
const SETTINGS = JSON.stringify([require('esbuild/package.json').version, OPTIONS]);
const environment = { ...process.env };

/** The key holds no directory, so that Node under Wine, which has no esbuild, finds what was compiled outside. */
function entryOf(file) {
  const [name, text] = [path.basename(file), readFileSync(file, 'utf8')];
  const key = createHash('sha256').update(`${SETTINGS}\0${name}\0${text}`).digest('hex');
  return { file, name, text, kept: path.join(CACHE, `${key}.js`) };
}

async function compile({ file, name, text, kept }) {
  try {
    const { code } = await require('esbuild').transform(text, { ...OPTIONS, sourcefile: name });
    // Another process may be reading it.
    writeFileSync(`${kept}.${process.pid}`, code);
    renameSync(`${kept}.${process.pid}`, kept);
  } catch (error) {
    // A broken file troubles only those who load it.
    console.error(`${file}: ${error.message}`);
  }
}

function sourcesIn(directory) {
  return readdirSync(directory, { withFileTypes: true }).flatMap((entry) => {
    const at = path.join(directory, entry.name);
    if (entry.isDirectory()) return entry.name === 'node_modules' ? [] : sourcesIn(at);
    return at.endsWith('.ts') ? [at] : [];
  });
}

/** esbuild exports through getters, which cost time at each call, and which a test cannot replace. */
function withPlainFunctions(exported) {
  if (!exported.__esModule) return exported;
  const properties = Object.getOwnPropertyDescriptors(exported);
  for (const [name, value] of Object.entries(exported))
    if (typeof value === 'function') properties[name] = { value, enumerable: true, writable: true, configurable: true };
  return Object.defineProperties({}, properties);
}

if (require.main === module) {
  mkdirSync(CACHE, { recursive: true });
  const files = [...process.argv.slice(2), ...FOLDERS.flatMap((folder) => sourcesIn(path.join(ROOT, folder)))];
  for (const entry of files.map(entryOf)) if (!existsSync(entry.kept)) compile(entry);
} else {
  process.setSourceMapsEnabled(true);
  require.extensions['.ts'] = (loading, file) => {
    const { kept } = entryOf(file);
    if (!existsSync(kept)) {
      // In a process of its own, so that esbuild's thread and child are never among what a test sees.
      execFileSync(process.execPath, [__filename, file], { cwd: ROOT, env: environment, stdio: 'inherit' });
      if (!existsSync(kept)) throw new Error(`${file} could not be compiled`);
    }
    loading._compile(readFileSync(kept, 'utf8'), file);
    loading.exports = withPlainFunctions(loading.exports);
  };
}
