import { mkdirSync, mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

/** Files of 1 kB, at most 100 to a directory. */
export function treeOf(files, perDirectory = 100, filler = 'x') {
  const directory = (d) =>
    Object.fromEntries(
      Array.from({ length: perDirectory }, (_, f) => [`file${f}.txt`, `${d} ${f} `.padEnd(1000, filler)]),
    );
  return Object.fromEntries(Array.from({ length: files / perDirectory }, (_, d) => [`dir${d}`, directory(d)]));
}

export function writeTree(parent, tree) {
  const root = mkdtempSync(join(parent, 'tree-'));
  for (const [directory, files] of Object.entries(tree)) {
    mkdirSync(join(root, directory));
    for (const [name, content] of Object.entries(files)) writeFileSync(join(root, directory, name), content);
  }
  return root;
}

export function twoTrees(directory, files) {
  const tree = treeOf(files);
  return [writeTree(directory, tree), writeTree(directory, tree)];
}

/** Real code, with its few binary files and other encodings: 7,000 files from all over `packages`. */
export function copyOfPackages(packages, target) {
  const paths = readdirSync(packages, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    // The SDK's comments have an example of a key, which would end the scan.
    .filter((path) => !path.includes('@aws-sdk') && statSync(path).size < 700_000)
    .sort();
  const count = 7000;
  let bytes = 0;
  for (let i = 0; i < count; i++) {
    const path = paths[Math.floor((i * paths.length) / count)];
    const [copy, content] = [join(target, relative(packages, path)), readFileSync(path)];
    mkdirSync(dirname(copy), { recursive: true });
    writeFileSync(copy, content);
    bytes += content.length;
  }
  return { count, megabytes: Math.round(bytes / 1e6) };
}
