import fs from 'node:fs';
import net from 'node:net';
import { expect } from 'chai';
import { copyOnWrite } from '../../../../src/index';
import { startSshd } from '../openssh/sshd';
import { needs } from '../../../support/capabilities';
import { run, scenarios, TEMPORARY } from '../../../support/run';
import { picture, sandbox, unprivileged, write } from '../../../support/sandbox';
import {
  configure,
  connectionString,
  ownRclone,
  serveAzurite,
  serveByPyftpdlib,
  serveByRclone,
  serveCached,
} from './servers';

const on = (filesystem) => scenarios({ options: { defaultFilesystem: filesystem } });

/** A server for the tests that follow, and a new place on it for each. */
function using(serve) {
  const used = {};
  before(async () => (used.server = await serve()));
  after(() => used.server?.stop());
  beforeEach(async () => {
    configure(used.server);
    used.place = await used.server.newPlace();
    used.remote = `store:${used.place.name}`;
  });
  return used;
}

describe('rclone', () => {
  const open = ownRclone();

  describe('on a bucket', () => {
    const used = using(serveAzurite);

    it('keeps empty directories for the steps, and stores nothing for them', async () => {
      await on(open(used.remote)).passes(
        TEMPORARY,
        'And there is a directory "a/b"',
        'And there is a file "c/d"',
        'And there is no file "c/d"',
        'Then there should be a directory "a/b"',
        'And directory "c" should be empty',
        async () => expect(await used.place.raw()).to.deep.equal({}),
      );
      expect(await open(used.remote).list('/')).to.deep.equal([]);
    });

    it('writes below a root that has no keys, and checks it again afterwards', async () => {
      const { passes, fails } = on(open(`${used.remote}/unused`));
      await passes(TEMPORARY, 'Then there should be no file "a"');
      await passes('Given there is a file "a"', 'And there is no file "a"', 'Then there should be no file "a"');
      await fails('Then there should be no file "a"', 'cannot tell an empty directory from a misspelt one');
      expect(await used.place.raw()).to.deep.equal({});
    });

    it('tells a name from a longer one, and from one in other letters', async () => {
      const there = { 'out2/a': '1', 'out.txt': '2', 'OUT/a': '3' };
      await used.place.put(there);
      await on(open(used.remote)).passes('Then there should be no directory "out"', 'When there is a file "out/a"');
      expect(await used.place.raw()).to.deep.equal(there);
    });

    it('refuses to list an object and a prefix of one name, and removes both where they are new', async () => {
      await on(open(used.remote)).fails(
        [
          'Given there is a file "docs"',
          () => used.place.put({ 'docs/a': '' }),
          'Then there should be no files matching "**/b"',
        ],
        'two entries named "docs"',
      );
      expect(await used.place.raw()).to.deep.equal({});
    });

    it('changes what was there in a layer, and not in the store', async () => {
      await used.place.put({ a: 'theirs' });
      await on(copyOnWrite(open(used.remote))).passes(
        'Given there is a file "a" with content:\nmine',
        'Then file "a" should contain "mine"',
        async () => expect(await used.place.raw()).to.deep.equal({ a: 'theirs' }),
      );
    });
  });

  describe('on a server that ignores letter case', () => {
    const used = using(() => serveByRclone('webdav', '--vfs-case-insensitive'));

    it('knows what was there by any spelling', async () => {
      await used.place.put({ 'Docs/Read.me': 'theirs', 'Empty/': '' });
      const before = await used.place.raw();
      const { passes, fails } = on(open(used.remote));
      await fails('Given there is a file "docs/read.ME" with content:\nmine', 'Docs/Read.me" was not changed');
      await fails('Given there is no directory "empty"', 'Empty" was not removed');
      await fails('Then there should be a file "Docs/read.me"', 'Read.me');
      await passes('Given there is a file "DOCS/new"', 'And there is a file "empty/new"');
      expect(await used.place.raw()).to.deep.equal(before);
    });
  });

  describe('on FTP, which says "not found" for what it denies', () => {
    const used = using(serveByPyftpdlib);

    it('fails on a directory that it may not list', async () => {
      await used.place.put({ 'private/key': 'secret' });
      const { fails } = on(open(used.remote));
      await fails('Then there should be no file "private/other/key"', 'EACCES', 'private');
      await fails('Then there should be no files matching "**/key"', 'EACCES', 'private');
      await fails('Then directory "private" should be empty', 'EACCES', 'private');
      await fails('Given there is a file "private/other"', 'EACCES', 'private');
      expect(await used.place.raw()).to.deep.equal({ 'private/': '', 'private/key': 'secret' });
    });
  });

  describe('on a server that only lets it read', () => {
    const used = using(() => serveByRclone('webdav', '--read-only'));

    it('fails a write, and has nothing to undo', async () => {
      await on(open(used.remote)).fails(
        'Given there is a file "a"',
        `${used.remote} does not let "/a" be made`,
        'you may not',
      );
      expect(await used.place.raw()).to.deep.equal({});
    });
  });

  for (const flags of [[], ['--dir-cache-time=0'], ['--copy-links']]) {
    needs('links').describe(`on a server with links, given [${flags}]`, () => {
      let server, store;
      const served = () => fs.readdirSync(server.served).sort();
      beforeEach(async () => {
        write({ 'out/dir/p': 'p', 'out/target': 'precious' });
        configure((server = await serveCached(...flags)));
        fs.symlinkSync(`${sandbox.project}/out/dir`, `${server.served}/dlink`);
        fs.symlinkSync(`${sandbox.project}/out/target`, `${server.served}/flink`);
        store = open('store:');
      });
      afterEach(() => server.stop());
      const shows = flags.includes('--copy-links');
      const PHRASE = shows ? 'only in temporary directories and new paths' : '--copy-links';

      for (const step of [
        ...(shows ? [] : ['there is a directory "dlink"', 'there is a directory "flink"', 'there is a file "dlink"']),
        'there is a file "dlink/p" with content "NEW"',
        'there is a file "flink" with content "NEW"',
      ]) {
        it(`harms nothing by: ${step}`, async () => {
          const before = picture();
          const { message } = await on(store).fails(`Given ${step}`, PHRASE, /[df]link/);
          expect(message).not.to.include('These paths could not be put back');
          expect(picture()).to.deep.equal(before);
          expect(served()).to.deep.equal(['dlink', 'flink']);
        });
      }

      it('writes beside them, and sees them only where the server shows them', async () => {
        const { passes, fails } = on(store);
        await passes('Given there is a file "a"', 'And there are these files:\n- b/c/1: x\n- b/c/2: x\n- b/d/3: x');
        expect(served()).to.deep.equal(['dlink', 'flink']);
        const negative = 'Then there should be no file "flink"';
        await (shows ? fails(negative, 'flink') : passes(negative));
      });
    });
  }

  describe('on the disk', () => {
    const local = () => on(open(`:local:${sandbox.project}`));

    unprivileged('fails on a directory or a file that it may not read', async () => {
      write({ 'private/key': 'secret', 'shut.txt': 'secret' });
      for (const name of ['private', 'shut.txt']) fs.chmodSync(name, 0);
      const { fails } = local();
      await fails('Then directory "private" should be empty', 'EACCES', 'permission denied');
      await fails('Then there should be no file "private/key"', 'EACCES', 'permission denied');
      await fails('Then file "shut.txt" should not contain "secret"', 'EACCES', 'permission denied');
    });

    needs('links').it('removes a link that a program made, and not what it leads to', async () => {
      write({ 'kept/a': 'a' });
      const before = picture();
      await local().passes('Given there is a directory "new"', () => fs.symlinkSync('../kept', 'new/link'));
      expect(picture()).to.deep.equal(before);
    });

    it('refuses a name that rclone would change', async () => {
      const failure = await open(`:local:${sandbox.project}`)
        .write('/a\nb', Buffer.from(''))
        .catch((error) => error);
      expect(failure.message).to.include('rclone cannot take the name');
      expect(fs.readdirSync('.')).to.deep.equal([]);
    });

    it("refuses a name with rclone's escapes, and a listing that has one", async () => {
      write({ 'q‛x': '', 'a␊b': '', plain: '' });
      const before = picture();
      const { passes, fails } = local();
      for (const name of ['q‛x', 'a␊b']) {
        await fails(`Then there should be no file "${name}"`, 'rclone cannot take the name');
        await fails(`Given there is a file "new${name}"`, 'rclone cannot take the name');
      }
      await fails('Then there should be no files matching "q?x"', 'U+201B');
      await passes('Then there should be a file "plain"', 'When there is a file "new"');
      expect(picture()).to.deep.equal(before);
    });

    it('lets the code under test change what was there, and removes what it moved to a new path', async () => {
      write({ changed: 'old', moved: 'old' });
      await local().passes('Given there is a directory "new"', async (workspace) => {
        await workspace.nodeFs().promises.writeFile('changed', 'new');
        await workspace.nodeFs().promises.rename('moved', 'new/moved');
      });
      expect([fs.readdirSync('.'), fs.readFileSync('changed', 'utf8')]).to.deep.equal([['changed'], 'new']);
    });

    it('is not misled by filters or a dry run in the environment', async () => {
      write({ 'dir/a.log': 'a' });
      Object.assign(process.env, { RCLONE_EXCLUDE: '*.log', RCLONE_DRY_RUN: 'true', RCLONE_QUIET: 'true' });
      const { passes, fails } = local();
      await fails('Then there should be no files matching "**/*.log"', 'dir/a.log');
      await passes('Given there is a file "b"', () => expect(fs.existsSync('b')).to.equal(true));
    });
  });

  needs('links').it('over SFTP, fails to clean up rather than follow a link that a program made', async () => {
    write({ 'kept/a': 'a' });
    const sftp = await startSshd();
    const { host, port, username: user, privateKey } = sftp.connection;
    const settings = { host, port, user, key_file: `${sandbox.home}/key`, shell_type: 'none' };
    write({ [settings.key_file]: privateKey });
    const defaultFilesystem = open(connectionString({ type: 'sftp', settings }, sandbox.project));
    const steps = ['Given there is a directory "new"', () => fs.symlinkSync('../kept', 'new/link')];
    try {
      const { message } = await run(steps, { options: { defaultFilesystem } });
      expect(message, message).to.include('could not be put back');
      expect(fs.readdirSync('kept')).to.deep.equal(['a']);
    } finally {
      await defaultFilesystem.close();
      await sftp.stop();
    }
  });

  it('gives up on a server that says nothing, and does not wait for it again at once', async () => {
    const sockets = [];
    const silent = net.createServer((socket) => sockets.push(socket.on('error', () => {})));
    await new Promise((resolve) => silent.listen(0, '127.0.0.1', resolve));
    const server = { type: 'webdav', settings: { url: `http://127.0.0.1:${silent.address().port}` } };
    try {
      const { fails } = on(open(connectionString(server, ''), { timeout: 5000 }));
      await fails('Then there should be no file "a"', 'did not answer within 5000 ms');
      await fails(TEMPORARY, 'did not answer within 5000 ms');
      expect(sockets).to.have.length(1);
    } finally {
      for (const socket of sockets) socket.destroy();
      silent.close();
    }
  });
});
