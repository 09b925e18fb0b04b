// Bundles src/ as CommonJS: dist/bundle.js with all that every run needs, and a chunk for each add-on's remaining code.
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
  external: ['./memfs.js', './wasm-binaries'],
  platform: 'node',
  target: 'node20.19',
  format: 'cjs',
};

const json = JSON.stringify;

/** Chunks may need each other, so their files run only when asked for. Those of the main bundle need no wrapper for that. */
function exporting(files, { atOnce = false } = {}) {
  const line = (file, i) =>
    atOnce
      ? `import * as file${i} from ${json(`./${file}`)}; exposed[${json(file)}] = () => file${i};`
      : `exposed[${json(file)}] = () => require(${json(`./${file}`)});`;
  return { contents: files.map(line).join('\n'), resolveDir: '.' };
}

/** By source file, the other source files that it imports or requires. */
async function importGraph(entries) {
  const { metafile } = await build({ ...SETTINGS, stdin: exporting(entries), metafile: true });
  const sources = Object.entries(metafile.inputs).filter(([file]) => file.startsWith('src/'));
  return new Map(sources.map(([file, { imports }]) => [file, imports.filter(({ external }) => !external)]));
}

/** What `import` leads to from these files is in the main bundle. The rest is in a chunk that is named for its folder. */
function chunksFrom(graph, alwaysLoaded) {
  const main = new Set(alwaysLoaded);
  for (const file of main)
    for (const { path, kind } of graph.get(file)) if (kind === 'import-statement') main.add(path);
  return (file) => (main.has(file) ? MAIN : /^src\/(?:addons\/)?([^/.]+)/.exec(file)[1]);
}

/** Leaves out the files of other chunks, and asks `loadModule` for them. */
const acrossChunks = (chunk, graph, chunkOf) => ({
  name: 'across chunks',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, ({ importer, path }) => {
      const imports = graph.get(relative('.', resolve(importer)).replaceAll('\\', '/'));
      const file = imports?.find(({ original }) => original === path)?.path;
      return file && chunkOf(file) !== chunk ? { path: file, namespace: 'elsewhere' } : undefined;
    });
    onLoad({ filter: /./, namespace: 'elsewhere' }, ({ path }) => ({
      contents: `module.exports = loadModule(${json(chunkOf(path))}, ${json(path)});`,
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
const loadModule = (chunk, file) => (loadedChunks[chunk] ??= chunks[chunk]()(loadModule))[file]();
exports.loadModule = loadModule;`;

// esbuild leaves regular expressions as they are, and one character past ASCII makes V8 hold the whole file in two bytes each.
const inAscii = (text) =>
  text.replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Gives a function that spells the call which loads one of the entries, from a file in dist/. */
export async function buildBundles(entries, alwaysLoaded) {
  const graph = await importGraph(entries);
  const chunkOf = chunksFrom(graph, alwaysLoaded);
  const crossing = [...graph].flatMap(([file, imports]) =>
    imports.map(({ path }) => path).filter((path) => chunkOf(path) !== chunkOf(file)),
  );
  const exposed = [...new Set([...entries, ...crossing])];
  const chunks = [...new Set(exposed.map(chunkOf))];
  for (const chunk of chunks) {
    const { outputFiles } = await build({
      ...SETTINGS,
      ...(chunk === MAIN ? { banner: { js: loaderFor(chunks.filter((other) => other !== MAIN)) } } : CHUNK_WRAPPER),
      stdin: exporting(
        exposed.filter((file) => chunkOf(file) === chunk),
        { atOnce: chunk === MAIN },
      ),
      plugins: [acrossChunks(chunk, graph, chunkOf)],
    });
    writeFileSync(chunk === MAIN ? 'dist/bundle.js' : `dist/chunks/${chunk}.js`, inAscii(outputFiles[0].text));
  }
  return (entry) => `require('./bundle.js').loadModule(${json(chunkOf(entry))}, ${json(entry)})`;
}
