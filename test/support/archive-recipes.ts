// How the real tools make each sample archive, and how they unpack it or complain of it.
// `npx ts-node scripts/archive-samples.ts` records the results, for machines without the tools.
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { attemptShell, python, shell } from './archive-tools';
import { REPOSITORY, write } from './sandbox';

// Status 1 is a warning.
const UNZIP = 'unzip -q out -d truth || [ $? = 1 ]';
const UNTAR = 'mkdir truth && tar xf out -C truth';

const zip = (options = '') => `(cd src && zip -qry ${options} ../plain.zip .)`;
const pythonZip = (body) => python(`with zipfile.ZipFile('out', 'w') as z:\n  ${body.replaceAll('\n', '\n  ')}`);
const outer = (inner = zip()) => `${inner} && zip -q0 outer.zip launch plain.zip`;
const each = (recipes, complete) =>
  Object.fromEntries(Object.entries(recipes).map(([name, recipe]) => [name, complete(recipe)]));

const unicodePath =
  (plain, { of = plain, version = 1 } = {}) =>
  () =>
    pythonZip(
      `entry, name = zipfile.ZipInfo('${plain}'), 'café.txt'.encode()\n` +
        `entry.extra = struct.pack('<HHBI', 0x7075, 5 + len(name), ${version}, zlib.crc32('${of}'.encode())) + name\n` +
        `z.writestr(entry, 'x')`,
    );

const ZIPS = {
  'a Python zipapp': 'python3 -m zipapp src -o out -p /usr/bin/python3',
  'after a script': `${zip()} && cat launch plain.zip > out`,
  'after a batch script': `${zip()} && printf '@echo off\\r\\n' | cat - plain.zip > out`,
  'after a script, adjusted': `${zip()} && cat launch plain.zip > o.zip && zip -qA o.zip && mv o.zip out`,
  'after a program, adjusted': `${zip()} && printf '\\177ELF\\2\\1\\1\\0\\0' | cat - plain.zip > o.zip && zip -qA o.zip && mv o.zip out`,
  'zip64 after a script': `${zip('-fz')} && cat launch plain.zip > out`,
  'zip64 after a script, adjusted': () =>
    python(
      `import zipapp\nzipfile.ZIP64_LIMIT = zipfile.ZIP_FILECOUNT_LIMIT = 1\nzipapp.create_archive('src', 'out', '/bin/python3')`,
    ),
  'padded for a pipe': 'bsdtar -C src --format zip -cf - . | cat > out',
  'zip64 padded, after a script': 'bsdtar -C src --format zip --options zip64 -cf - . | cat launch - > out',
  'with a signature after it': `${zip()} && echo signed | cat plain.zip - > out`,
  'split into one part': `${zip('-s 64k')} && mv plain.zip out`,
  'with the mark of a Java module': `${zip()} && printf 'JM\\1\\0' | cat - plain.zip > out`,
  'with a name that is not UTF-8': `touch "src/$(printf 'caf\\351')" && ${zip()} && mv plain.zip out`,
  'with the Unicode Path of an ASCII name': unicodePath('caf?.txt'),
  'with a Unicode Path whose checksum is of another name': unicodePath('renamed.txt', { of: 'caf?.txt' }),
  'with a Unicode Path of an unknown version': unicodePath('caf?.txt', { version: 2 }),
  'with the Unicode Path of a name that is flagged as UTF-8': unicodePath('thé.txt'),
};

const TARS = {
  'v7 of bsdtar': 'bsdtar -C src --format v7 -cf out .',
  'v7, gzipped and padded for a pipe': 'bsdtar -C src --format v7 -czf - . | cat > out',
  'v7 that ends in a zip': `${zip()} && tar --format v7 -cf out plain.zip`,
  'gzipped so that a zip in it stays whole': () =>
    `${zip()} && tar cf plain.tar plain.zip && ${python(`import gzip\nopen('out', 'wb').write(gzip.compress(open('plain.tar', 'rb').read(), 0))`)}`,
  incremental: 'tar -C src -g "$PWD/state" -cf out .',
  'with a volume label': 'tar -C src -V label -cf out .',
  ...each({ 'with long names of GNU': 'gnu', 'with long names of pax': 'pax' }, (format) => {
    const directory = `src/${'ü'.repeat(60)}`;
    const long = `${directory}/${'n'.repeat(150)}`;
    return `mkdir ${directory} && echo x > ${long} && ln ${long} src/z && tar -C src --sort name --format ${format} -cf out .`;
  }),
  'with a name in two fields': `d=src/${'d'.repeat(90)} && mkdir $d && echo x > $d/${'n'.repeat(90)} && tar -C src --format ustar -cf out .`,
};

const CUT = 'it is cut short, or several zips in a row';
const INSIDE = 'it is not a zip, but has one inside';
const NOT_ZIPS = {
  'a cut zip that ends in a stored zip': [`${outer()} && head -c -30 outer.zip > out`, CUT],
  'a cut zip that ends in a stored zip64': [`${outer(zip('-fz'))} && head -c -30 outer.zip > out`, CUT],
  'a cut zip that ends in a stored zipapp': [
    `${outer('python3 -m zipapp src -o plain.zip -p /bin/python3')} && head -c -30 outer.zip > out`,
    CUT,
  ],
  'a script and a cut zip that ends in a stored zip': [`${outer()} && cat launch outer.zip | head -c -30 > out`, CUT],
  'a script and a cut zip': [`${zip()} && cat launch plain.zip | head -c -30 > out`, 'it is cut short or corrupt'],
  'two zips in a row': [`${zip()} && cat plain.zip plain.zip > out`, CUT],
  'a zip without its start': [`${zip()} && tail -c +9 plain.zip > out`, 'it is not a zip'],
  'a script and a tar of a zip': [`${zip()} && tar cf - plain.zip | cat launch - > out`, INSIDE],
  'a cpio of a zip': [`${zip()} && bsdtar --format cpio -cf out plain.zip`, INSIDE],
  'an ar of a zip': [`${zip()} && bsdtar --format ar -cf out plain.zip`, INSIDE],
  'a zip that states too few entries': [
    `${zip()} && (head -c -14 plain.zip; printf '\\1\\0\\1\\0'; tail -c 10 plain.zip) > out`,
    'it lists 4 entries, and states 1',
  ],
};

/**
 * `make` writes "out". `unpack` writes "truth", which the archive must equal.
 * Otherwise opening says `refusal`, and `check` is a command that fails on it too.
 */
export const RECIPES = {
  zip: {
    ...each(ZIPS, (make) => ({ make, unpack: UNZIP })),
    'with an entry for the root': {
      make: () => pythonZip(`z.writestr('/', '')\nz.writestr('a', 'x')`),
      unpack: 'unzip -tq out && python3 -m zipfile -e out truth',
    },
    'of zips, after a script': { make: `${outer()} && cat launch outer.zip > out`, unpack: UNZIP },
    ...each(NOT_ZIPS, ([make, refusal]) => ({ make, refusal, check: 'unzip -tq out' })),
  },
  tar: {
    ...each(TARS, (make) => ({ make, unpack: UNTAR })),
    'two in a row, of which tar unpacks only the first': {
      make: 'tar cf a launch && tar cf b src && cat a b > out',
      refusal: 'the entry "src/" comes after the end marker',
      check: 'tar tf out src',
    },
  },
};

function unpackedIn(directory, below = '') {
  const at = (name) => Buffer.from(`${directory}/${name}`, 'latin1');
  return fs.readdirSync(at(below), 'latin1').flatMap((child) => {
    const name = below + child;
    if (!fs.statSync(at(name)).isDirectory()) return [[name, fs.readFileSync(at(name), 'base64')]];
    return [[name, null], ...unpackedIn(directory, `${name}/`)];
  });
}

/** Follows a recipe in the working directory, which it empties first. */
export function follow({ make, unpack, check }) {
  for (const name of fs.readdirSync('.')) fs.rmSync(name, { recursive: true });
  write({ 'src/__main__.py': 'print(1)\n', 'src/d/b': 'b', 'src/d/empty/': '', launch: '#!/bin/sh\nexit 0\n' });
  shell(typeof make === 'string' ? make : make());
  if (check && attemptShell(check).status === 0) throw new Error(`"${check}" does not complain of: ${make}`);
  if (unpack) shell(unpack);
  return { bytes: fs.readFileSync('out'), truth: unpack && Object.fromEntries(unpackedIn('truth')) };
}

export const SAMPLES = path.join(REPOSITORY, 'test/support/archive-samples.json');

/** What `follow` gave when it was recorded. */
export function sample(group, name) {
  const { packed, truth } = require(SAMPLES)[group][name];
  return { bytes: zlib.inflateRawSync(Buffer.from(packed, 'base64')), truth };
}
