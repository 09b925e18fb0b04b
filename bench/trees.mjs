import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Files of 1 kB, at most 100 to a directory. */
export function treeOf(files, perDirectory = 100) {
  const directory = (d) =>
    Object.fromEntries(
      Array.from({ length: perDirectory }, (_, f) => [`file${f}.txt`, `${d} ${f} `.padEnd(1000, 'x')]),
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
