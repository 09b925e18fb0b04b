// An SFTP server on loopback, over the real disk.
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import ssh2 from 'ssh2';

const { STATUS_CODE, flagsToString } = ssh2.utils.sftp;
const STATUSES = {
  ENOENT: STATUS_CODE.NO_SUCH_FILE,
  ENOTDIR: STATUS_CODE.NO_SUCH_FILE,
  EACCES: STATUS_CODE.PERMISSION_DENIED,
};
const hostKey = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ type: 'pkcs1', format: 'pem' });

function serve(sftp, intercept) {
  const open = [];
  const handleOf = (value) => Buffer.from(String(open.push(value) - 1));
  const attributes = (path) => {
    const { mode, uid, gid, size, atime, mtime } = fs.lstatSync(path);
    return { mode, uid, gid, size, atime: Math.floor(atime / 1000), mtime: Math.floor(mtime / 1000) };
  };
  const ok =
    (change) =>
    (id, ...args) => {
      change(...args);
      sftp.status(id, STATUS_CODE.OK);
    };
  const requests = {
    LSTAT: (id, path) => sftp.attrs(id, attributes(path)),
    OPEN: (id, path, flags) => sftp.handle(id, handleOf(fs.openSync(path, flagsToString(flags), 0o600))),
    OPENDIR: (id, path) =>
      sftp.handle(
        id,
        handleOf(
          fs
            .readdirSync(path)
            .map((filename) => ({ filename, longname: filename, attrs: attributes(`${path}/${filename}`) })),
        ),
      ),
    READDIR: (id, handle) =>
      open[handle].length > 0 ? sftp.name(id, open[handle].splice(0, 50)) : sftp.status(id, STATUS_CODE.EOF),
    READ(id, handle, position, length) {
      const buffer = Buffer.alloc(length);
      const size = fs.readSync(open[handle], buffer, 0, length, position);
      return size > 0 ? sftp.data(id, buffer.subarray(0, size)) : sftp.status(id, STATUS_CODE.EOF);
    },
    READLINK: (id, path) => sftp.name(id, [{ filename: fs.readlinkSync(path), longname: '' }]),
    WRITE: ok((handle, position, data) => fs.writeSync(open[handle], data, 0, data.length, position)),
    CLOSE: ok((handle) => typeof open[handle] === 'number' && fs.closeSync(open[handle])),
    MKDIR: ok((path) => fs.mkdirSync(path, 0o700)),
    RMDIR: ok(fs.rmdirSync),
    REMOVE: ok(fs.unlinkSync),
    RENAME: ok(fs.renameSync),
    SYMLINK: ok((path, target) => fs.symlinkSync(target, path)),
    SETSTAT: ok((path, { mode, atime, mtime }) =>
      mode === undefined ? fs.utimesSync(path, atime, mtime) : fs.chmodSync(path, mode),
    ),
  };
  for (const [name, answer] of Object.entries(requests)) {
    sftp.on(name, (id, ...args) => {
      try {
        if (!intercept(name)) answer(id, ...args);
      } catch (error) {
        sftp.status(id, STATUSES[error.code] ?? STATUS_CODE.FAILURE);
      }
    });
  }
}

export async function startSftp() {
  const clients = new Set();
  const server = new ssh2.Server({ hostKeys: [hostKey] }, (client) => {
    clients.add(client);
    client.on('error', () => {}).on('close', () => clients.delete(client));
    client.on('authentication', (attempt) =>
      attempt.password === 'secret' ? attempt.accept() : attempt.reject(['password']),
    );
    client.on('ready', () => client.setNoDelay(true));
    client.on('session', (accept) => accept().on('sftp', (start) => serve(start(), (name) => control.intercept(name))));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const control = {
    connection: { host: '127.0.0.1', port: server.address().port, username: 'test', password: 'secret' },
    publicKey: `ssh-rsa ${ssh2.utils.parseKey(hostKey).getPublicSSH().toString('base64')}`,
    clients,
    /** Where it gives true, the request is never answered. */
    intercept: () => false,
    stop() {
      server.close();
      for (const client of clients) client._sock.destroy();
    },
  };
  return control;
}
