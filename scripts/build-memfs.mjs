// memfs and its dependencies install as 15 MB in thousands of files, most of which are never loaded. This packs the rest.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

/** Each text once, below the packages that come with it. */
function licencesOf(directories) {
  const packagesByText = new Map();
  for (const directory of directories) {
    const { name, version, license } = JSON.parse(readFileSync(`${directory}/package.json`, 'utf8'));
    const files = readdirSync(directory).filter((file) => /^(licen[cs]e|notice|copyright)/i.test(file));
    const text = files.map((file) => readFileSync(`${directory}/${file}`, 'utf8')).join('\n');
    packagesByText.set(text, [...(packagesByText.get(text) ?? []), `${name} ${version} (${license})`]);
  }
  return [...packagesByText]
    .map(([text, packages]) => `${packages.join('\n')}\n\n${text}`)
    .join(`\n${'-'.repeat(80)}\n`);
}

export function buildMemfs() {
  const { metafile } = buildSync({
    stdin: { contents: "module.exports = require('memfs');", resolveDir: '.' },
    outfile: 'dist/memfs.js',
    banner: { js: '// memfs and its dependencies. Their licences are in memfs.licences.txt.' },
    bundle: true,
    minifyWhitespace: true,
    lineLimit: 200,
    metafile: true,
    platform: 'node',
    target: 'node20.19',
  });
  const directories = Object.keys(metafile.inputs).flatMap(
    (file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
  );
  writeFileSync('dist/memfs.licences.txt', licencesOf([...new Set(directories)].sort()));
}
