// The ways in which a Node program can write "new text" to config.json, and read it.
import { put } from '../../support/run';

const LOAD = "const fs = require('fs'), { Readable } = require('stream'), { pipeline } = require('stream/promises');";
const REPORT = 'const report = (error) => { if (error) { console.error(error.message); process.exitCode = 1; } };';

/** Writes main.js, which reports an error on stderr and in its status. */
export const program = (code, more = {}) =>
  put({ 'main.js': `${LOAD}\n${REPORT}\n(async () => {\n${code}\n})().catch(report);\n`, ...more });

const withHandle = (flags, use) =>
  `const file = await fs.promises.open('config.json', '${flags}'); try { ${use} } finally { await file.close(); }`;
const IN_CHILD = "require('fs').writeFileSync('config.json', 'new text')";
const CHILD = `process.execPath, ['-e', "${IN_CHILD}"]`;

export const WRITERS = {
  writeFileSync: "fs.writeFileSync('config.json', 'new text')",
  'writeFileSync with bytes': "fs.writeFileSync(Buffer.from('config.json'), Buffer.from('new text'))",
  'writeFile with a callback': "fs.writeFile('config.json', 'new text', report)",
  'writeFile with a promise and a URL':
    "await fs.promises.writeFile(require('url').pathToFileURL('config.json'), 'new text')",
  'writeFile with an iterable': "await fs.promises.writeFile('config.json', ['new ', 'text'])",
  'a named import':
    "const { writeFile } = await import('node:fs/promises'); await writeFile('config.json', 'new text')",
  writeSync: "const fd = fs.openSync('config.json', 'w'); fs.writeSync(fd, 'new text'); fs.closeSync(fd)",
  'a promisified write': `const { promisify } = require('util'); const fd = await promisify(fs.open)('config.json', 'w');
    const { bytesWritten } = await promisify(fs.write)(fd, Buffer.from('-new text'), 1); if (bytesWritten !== 8) throw new Error()`,
  writevSync: "fs.writevSync(fs.openSync('config.json', 'w'), [Buffer.from('new '), Buffer.from('text')])",
  'a stream': "await pipeline(Readable.from(['new text']), fs.createWriteStream('config.json'))",
  "a handle's write": withHandle('w', "await file.write('new text')"),
  "a handle's writeFile": withHandle('w', "await file.writeFile('new text')"),
  'writeFile with a handle': withHandle('w', "await fs.promises.writeFile(file, 'new text')"),
  "a handle's stream":
    "await pipeline(Readable.from(['new text']), (await fs.promises.open('config.json', 'w')).createWriteStream())",
  copyFileSync: "fs.copyFileSync('new/config.json', 'config.json')",
  cp: "await fs.promises.cp('new', '.', { recursive: true })",
  cpSync: "fs.cpSync('new/config.json', 'config.json')",
  'a worker thread': `new (require('worker_threads').Worker)("${IN_CHILD}", { eval: true }).on('error', report)`,
  'a worker thread with no environment': `new (require('worker_threads').Worker)("${IN_CHILD}", { eval: true, env: {} }).on('error', report)`,
  'a child': `require('child_process').execFileSync(${CHILD}, { stdio: 'inherit' })`,
  'a child with no environment': `require('child_process').execFileSync(${CHILD}, { stdio: 'inherit', env: {} })`,
  'an asynchronous child with no environment': `await require('util').promisify(require('child_process').execFile)(${CHILD}, { env: {} })`,
};

export const READERS = {
  readFileSync: "fs.readFileSync('config.json', 'utf8')",
  'readFile with a callback': "fs.readFile('config.json', report)",
  'readFile with a promise': "await fs.promises.readFile('config.json')",
  'a stream': "for await (const _ of fs.createReadStream('config.json'));",
  'a handle': withHandle('r', 'await file.readFile()'),
  openAsBlob: "await fs.openAsBlob('config.json')",
  copyFile: "await fs.promises.copyFile('config.json', 'copy')",
  require: "require('./config.json')",
};

export const FILES = { 'config.json': '"old"', 'new/config.json': 'new text' };
export const SAFE_SAVE = `try { fs.writeFileSync('config.tmp', 'new text'); fs.renameSync('config.tmp', 'config.json'); }
  finally { fs.rmSync('config.tmp', { force: true }); }`;

export const INTACT = 'file "config.json" should be as before or after';
export const killed = (check = INTACT, line = 'node main.js') => `Then wherever \`${line}\` is killed, ${check}`;
export const meets = (code, check) => `Then wherever \`node main.js\` meets ${code}, ${check}`;
