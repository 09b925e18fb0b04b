import fs from 'node:fs';
import yazl from 'yazl';
import {
  basePath,
  cacheOnRead,
  copyOnWrite,
  filtered,
  fromNodeFs,
  memoryFs,
  mounted,
  osFs,
  readOnly,
} from '../../../../src/index';
import { s3Fs } from '../../../../src/s3';
import { sftpFs } from '../../../../src/sftp';
import { tarOf } from '../../../support/archive-bytes';
import { capability, has, needs } from '../../../support/capabilities';
import { withOwner } from '../../../support/owners';
import { fails, passes, scenarios } from '../../../support/run';
import { startS3InMemory } from '../../../support/s3-in-memory';
import { sandbox, write } from '../../../support/sandbox';
import { startSftp } from '../../../support/sftp';

const GIVING_AWAY = capability('giving files away', (a) => (fs.chownSync(a, 12, 34), fs.statSync(a).uid === 12));
const LACKS = 'does not support owners here';
const ownerOf = (path) => `${fs.statSync(path).uid}:${fs.statSync(path).gid}`;
const on = (defaultFilesystem) => scenarios({ options: { defaultFilesystem } }, ['Given there is a file "d/a-1.txt"']);

describe('should be owned by', () => {
  const owned = on(() => withOwner(12, 34));

  it('compares the user and the group', async () => {
    await owned.passes(
      'Then file "d/a-1.txt" should be owned by "12:34"',
      'And directory "d" should be owned by "012:034"',
      'And file "d/a-<regexp:\\d/>.txt" should be owned by "12:34"',
    );
    for (const other of ['12:35', '13:34', '34:12', '1:234'])
      await owned.fails(`Then directory "d" should be owned by "${other}"`, `"d" is owned by 12:34, expected ${other}`);
  });

  it('fails for a missing path and for the other kind', async () => {
    await owned.fails('Then file "d/b" should be owned by "12:34"', '"d/b" does not exist');
    await owned.fails('Then file "d/<regexp:x/>" should be owned by "12:34"', 'no entry fits');
    await owned.fails('Then file "d" should be owned by "12:34"', '"d" is a directory, not a file');
    await owned.fails('Then directory "d/a-1.txt" should be owned by "12:34"', 'is a file, not a directory');
  });

  it('shows the form for anything but two numbers', async () => {
    for (const text of ['root:root', '12', '12:', ':34', '12:34:56', '-1:0', '12: 34', '1.0:0', ''])
      await owned.fails(
        `Then file "absent" should be owned by "${text}"`,
        `"${text}" is not an owner. Write "UID:GID"`,
      );
  });

  it('is answered by the disk only where it has real owners', async () => {
    write({ a: '' });
    const step = `Then file "a" should be owned by "${ownerOf('a')}"`;
    await (has('user ids') ? passes(step) : fails(step, `The Windows disk filesystem ${LACKS}`));
  });

  it('names what memory, S3 and a zip lack', async () => {
    await on(memoryFs).fails('Then directory "d" should be owned by "0:0"', `The memory filesystem ${LACKS}`);
    const imitation = () => fromNodeFs(require('memfs').memfs().fs);
    await on(imitation).fails('Then directory "d" should be owned by "0:0"', LACKS);

    const bucket = await startS3InMemory();
    await on(s3Fs({ client: bucket.client, bucket: 'bucket' }))
      .fails('Then file "d/a-1.txt" should be owned by "0:0"', `The S3 filesystem ${LACKS}`)
      .finally(bucket.stop);

    const zip = new yazl.ZipFile();
    zip.addBuffer(Buffer.from('x'), 'a');
    zip.end();
    await fs.promises.writeFile('a.zip', zip.outputStream);
    await fails(
      ['When I open the archive "a.zip" as "z" fs', 'Then file "a" in "z" fs should be owned by "0:0"'],
      LACKS,
    );
  });

  describe('in a tar', () => {
    const tar = scenarios({}, ['When I open the archive "a.tar" as "t" fs']);
    beforeEach(async () => {
      const entries = [
        [{ name: 'd/b.txt', uid: 1000, gid: 1000 }, ''],
        [{ name: 'l', type: 'symlink', linkname: 'd/b.txt', uid: 0, gid: 0 }],
        [{ name: 'late/a' }, ''],
        [{ name: 'late', type: 'directory', mode: 0o755 }],
      ];
      fs.writeFileSync('a.tar', await tarOf(entries));
    });

    it('says that it followed a link', async () => {
      await tar.passes('Then file "l" in "t" fs should be owned by "1000:1000"');
      const followed = 'is a link to "d/b.txt", and is followed: what it leads to is';
      await tar.fails('Then file "l" in "t" fs should be owned by "0:0"', `${followed} owned by 1000:1000`);
      await tar.fails('Then directory "l" in "t" fs should be owned by "0:0"', `${followed} a file`);
    });

    it('finds no owner and no permission of an implied directory, which a copy still gets', async () => {
      const lacks = (what) => `stores no ${what} for the directory "d": it has no entry of its own`;
      await tar.fails('Then directory "d" in "t" fs should be owned by "0:0"', lacks('owner'));
      await tar.fails('Then directory "d" permission in "t" fs should be 0755', lacks('permission'));
      await tar.passes(
        'Then directory "late" permission in "t" fs should be 0755',
        'When I copy "d" in "t" fs to "d" in "mem" fs',
        'Then directory "d" permission in "mem" fs should be 0755',
      );
    });
  });

  it('is carried by layers', async () => {
    const layers = [(x) => basePath(x, '/'), cacheOnRead, (x) => filtered(x, '**'), (x) => mounted({ '/': x })];
    for (const layer of layers)
      await on(() => layer(withOwner(12, 34))).passes('Then file "d/a-1.txt" should be owned by "12:34"');
    const { passes, fails } = scenarios({
      options: { defaultFilesystem: mounted({ '/a/b': readOnly(withOwner(1, 2)) }) },
    });
    await passes('Then directory "a/b" should be owned by "1:2"');
    await fails('Then directory "a" should be owned by "1:2"', LACKS);
  });

  it("stays the base's through a change in a copy-on-write layer, and is the layer's for what is new", async () => {
    const base = withOwner(12, 34);
    await base.makeDirectory('/d');
    for (const path of ['/d/a', '/d/b']) await base.write(path, Buffer.from('x'));
    const over = (layer) =>
      scenarios({ options: { defaultFilesystem: () => copyOnWrite(base, layer()) } }, [
        'When I append to "d/a":\ny',
        'And I change "d" permission to 0700',
        'And I delete "d/b"',
        'And there is a file "d/b"',
        'Then file "d/a" should be owned by "12:34"',
        'And directory "d" should be owned by "12:34"',
      ]);
    await over(() => withOwner(5, 6)).passes('Then file "d/b" should be owned by "5:6"');
    await over(memoryFs).fails('Then file "d/b" should be owned by "12:34"', LACKS);
  });

  it('goes with what is moved in a copy-on-write layer, and comes back with an undo', async () => {
    const base = withOwner(12, 34);
    await base.makeDirectory('/d');
    for (const path of ['/d/a', '/b', '/c']) await base.write(path, Buffer.from('x'));
    write({ 'layer/.keep': '' });
    const shared = copyOnWrite(base, withOwner(5, 6));
    await shared.write('/c', Buffer.from('y'));
    for (const store of [() => copyOnWrite(base), () => copyOnWrite(base, basePath(osFs(), 'layer')), shared]) {
      await scenarios({ options: { defaultFilesystem: store } }).passes(
        'When I move "d" to "e"',
        'And I move "c" to "e/c"',
        (workspace) => workspace.nodeFs().promises.rename('/e', '/f'),
        'Then directory "f" should be owned by "12:34"',
        'And file "f/a" should be owned by "12:34"',
        'And file "f/c" should be owned by "12:34"',
        (workspace) => workspace.nodeFs().promises.rename('/f', '/e'),
        'When I move "e/a" to "b"',
        'Then file "b" should be owned by "12:34"',
      );
    }
    await scenarios({ options: { defaultFilesystem: shared } }).passes(
      'Given there is a file "e/c"',
      'And there is a file "new"',
      'Then file "e/c" should be owned by "5:6"',
      'And file "c" should be owned by "12:34"',
      'When I move "new" to "b"',
      'Then file "b" should be owned by "5:6"',
    );
  });

  needs(GIVING_AWAY, 'links').it('agrees with chown, on the disk and over SFTP, and follows a link', async () => {
    write({ 'd/a': '' });
    fs.symlinkSync('d/a', 'link');
    fs.chownSync('d', 56, 78);
    fs.chownSync('d/a', 12, 4_000_000_000);
    const server = await startSftp();
    try {
      for (const store of [
        osFs(),
        basePath(fromNodeFs(fs), sandbox.project),
        sftpFs({ ...server.connection, root: sandbox.project }),
      ]) {
        await scenarios({ options: { defaultFilesystem: store } }).fails(
          [
            'Then directory "d" should be owned by "56:78"',
            'And file "link" should be owned by "12:4000000000"',
            'And file "d/a" should be owned by "0:0"',
          ],
          'is owned by 12:4000000000, expected 0:0',
        );
      }
    } finally {
      await server.stop();
    }
  });
});
