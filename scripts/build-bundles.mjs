// Bundles src/ as CommonJS: dist/bundle.js with what nearly every run needs, and chunks with the rest.
// A bundle loads several times faster than its files. esbuild splits only ES modules, so the chunks are joined here.
import { writeFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { build } from 'esbuild';

const MAIN = 'bundle';
const SETTINGS = {
  write: false,
  bundle: true,
  packages: 'external',
  alias: { memfs: './memfs.js' },
  external: ['./memfs.js', './wasm-binaries', './preload-code'],
  platform: 'node',
  target: 'node20.19',
  format: 'cjs',
};

const json = JSON.stringify;

/** By source file, the names that it exports. */
async function exportsOf(files) {
  const { metafile } = await build({ ...SETTINGS, entryPoints: files, format: 'esm', outdir: '.', metafile: true });
  return new Map(Object.values(metafile.outputs).map(({ entryPoint, exports }) => [entryPoint, exports]));
}

/** Chunks may need each other, so their files run only when asked for. */
const exposedOnUse = (file) => `exposed[${json(file)}] = () => require(${json(`./${file}`)});`;

/** The main bundle runs whole. Its exports are plain values, since defining a getter for each takes a millisecond. */
const exposedAtOnce = (names) => (file, i) =>
  `import * as file${i} from ${json(`./${file}`)};
  exposed[${json(file)}] = () => ({ ${names.get(file).map((name) => `${name}: file${i}.${name}`)} });`;

const exporting = (files, line = exposedOnUse) => ({ contents: files.map(line).join('\n'), resolveDir: '.' });

/** By source file, the other source files that it imports or requires. */
async function importGraph(entries) {
  const { metafile } = await build({ ...SETTINGS, stdin: exporting(entries), metafile: true });
  const sources = Object.entries(metafile.inputs).filter(([file]) => file.startsWith('src/'));
  return new Map(sources.map(([file, { imports }]) => [file, imports.filter(({ external }) => !external)]));
}

/** A folder of the core, an add-on, or an entry point. */
const FOLDER = /^src\/(?:addons\/)?(core\/\w+\/[\w-]+(?=\/)|[\w-]+)/;

/**
 * Each of the `jobs`, in turn, takes what `import` leads to from its files, so that it loads that and no more. Any other
 * file is in a chunk that is named for its folder.
 */
function chunksFrom(graph, jobs) {
  const chunks = new Map();
  const take = (file, chunk) => {
    if (chunks.has(file)) return;
    chunks.set(file, chunk);
    for (const { path, kind } of graph.get(file)) if (kind === 'import-statement') take(path, chunk);
  };
  for (const [chunk, files] of Object.entries(jobs)) for (const file of files) take(file, chunk);
  return (file) => chunks.get(file) ?? FOLDER.exec(file)[1].replaceAll('/', '-');
}

/** Leaves out the files of other chunks, and asks `loadModule` for them. Each imported name is looked up once. */
const acrossChunks = (chunk, graph, chunkOf, names) => ({
  name: 'across chunks',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, ({ importer, path, kind }) => {
      const imports = graph.get(relative('.', resolve(importer)).replaceAll('\\', '/'));
      const file = imports?.find(({ original }) => original === path)?.path;
      if (!file || chunkOf(file) === chunk) return undefined;
      return { path: file, namespace: kind === 'import-statement' ? 'imported' : 'required' };
    });
    const where = (file) => `${json(chunkOf(file))}, ${json(file)}`;
    onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({
      contents: `module.exports = loadModule(${where(path)});`,
    }));
    onLoad({ filter: /./, namespace: 'imported' }, ({ path }) => ({
      contents: `const take = (name) => loadModule(${where(path)})[name];
        ${names
          .get(path)
          .map((name) => `export const ${name} = /* @__PURE__ */ take(${json(name)});`)
          .join('\n')}`,
    }));
  },
});

// A chunk is given the loader, and requires nothing of ours itself: after a runner resets its modules, that would be a second copy.
const CHUNK_WRAPPER = {
  banner: { js: 'module.exports = (loadModule, exposed = {}) => {' },
  footer: { js: 'return exposed;\n};' },
};

const loaderFor = (chunks) => `const chunks = {
${chunks.map((chunk) => `  ${json(chunk)}: () => require('./chunks/${chunk}.js'),`).join('\n')}
};
const exposed = {};
const loadedChunks = { ${MAIN}: exposed };
const loadedFiles = {};
const loadModule = (chunk, file) => (loadedFiles[file] ??= (loadedChunks[chunk] ??= chunks[chunk]()(loadModule))[file]());
exports.loadModule = loadModule;`;

// esbuild leaves regular expressions as they are, and one character past ASCII makes V8 hold the whole file in two bytes each.
const inAscii = (text) =>
  text.replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Gives a function that spells the call which loads one of the entries, from a file in dist/. */
export async function buildBundles(entries, jobs) {
  const graph = await importGraph(entries);
  const chunkOf = chunksFrom(graph, jobs);
  const crossing = [...graph].flatMap(([file, imports]) =>
    imports.map(({ path }) => path).filter((path) => chunkOf(path) !== chunkOf(file)),
  );
  const exposed = [...new Set([...entries, ...crossing])];
  const names = await exportsOf(exposed);
  const chunks = [...new Set(exposed.map(chunkOf))];
  for (const chunk of chunks) {
    const { outputFiles } = await build({
      ...SETTINGS,
      ...(chunk === MAIN ? { banner: { js: loaderFor(chunks.filter((other) => other !== MAIN)) } } : CHUNK_WRAPPER),
      stdin: exporting(
        exposed.filter((file) => chunkOf(file) === chunk),
        chunk === MAIN ? exposedAtOnce(names) : exposedOnUse,
      ),
      plugins: [acrossChunks(chunk, graph, chunkOf, names)],
    });
    writeFileSync(chunk === MAIN ? 'dist/bundle.js' : `dist/chunks/${chunk}.js`, inAscii(outputFiles[0].text));
  }
  return (entry) => `require('./bundle.js').loadModule(${json(chunkOf(entry))}, ${json(entry)})`;
}
