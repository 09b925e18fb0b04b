import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { read, REPOSITORY } from './support/sandbox';

const SOURCE = path.join(REPOSITORY, 'src');
const FILES = fs
  .readdirSync(SOURCE, { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => path.join(SOURCE, name));

const importsOf = (file) =>
  [...read(file).matchAll(/ from '(\.[^']*)'/g)]
    .map(([, specifier]) => path.resolve(path.dirname(file), specifier))
    .map((at) => [`${at}.ts`, path.join(at, 'index.ts')].find((candidate) => FILES.includes(candidate)));

describe('the source', () => {
  it('has no circle of imports, types included', () => {
    const done = new Set();
    const visit = (file, way) => {
      expect(way, `a circle through ${file}`).not.to.include(file);
      if (!done.has(file)) for (const next of importsOf(file)) visit(next, [...way, file]);
      done.add(file);
    };
    for (const file of FILES) visit(file, []);
    expect(done.size).to.equal(FILES.length);
  });

  it('asks a filesystem what it can do, and never whether it is the disk', () => {
    expect(FILES.filter((file) => /[=!]== disk\b/.test(read(file)))).to.deep.equal([]);
  });

  it('uses the disk backend only where a disk is chosen or restored', () => {
    const isBelow = (folder) => (file) => file.startsWith(path.join(SOURCE, folder, path.sep));
    const users = FILES.filter((file) => !isBelow('filesystems')(file))
      .filter((file) => importsOf(file).some(isBelow('filesystems/backends/disk')))
      .map((file) => path.relative(SOURCE, file).replaceAll(path.sep, '/'));
    expect(users).to.have.members([
      'cli/init.ts',
      'cli/project.ts',
      'conformance.ts',
      'index.ts',
      'manager/options.ts',
      'undo/displacer.ts',
      'undo/restore.ts',
    ]);
  });
});
