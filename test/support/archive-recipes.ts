// How the real tools make each sample archive, and how they unpack it or complain of it.
// `node -r ./scripts/typescript.cjs scripts/archive-samples.ts` records the results, for machines without the tools.
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { digestOf } from './archive-bytes';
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

const TAR = 'tar -C src -b 1 -cf plain.tar .';
const packed = (tool, options = '') => `${TAR} && ${tool} ${options} -c < plain.tar > out`;
const inTwo = (tool, between = ':') =>
  `${TAR} && (head -c 700 plain.tar | ${tool} && ${between} && tail -c +701 plain.tar | ${tool}) > out`;
const SKIPPABLE = `printf '\\123\\052\\115\\030\\3\\0\\0\\0abc'`;
const TEXT = 'seq 300 > text';

/** Tars that open, then what is refused though it is sound, then what the tool complains of too. */
function recipesOf(tool, ending, tars, unread, damaged) {
  const as = tool === 'brotli' ? 'out.br' : 'out';
  const unpack = `mkdir truth && ${tool} -dc < out > whole.tar && tar xf whole.tar -C truth`;
  return {
    ...each({ 'a tar': packed(tool), ...tars }, (make) => ({ make, unpack, as })),
    'a lone file': {
      make: `${TEXT} && ${tool} -c < text > out`,
      unpack: `mkdir truth && ${tool} -dc < out > truth/text`,
      as: `text.${ending}`,
    },
    'an empty file': {
      make: `${tool} -c < /dev/null > out`,
      unpack: `mkdir truth && ${tool} -dc < out > truth/empty`,
      as: `empty.${ending}`,
    },
    'an empty tar': { make: `tar cf - -T /dev/null | ${tool} -c > out`, unpack, as: `out.tar.${ending}` },
    ...each(unread, ([make, refusal]) => ({ make, refusal, as })),
    ...each(damaged, ([make, refusal]) => ({ make, refusal, as, check: `${tool} -dc < out > whole.tar` })),
  };
}

/** None of these tools writes zstd or xz in a zip, so Python stores what they packed, and is told what it was. */
const zipBy = ([tool, method]) => ({
  make: () =>
    `${TEXT} && ${tool} -c < text > text.packed && ${tool} -c < launch > launch.packed && ` +
    pythonZip(
      `for name in ['launch', 'text']:\n  plain, entry = open(name, 'rb').read(), zipfile.ZipInfo(name)\n` +
        `  z.writestr(entry, open(name + '.packed', 'rb').read())\n` +
        `  entry.compress_type, entry.CRC, entry.file_size = ${method}, zlib.crc32(plain), len(plain)\n` +
        `  z.fp.seek(entry.header_offset); z.fp.write(entry.FileHeader()); z.fp.seek(0, 2)`,
    ),
  unpack: 'mkdir truth && bsdtar xf out -C truth && cmp text truth/text',
});

const COMPRESSED = {
  gzip: recipesOf(
    'gzip',
    'gz',
    { 'two members': inTwo('gzip') },
    {},
    {
      'text after zeros': [`${packed('gzip')} && printf '\\0\\0more' >> out`, 'followed by 6 bytes of something else'],
    },
  ),
  zstd: recipesOf(
    'zstd',
    'zst',
    {
      'two frames': inTwo('zstd'),
      'of pzstd': packed('pzstd', '-q'),
      'skippable frames at both ends and between': `${inTwo('zstd', SKIPPABLE)} && (${SKIPPABLE}; cat out; ${SKIPPABLE}) > o && mv o out`,
      'without a checksum': packed('zstd', '--no-check'),
      'with --long': packed('zstd', '--long'),
      'with --ultra': packed('zstd', '--ultra -22'),
    },
    {},
    {
      'with --long=31': [packed('zstd', '--long=31'), 'needs a window of more than 128 MiB'],
      'with a dictionary': [
        `for i in $(seq 40); do seq $i 200 > s$i; done && zstd -q --train --maxdict 1000 s[0-9]* -o words && ${packed('zstd', '-D words')}`,
        'needs the dictionary',
      ],
      'a cut skippable frame': [`${packed('zstd')} && ${SKIPPABLE} | head -c -1 >> out`, 'it ends too early'],
    },
  ),
  xz: recipesOf(
    'xz',
    'xz',
    {
      'two streams': inTwo('xz'),
      'two streams with padding': inTwo('xz', 'head -c 8 /dev/zero'),
      'blocks of several threads': packed('xz', '-T2 --block-size 1000'),
      'with CRC32': packed('xz', '-C crc32'),
      'without a check': packed('xz', '-C none'),
      'with the largest preset': inTwo('xz -9e -T1'),
      'padded for a pipe': 'bsdtar -C src -cJf - . | cat > out',
    },
    {
      'with SHA-256': [packed('xz', '-C sha256'), 'has a SHA-256 check'],
      'with BCJ': [packed('xz', '--x86 --lzma2'), 'uses a filter such as BCJ'],
      'with delta': [packed('xz', '--delta --lzma2'), 'uses a filter such as BCJ (--x86, --arm64) or delta'],
      'with a dictionary of 96 MiB': [packed('xz', '-T1 --lzma2=dict=96MiB'), 'a dictionary of more than 64 MiB'],
    },
    { 'padding that is not in fours': [inTwo('xz', 'head -c 3 /dev/zero'), 'its xz data is cut short or corrupt'] },
  ),
  bzip2: recipesOf(
    'bzip2',
    'bz2',
    {
      'two streams, as pbzip2 writes them': inTwo('bzip2'),
      'several blocks': `yes ab | head -c 250000 > src/long && ${packed('bzip2', '-1')}`,
      'padded for a pipe': 'bsdtar -C src -cjf - . | cat > out',
    },
    {},
    {},
  ),
  brotli: recipesOf('brotli', 'br', {}, {}, { 'two in a row': [inTwo('brotli -c'), 'of something else'] }),
  'zip method': {
    ...each({ bzip2: ['bzip2', 12], zstd: ['zstd', 93], xz: ['xz', 95] }, zipBy),
    LZMA: {
      make: () => pythonZip(`z.writestr('a', 'x', zipfile.ZIP_LZMA)`),
      refusal: 'the entry "a" uses compression method 14 (LZMA)',
    },
    encryption: { make: 'zip -qP secret o.zip launch && mv o.zip out', refusal: 'the entry "launch" is encrypted' },
  },
  other: each(
    {
      '7z': ['bsdtar --format 7zip -cf out src', 'a 7z archive'],
      cpio: ['bsdtar --format newc -cf out src', 'a cpio archive'],
      'binary cpio': ['bsdtar --format bin -cf out src', 'a cpio archive'],
      ar: ['bsdtar --format ar -cf out launch', 'an ar archive'],
      deb: ['echo 2.0 > debian-binary && bsdtar --format ar -cf out debian-binary', 'a Debian package'],
      iso: ['bsdtar --format iso9660 -cf out src', 'an ISO disk image'],
      xar: ['bsdtar --format xar -cf out launch', 'a xar archive'],
      lz4: ['bsdtar --lz4 -cf out src', 'an LZ4 file'],
      lzip: ['bsdtar --lzip -cf out src', 'an lzip file'],
      lzma: ['bsdtar --lzma -cf out src', 'an LZMA file'],
      compress: ['bsdtar -Z -cf out src', 'a file of compress'],
    },
    ([make, format]) => ({ make, refusal: `it is ${format}` }),
  ),
};

/**
 * `make` writes "out". `unpack` writes "truth", which the archive must equal.
 * Otherwise opening says `refusal`, and `check` is a command that fails on it too. It is opened under the name `as`.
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
    'a sparse file in an old format': {
      make: 'truncate -s 1M hole && tar --sparse --sparse-version 0.1 --format pax -cf out hole',
      refusal: 'is sparse, in a format from before pax 1.0',
    },
    ...each(
      {
        'with owners in binary': 'tar --format gnu --owner :3000000 --group :4000000 -cf out launch',
        'with owners in pax records': 'tar --format pax --owner :3000000 --group :4000000 -cf out launch',
        'with owners in a pax header for all':
          'tar --format pax --pax-option uid=3000000,gid=4000000,delete=?time --mtime @0 -cf out launch',
      },
      (make) => ({ make, unpack: `${UNTAR} --no-same-owner && tar tvf out --numeric-owner | grep -q 3000000/4000000` }),
    ),
  },
  ...COMPRESSED,
};

function unpackedIn(directory, below = '') {
  const at = (name) => Buffer.from(`${directory}/${name}`, 'latin1');
  return fs.readdirSync(at(below), 'latin1').flatMap((child) => {
    const name = below + child;
    if (!fs.statSync(at(name)).isDirectory()) return [[name, digestOf(fs.readFileSync(at(name)))]];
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

/** 64 MiB each when unpacked, to make bombs of. */
export const ZEROS = Object.fromEntries(
  ['zstd', 'xz', 'bzip2'].map((tool) => [tool, { make: `head -c 64M /dev/zero | ${tool} -c > out` }]),
);

/** What `follow` gave when it was recorded. */
export function sample(group, name) {
  const { packed, truth } = require(SAMPLES)[group][name];
  return { bytes: zlib.inflateRawSync(Buffer.from(packed, 'base64')), truth };
}
