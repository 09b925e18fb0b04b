// What the real tools unpack is the truth.
import fs from 'node:fs';
import { expect } from 'chai';
import { archiveFs } from '../../src/index';
import { attemptShell, describeWithTools, python, shell } from '../support/archive-tools';
import { fails, passes } from '../support/run';
import { write } from '../support/sandbox';

const OPEN = 'When I open the archive "out" as "a" fs';
const AS_UNPACKED = 'Then directory "/" in "a" fs should be the same as "truth"';
// Status 1 is a warning.
const UNZIP = 'unzip -q out -d truth || [ $? = 1 ]';
const UNTAR = 'mkdir truth && tar xf out -C truth';

const zip = (options = '') => `(cd src && zip -qry ${options} ../plain.zip .)`;
const pythonZip = (body) => python(`with zipfile.ZipFile('out', 'w') as z:\n  ${body.replaceAll('\n', '\n  ')}`);

async function opensAs(make, unpack) {
  shell(make);
  shell(unpack);
  expect(fs.readdirSync('truth')).not.to.have.length(0);
  const { warnings } = await passes(OPEN, AS_UNPACKED);
  expect(warnings).to.equal('');
}

describeWithTools('archives of other tools', () => {
  beforeEach(() =>
    write({ 'src/__main__.py': 'print(1)\n', 'src/d/b': 'b', 'src/d/empty/': '', launch: '#!/bin/sh\nexit 0\n' }),
  );

  const ZIPS = {
    'a Python zipapp': 'python3 -m zipapp src -o out -p /usr/bin/python3',
    'after a script': `${zip()} && cat launch plain.zip > out`,
    'after a batch script': `${zip()} && printf '@echo off\\r\\n' | cat - plain.zip > out`,
    'after a script, adjusted': `${zip()} && cat launch plain.zip > o.zip && zip -qA o.zip && mv o.zip out`,
    'after a program, adjusted': `${zip()} && cat /bin/true plain.zip > o.zip && zip -qA o.zip && mv o.zip out`,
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
  };
  for (const [name, make] of Object.entries(ZIPS))
    it(`zip: ${name}`, () => opensAs(typeof make === 'string' ? make : make(), UNZIP));

  it('zip: with an entry for the root', () =>
    opensAs(
      pythonZip(`z.writestr('/', '')\nz.writestr('a', 'x')`),
      'unzip -tq out && python3 -m zipfile -e out truth',
    ));

  it('zip: with more entries than its count can hold', async () => {
    shell(
      python(
        `zipfile.ZIP_FILECOUNT_LIMIT = 1 << 20\nwith zipfile.ZipFile('out', 'w') as z:\n  for i in range(65535): z.writestr(zipfile.ZipInfo(str(i)), '')\n` +
          `b = open('out', 'rb').read()\nsize, offset = struct.unpack('<II', b[-10:-2])\nlisting = b[offset:offset + 47]\n` +
          `open('out', 'wb').write(b[:-22] + listing[:-1] + b'x' + listing[:-1] + b'y' + b'PK\\5\\6' + struct.pack('<4HIIH', 0, 0, 1, 1, size + 94, offset, 0))`,
      ),
    );
    const names = shell('unzip -Z1 out').trimEnd().split('\n');
    expect(names).to.have.length(65537);
    expect((await archiveFs('out').list('/')).map(({ name }) => name).join()).to.equal(names.join());
  });

  const NAMES = [
    ['an ASCII name', { plain: 'caf?.txt' }, 'café.txt'],
    ['a field whose checksum is of another name', { plain: 'renamed.txt', of: 'caf?.txt' }, 'renamed.txt'],
    ['a field of an unknown version', { plain: 'caf?.txt', version: 2 }, 'caf?.txt'],
    ['a name that is flagged as UTF-8', { plain: 'thé.txt' }, 'thé.txt'],
  ];
  for (const [name, { plain, of = plain, version = 1 }, expected] of NAMES) {
    it(`zip: the Unicode Path of ${name}`, async () => {
      const make = pythonZip(
        `entry, name = zipfile.ZipInfo('${plain}'), 'café.txt'.encode()\n` +
          `entry.extra = struct.pack('<HHBI', 0x7075, 5 + len(name), ${version}, zlib.crc32('${of}'.encode())) + name\n` +
          `z.writestr(entry, 'x')`,
      );
      await opensAs(make, UNZIP);
      await fails([OPEN, `Then there should be no file "${expected}" in "a" fs`], 'should not exist');
    });
  }

  const TARS = {
    'v7 of bsdtar': 'bsdtar -C src --format v7 -cf out .',
    'v7, gzipped and padded for a pipe': 'bsdtar -C src --format v7 -czf - . | cat > out',
    'v7 that ends in a zip': `${zip()} && tar --format v7 -cf out plain.zip`,
    'gzipped so that a zip in it stays whole': () =>
      `${zip()} && tar cf plain.tar plain.zip && ${python(`import gzip\nopen('out', 'wb').write(gzip.compress(open('plain.tar', 'rb').read(), 0))`)}`,
    incremental: 'tar -C src -g "$PWD/state" -cf out .',
    'with a volume label': 'tar -C src -V label -cf out .',
  };
  for (const [name, make] of Object.entries(TARS))
    it(`tar: ${name}`, () => opensAs(typeof make === 'string' ? make : make(), UNTAR));

  it('tar: two in a row are refused, since tar unpacks only the first', async () => {
    expect(shell('tar cf a launch && tar cf b src && cat a b > out && tar tf out')).to.equal('launch\n');
    await fails(OPEN, 'the entry "src/" comes after the end marker');
  });

  const CUT = 'it is cut short, or several zips in a row';
  const INSIDE = 'it is not a zip, but has one inside';
  const outer = (inner = zip()) => `${inner} && zip -q0 outer.zip launch plain.zip`;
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
  for (const [name, [make, phrase]] of Object.entries(NOT_ZIPS)) {
    it(`refuses ${name}, of which unzip complains`, async () => {
      shell(make);
      expect(attemptShell('unzip -tq out').status).to.be.above(0);
      await fails(OPEN, 'The archive "out" cannot be opened', phrase);
    });
  }

  it('refuses an executable zip of zips that is cut at any point', async () => {
    shell(`${outer()} && cat launch outer.zip > whole`);
    const whole = fs.readFileSync('whole');
    expect(await archiveFs('whole').stat('/plain.zip')).to.include({ kind: 'file' });
    for (let length = 0; length < whole.length; length++) {
      write({ out: whole.subarray(0, length) });
      const error = await archiveFs('out')
        .stat('/')
        .catch((caught) => caught);
      expect(error.message, `${length}`).to.match(/cannot be opened: it is (cut short|not a zip)/);
    }
  });
});
