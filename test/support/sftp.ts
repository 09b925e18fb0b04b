// An SFTP server on loopback.
import { createHash, generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import nodeFs from 'node:fs';
import ssh2 from 'ssh2';

const { STATUS_CODE, flagsToString } = ssh2.utils.sftp;
const STATUSES = {
  ENOENT: STATUS_CODE.NO_SUCH_FILE,
  ENOTDIR: STATUS_CODE.NO_SUCH_FILE,
  EACCES: STATUS_CODE.PERMISSION_DENIED,
  EPERM: STATUS_CODE.PERMISSION_DENIED,
};
const pemOf = (type, options, encoding) =>
  generateKeyPairSync(type, options).privateKey.export({ type: encoding, format: 'pem' });

function ed25519Key() {
  // ssh2 now and then writes a key that it cannot read.
  const key = ssh2.utils.generateKeyPairSync('ed25519').private;
  return ssh2.utils.parseKey(key) instanceof Error ? ed25519Key() : key;
}

const HOST_KEYS = {
  rsa: pemOf('rsa', { modulusLength: 2048 }, 'pkcs1'),
  ecdsa: pemOf('ec', { namedCurve: 'prime256v1' }, 'sec1'),
  ed25519: ed25519Key(),
};

export function publicKeyOf(type) {
  const key = ssh2.utils.parseKey(HOST_KEYS[type]);
  return `${key.type} ${key.getPublicSSH().toString('base64')}`;
}

export const fingerprintOf = (line) =>
  `SHA256:${createHash('sha256').update(line.split(' ')[1], 'base64').digest('base64').replace(/=+$/, '')}`;

function serve(sftp, control, behaviour) {
  const {
    fs = nodeFs,
    order = 'standard',
    refuses = [],
    ignores = [],
    umask = 0o077,
    listsTargets = false,
  } = behaviour;
  const open = [];
  const handleOf = (value) => Buffer.from(String(open.push(value) - 1));
  const attributesOf = ({ mode, uid, gid, size, atime, mtime }) => ({
    mode,
    uid,
    gid,
    size,
    atime: Math.floor(atime / 1000),
    mtime: Math.floor(mtime / 1000),
  });
  const listed = (directory, filename) => {
    const stats = fs[listsTargets ? 'statSync' : 'lstatSync'](`${directory}/${filename}`);
    const longname = `${stats.isFile() ? '-' : '?'}????????? ${stats.nlink} user group ${stats.size} Jan  1  2001 ${filename}`;
    return { filename, longname, attrs: attributesOf(stats) };
  };
  const masked = (mode, create) => {
    const own = process.umask(0);
    try {
      return create(mode & ~umask);
    } finally {
      process.umask(own);
    }
  };
  const set = (prefix, subject, { mode, uid, gid, atime, mtime }) => {
    if (uid !== undefined) fs[`${prefix}chownSync`](subject, uid, gid);
    if (mode !== undefined) fs[`${prefix}chmodSync`](subject, mode);
    if (mtime !== undefined) fs[`${prefix}utimesSync`](subject, atime, mtime);
  };
  const ok =
    (change) =>
    (id, ...args) => {
      change(...args);
      sftp.status(id, STATUS_CODE.OK);
    };
  const requests = {
    LSTAT: (id, path) => sftp.attrs(id, attributesOf(fs.lstatSync(path))),
    OPEN: (id, path, flags, { mode }) =>
      sftp.handle(id, handleOf(masked(mode ?? 0o666, (left) => fs.openSync(path, flagsToString(flags), left)))),
    OPENDIR: (id, path) => sftp.handle(id, handleOf(fs.readdirSync(path).map((name) => listed(path, name)))),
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
    MKDIR: ok((path, { mode }) => masked(mode ?? 0o777, (left) => fs.mkdirSync(path, left))),
    RMDIR: ok(fs.rmdirSync),
    REMOVE: ok(fs.unlinkSync),
    RENAME: ok((from, to) => {
      if (fs.lstatSync(to, { throwIfNoEntry: false })) throw new Error('the protocol has no rename that replaces');
      fs.renameSync(from, to);
    }),
    SYMLINK: ok((first, second) =>
      order === 'standard' ? fs.symlinkSync(second, first) : fs.symlinkSync(first, second),
    ),
    SETSTAT: ok((path, given) => set('', path, given)),
    FSETSTAT: ok((handle, given) => set('f', open[handle], given)),
  };
  for (const [name, answer] of Object.entries(requests)) {
    sftp.on(name, (id, ...args) => {
      try {
        if (control.intercept(name, args, () => answer(id, ...args))) return;
        if (refuses.includes(name)) sftp.status(id, STATUS_CODE.OP_UNSUPPORTED);
        else if (ignores.includes(name)) sftp.status(id, STATUS_CODE.OK);
        else answer(id, ...args);
      } catch (error) {
        sftp.status(id, STATUSES[error.code] ?? STATUS_CODE.FAILURE);
      }
    });
  }
}

/**
 * `order` is that of SYMLINK's paths: 'standard' or 'openssh'. `refuses` and `ignores` name requests;
 * one that is ignored is answered OK. With `listsTargets`, a listing describes what a link leads to.
 * `fs` holds the files, and is `node:fs` by default.
 */
export async function startSftp({ greeting, hostKeys = ['rsa'], ...behaviour } = {}) {
  const clients = new Set();
  const server = new ssh2.Server({ hostKeys: hostKeys.map((type) => HOST_KEYS[type]), ident: greeting }, (client) => {
    clients.add(client);
    control.connections++;
    client.on('error', () => {}).on('close', () => clients.delete(client));
    client.on('authentication', (attempt) => {
      control.logins++;
      return attempt.password === 'secret' ? attempt.accept() : attempt.reject(['password']);
    });
    client.on('ready', () => client.setNoDelay(true));
    client.on('session', (accept) => accept().on('sftp', (start) => serve(start(), control, behaviour)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const publicKey = publicKeyOf(hostKeys[0]);
  const control = {
    connection: {
      host: '127.0.0.1',
      port: server.address().port,
      username: 'test',
      password: 'secret',
      hostKey: publicKey,
    },
    publicKey,
    clients,
    connections: 0,
    /** Attempts, right or wrong. */
    logins: 0,
    /** Gets the request, its arguments and a function that carries it out. True leaves it unanswered; a throw fails it. */
    intercept: () => false,
    hangUp() {
      for (const client of clients) client._sock.destroy();
    },
    stop() {
      server.close();
      control.hangUp();
    },
  };
  return control;
}
