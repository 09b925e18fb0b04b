// Stores on 127.0.0.1, each with a way to see and change its files without rclone.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { rcloneFs } from '../../../../src/rclone';
import { capability } from '../../../support/capabilities';
import { start } from '../../../support/process';
import { outsideEnvironment, sandbox, write } from '../../../support/sandbox';

const fromAzurite = createRequire(path.join(__dirname, 'azurite/package.json'));
const realTmp = os.tmpdir();
// The system's own, which has its packages.
const PYTHON = fs.existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3';
const PASSWORD = 'the-true-password';

const environment = (directory) => ({
  ...Object.fromEntries(Object.entries(outsideEnvironment()).filter(([name]) => !/^RCLONE_|_PROXY$/i.test(name))),
  RCLONE_CONFIG: path.join(directory, 'no-rclone.conf'),
  RCLONE_CACHE_DIR: path.join(directory, 'cache'),
});

const rclone = (...args) =>
  execFileSync('rclone', args, { env: environment(sandbox.root || realTmp), encoding: 'utf8', stdio: 'pipe' }).trim();

export async function freePort() {
  const server = net.createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export const isListening = (port) =>
  new Promise((resolve) => {
    const socket = net.connect(port, '127.0.0.1', () => (socket.destroy(), resolve(true)));
    socket.on('error', () => resolve(false));
  });

async function serve(program, argsFor) {
  const directory = fs.mkdtempSync(path.join(realTmp, 'rclone-'));
  const served = path.join(directory, 'served');
  fs.mkdirSync(served);
  const port = await freePort();
  const { child, ended } = start(argsFor(port, served), { program, cwd: directory, env: environment(directory) });
  while (!(await isListening(port))) {
    const early = await Promise.race([ended, new Promise((resolve) => setTimeout(resolve, 50))]);
    if (!early) continue;
    fs.rmSync(directory, { recursive: true });
    throw new Error(early.output);
  }
  const stop = async () => {
    child.kill('SIGKILL');
    await ended;
    fs.rmSync(directory, { recursive: true, force: true });
  };
  return { port, served, stop };
}

/** Files and their text. A directory is a name that ends in `/`. */
function filesIn(root) {
  const entries = fs.readdirSync(root, { recursive: true }).map((name) => {
    const [at, key] = [path.join(root, name), name.replaceAll(path.sep, '/')];
    return fs.statSync(at).isDirectory() ? [`${key}/`, ''] : [key, fs.readFileSync(at, 'utf8')];
  });
  return Object.fromEntries(entries);
}

const newName = () => `place-${randomBytes(4).toString('hex')}`;

/** `rclone serve` of a directory, with no cache of its own. */
export const serveByRclone = (protocol, ...flags) =>
  serveDirectory(protocol, 'rclone', (port, served) => [
    ...['serve', protocol, served, '--addr', `127.0.0.1:${port}`, '--dir-cache-time=0', ...flags],
    ...['--user', 'tester', '--pass', PASSWORD],
  ]);

/** With its cache, which goes on showing a directory that it was asked to make. */
export const serveCached = (...flags) => serveByRclone('webdav', '--dir-cache-time=5m', '--poll-interval=0', ...flags);

export const serveByPyftpdlib = () =>
  serveDirectory('ftp', PYTHON, (port, served) => [path.join(__dirname, 'ftp-server.py'), port, served, PASSWORD]);

async function serveDirectory(protocol, program, argsFor) {
  const server = await serve(program, argsFor);
  const pass = rclone('obscure', PASSWORD);
  const where =
    protocol === 'webdav' ? { url: `http://127.0.0.1:${server.port}` } : { host: '127.0.0.1', port: server.port };
  return {
    ...server,
    type: protocol,
    settings: { ...where, user: 'tester', pass },
    wrongKey: () => ({ pass: rclone('obscure', 'a-wrong-password') }),
    at: (port) => (protocol === 'webdav' ? { url: `http://127.0.0.1:${port}` } : { port }),
    async newPlace() {
      const name = newName();
      const root = path.join(server.served, name);
      fs.mkdirSync(root);
      return {
        name,
        root,
        put: async (files) =>
          write(Object.fromEntries(Object.entries(files).map(([key, text]) => [`${root}/${key}`, text]))),
        remove: async (key) => fs.rmSync(path.join(root, key), { recursive: true }),
        raw: async () => filesIn(root),
      };
    },
    places: async () => fs.readdirSync(server.served),
  };
}

export async function serveAzurite() {
  const { BlobServiceClient, StorageSharedKeyCredential } = fromAzurite('@azure/storage-blob');
  const { EMULATOR_ACCOUNT_NAME: account, EMULATOR_ACCOUNT_KEY_STR: key } = fromAzurite(
    'azurite/dist/src/blob/utils/constants.js',
  );
  const server = await serve(process.execPath, (port) => [
    fromAzurite.resolve('azurite/dist/src/blob/main.js'),
    ...['--blobHost', '127.0.0.1', '--blobPort', port, '--inMemoryPersistence'],
    ...['--disableTelemetry', '--skipApiVersionCheck', '--silent'],
  ]);
  const at = (port) => ({ endpoint: `http://127.0.0.1:${port}/${account}` });
  const service = new BlobServiceClient(at(server.port).endpoint, new StorageSharedKeyCredential(account, key));
  const all = async (items) => {
    const names = [];
    for await (const { name } of items) names.push(name);
    return names;
  };
  return {
    ...server,
    type: 'azureblob',
    settings: { use_emulator: true, ...at(server.port) },
    wrongKey: () => ({
      use_emulator: false,
      sas_url: `${at(server.port).endpoint}?sv=2020-10-02&ss=b&srt=sco&sp=rl&se=2099-01-01&sig=a-wrong-signature`,
    }),
    at,
    async newPlace(name = newName()) {
      const { containerClient: container } = await service.createContainer(name);
      return {
        name,
        async put(files) {
          for (const [key, text] of Object.entries(files)) await container.uploadBlockBlob(key, text, text.length);
        },
        async remove(prefix) {
          for (const key of await all(container.listBlobsFlat({ prefix }))) await container.deleteBlob(key);
        },
        async raw() {
          const files = {};
          for (const key of await all(container.listBlobsFlat()))
            files[key] = String(await container.getBlobClient(key).downloadToBuffer());
          return files;
        },
      };
    },
    places: () => all(service.listContainers()),
  };
}

// Debian builds rclone without it.
const SERVES_FTP = capability('rclone serve ftp', () => /^\s+ftp\s/m.test(rclone('serve', '--help')));

/** A title, how to start it, and what it needs that may be lacking. */
export const STORES = [
  ['Azure Blob Storage (azurite)', serveAzurite],
  ['WebDAV (rclone serve)', () => serveByRclone('webdav')],
  ['FTP (pyftpdlib)', serveByPyftpdlib],
  ['FTP (rclone serve)', () => serveByRclone('ftp'), SERVES_FTP],
];

export function connectionString({ type, settings }, root, changes = {}) {
  const parameters = Object.entries({ ...settings, ...changes }).map(([name, value]) => `${name}="${value}"`);
  return `:${type},${parameters.join(',')}:${root}`;
}

/** A throwaway configuration, in which the server is the remote `name`. */
export function configure({ type, settings }, name = 'store') {
  const lines = Object.entries({ type, ...settings }).map(([key, value]) => `${key} = ${value}`);
  write({ [process.env.RCLONE_CONFIG]: `[${name}]\n${lines.join('\n')}\n` });
}

/** Keeps the user's own settings out of each test. Gives `rcloneFs`, with filesystems that are closed after it. */
export function ownRclone() {
  const opened = [];
  beforeEach(() => {
    for (const name of Object.keys(process.env)) if (/^RCLONE_|_PROXY$/i.test(name)) delete process.env[name];
    process.env.RCLONE_CONFIG = path.join(sandbox.home, 'rclone.conf');
  });
  afterEach(() => Promise.all(opened.splice(0).map((one) => one.close())));
  return (...args) => opened[opened.push(rcloneFs(...args)) - 1];
}
