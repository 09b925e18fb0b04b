// A directory on an SFTP server with a neighbour, and the tests that every server of a sort must pass.
import nodeFs from 'node:fs';
import { expect } from 'chai';
import { sftpFs } from '../../src/sftp';
import { capability, has, needs } from './capabilities';
import { scenarios, TEMPORARY } from './run';
import * as sandbox from './sandbox';
import { projectOnServer, serverDisk as fs } from './server-disk';
import { fingerprintOf } from './sftp';

export const REFUSED = 'was not removed, because it could not be put back whole';
export const write = (files) => sandbox.write(files, fs);
export const read = (name) => fs.readFileSync(name, 'utf8');
export const picture = () => sandbox.picture(projectOnServer(), fs);

const GIVING_AWAY = capability('the right to change owners', (a) => {
  // In memory anyone may.
  if (!has('modes')) return true;
  nodeFs.chownSync(a, 1234, 4321);
  return nodeFs.statSync(a).uid === 1234;
});
export const asRoot = needs(GIVING_AWAY).it;
export const modeOf = (path) => fs.lstatSync(path).mode & 0o7777;

/** The root is "site". A server that runs in this process takes a relative path from beside it. */
export function makeSite() {
  const modes = { a: 0o644, secret: 0o600, 'dir/run.sh': 0o755, 'dir/private/key': 0o400 };
  write({ neighbour: 'outside' });
  for (const [name, mode] of Object.entries(modes)) {
    write({ [`site/${name}`]: name });
    fs.chmodSync(`site/${name}`, mode);
    fs.utimesSync(`site/${name}`, 1e9, 1e9);
  }
  for (const [name, mode] of Object.entries({ site: 0o755, 'site/dir': 0o755, 'site/dir/private': 0o700 }))
    fs.chmodSync(name, mode);
}

export const siteFs = (server, options) =>
  sftpFs({ ...server.connection, root: `${projectOnServer()}/site`, ...options });

/** The site and all around it, with owners. */
export function sitePicture({ times = true } = {}) {
  return Object.entries(picture()).map(([name, text]) => {
    const { uid, gid } = fs.lstatSync(projectOnServer() + name);
    return `${name} ${uid}:${gid} ${times ? text : text.replace(/^(file \d+) \d+/, '$1')}`;
  });
}

/** As `scenarios`, and each must leave all as it was. */
export function onSite(server, { times = true, ...options } = {}) {
  const plain = scenarios({ options: { defaultFilesystem: () => siteFs(server, options) } });
  const leavingAll =
    (run) =>
    async (...steps) => {
      const before = sitePicture({ times });
      const result = await run(...steps);
      expect(sitePicture({ times })).to.deep.equal(before);
      return result;
    };
  return { passes: leavingAll(plain.passes), fails: leavingAll(plain.fails) };
}

/** Gives each test a site, and a function that starts servers for it. */
export function withSite(start) {
  const servers = [];
  beforeEach(makeSite);
  afterEach(() => servers.splice(0).forEach((server) => server.stop()));
  return async (options) => servers[servers.push(await start({ fs, ...options })) - 1];
}

/** For a server whose umask is 022. */
export function itWorksWithoutAttributes(start) {
  const on = async (times = false) => onSite(await start(), { times });

  it('creates files, directories, trees, copies and temporary directories', async () => {
    await (
      await on(true)
    ).passes(
      'Given there is a file "new/file" with content:\ntext',
      'And there is a directory "made"',
      'And there are these files in "tree":\n- x/y: text',
      'When I copy "dir" to "copy"',
      () => {
        const names = ['new/file', 'made', 'tree/x/y', 'copy/run.sh', 'copy/private', 'copy/private/key'];
        expect(names.map((name) => modeOf(`site/${name}`))).to.deep.equal([0o644, 0o755, 0o644, 0o755, 0o700, 0o400]);
      },
      TEMPORARY,
      'And I copy "/dir" to "."',
      'Then there should be a file "private/key" with content:\ndir/private/key',
    );
  });

  it('undoes overwriting, appending, moving and removing', async () => {
    await (
      await on()
    ).passes(
      'Given there is a file "a" with content:\nnew',
      'And I append to "secret":\nmore',
      'And I copy "secret" to "a"',
      'And I move "secret" to "moved"',
      'And there is no directory "dir"',
      () => expect([fs.readdirSync('site').sort(), modeOf('site/moved')]).to.deep.equal([['a', 'moved'], 0o600]),
    );
  });

  it('overwrites, but will not remove, what has a mode that the umask forbids', async () => {
    fs.chmodSync('site/dir/run.sh', 0o775);
    await (await on()).passes('Given there is a file "dir/run.sh" with content:\nnew');
    await (await on(true)).fails('Given there is no directory "dir"', REFUSED, 'site/dir/run.sh" the permission 0775');
  });

  it('puts the mode back where the code under test replaced an overwritten file', async () => {
    await (
      await on()
    ).passes('Given there is a file "secret" with content:\nnew', () => {
      fs.writeFileSync('site/draft', 'newer', { mode: 0o644 });
      fs.renameSync('site/draft', 'site/secret');
    });
  });

  asRoot('overwrites, but will not remove, what has another owner or group', async () => {
    fs.chownSync('site/a', 1234, 0);
    fs.chownSync('site/dir/private/key', 0, 1234);
    const { fails } = await on(true);
    await fails('Given there is no file "a"', REFUSED, 'site/a" the owner 1234 and group 0');
    await fails('Given there is no directory "dir"', REFUSED, 'private/key" the owner 0 and group 1234');
    await (
      await on()
    ).passes('Given there is a file "a" with content:\nnew', () => expect(read('site/a')).to.equal('new'));
  });

  it('fails a step that sets a mode or a time, and touches nothing', async () => {
    const { fails } = await on(true);
    const notSet = (what) => new RegExp(`the SFTP server (refuses to|answers OK, but does not) set the ${what}`);
    for (const path of ['a', 'dir']) {
      await fails(`When I change "${path}" permission to 0711`, notSet('permission 0711'));
      await fails(
        ['Given there is a file "dir/new"', `And file "${path}" was modified at "2002-02-03"`],
        notSet('modification time'),
      );
    }
    await fails(`Given there are these files:\n- new 'perm:"0600"'`, notSet('permission 0600'));
  });
}

export function itRefusesToRemoveLinks(start) {
  it('will not remove a link that it could not make again', async () => {
    fs.symlinkSync('../a', 'site/dir/link');
    const { fails } = onSite(await start());
    const why = /the SFTP server (refuses to|answers OK, but does not) make a symbolic link here/;
    for (const step of [
      'there is no file "dir/link"',
      'there is no directory "dir"',
      'there is a symlink "dir/link" to "b"',
    ])
      await fails(`Given ${step}`, REFUSED, why, 'dir/link');
    await fails('Given there is a symlink "new" to "a"', why);
  });
}

export function itKeepsOwnersAndHardLinks(start) {
  asRoot('gives back the owner and the group, before setuid', async () => {
    for (const name of ['a', 'dir', 'dir/run.sh']) fs.chownSync(`site/${name}`, 1234, 4321);
    fs.chmodSync('site/a', 0o4755);
    await onSite(await start()).passes('Given there is no file "a"', 'And there is no directory "dir"');
  });

  it('overwrites, but will not remove, a file with hard links', async () => {
    fs.linkSync('site/dir/run.sh', 'other-name');
    const { passes, fails } = onSite(await start());
    for (const step of ['file "dir/run.sh"', 'directory "dir"'])
      await fails(`Given there is no ${step}`, REFUSED, 'run.sh" has hard links');
    await passes('Given there is a file "dir/run.sh" with content:\nnew');
  });
}

/** The server has a key of each type. */
export function itFindsEachHostKey(start, publicKeyOf) {
  for (const type of ['rsa', 'ecdsa', 'ed25519']) {
    it(`accepts the ${type} key among several, in each form`, async () => {
      const server = await start();
      const line = publicKeyOf(type, server);
      for (const hostKey of [fingerprintOf(line), line, `[127.0.0.1]:${server.connection.port} ${line}`])
        await onSite(server, { hostKey }).passes('Then there should be a file "a"');
    });
  }
}
