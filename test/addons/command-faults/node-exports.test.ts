// A function that a newer Node adds must be wrapped, or be named here with the reason why it need not be.
import fs from 'node:fs';
import { expect } from 'chai';
import { COMPOSED } from '../../../src/addons/command-faults/preload/composed';
import { CALLS } from '../../../src/addons/command-faults/preload/subjects';
import { HANDLE_METHODS } from '../../../src/addons/command-faults/preload/wrap-fs';
import { lastCommand } from '../../../src/index';
import { put, scenarios, TEMPORARY } from '../../support/run';
import { program } from './programs';

const MADE_OF_WRAPPED_CALLS = ['createReadStream', 'createWriteStream', 'glob', 'readLines'];
const TOUCH_NO_CONTENT = [
  'exists',
  'watch',
  'watchFile',
  'unwatchFile',
  'stat',
  'sync',
  'datasync',
  'close',
  'getAsyncId',
];

const functionsOf = (object) =>
  Object.getOwnPropertyNames(object)
    .filter(
      (name) => /^[a-z]/.test(name) && !['constructor', 'fd'].includes(name) && typeof object[name] === 'function',
    )
    .map((name) => name.replace(/Sync$/, ''));

describe(`the module for commands, on Node ${process.versions.node}`, () => {
  const unknown = (names, ...known) =>
    names.filter((name) => ![...known.flat(), ...MADE_OF_WRAPPED_CALLS, ...TOUCH_NO_CONTENT].includes(name));

  it('knows every function of node:fs', () => {
    const names = [fs, fs.promises].flatMap(functionsOf);
    expect(names.length).to.be.above(100);
    expect(unknown(names, Object.keys(CALLS), Object.keys(COMPOSED))).to.deep.equal([]);
  });

  it('knows every method of a file handle', async () => {
    const handle = await fs.promises.open('a', 'w');
    const names = functionsOf(Object.getPrototypeOf(handle));
    await handle.close();
    expect(names).to.include('writeFile');
    expect(unknown(names, Object.keys(HANDLE_METHODS))).to.deep.equal([]);
  });

  it('changes no result of a call that no fault hits', async () => {
    const calls = `const { promisify } = require('util'), path = require('path');
      const show = async (call) => { try { console.log(JSON.stringify(await call())); } catch (error) { console.log(error.code); } };
      for (const call of [
        () => fs.mkdirSync('w/d/e', { recursive: true }).endsWith('w'), () => fs.mkdirSync('w'), () => fs.writeFileSync('w/d/a', 'text', { flag: 'wx' }),
        () => fs.writeFileSync('w/d/a', 'text', { flag: 'wx' }), () => fs.writeFileSync('w/b', 1), () => fs.openSync('w/b', 'nonsense'),
        () => fs.writeFile('w/b', ''), () => fs.promises.appendFile('w/d/a', Readable.from(['1', '2'])), () => fs.readFileSync('w/d/a', 'utf8'),
        () => promisify(fs.read)(fs.openSync('main.js'), Buffer.alloc(2), 0, 2, 1), () => promisify(fs.exists)('w'), () => fs.writeFileSync.name,
        () => fs.cpSync('w/d', 'w/f'), () => promisify(fs.cp)('w/d', 'w/f', { recursive: true }), () => fs.readdirSync('w', { recursive: true }).sort(),
        () => fs.rmSync('w/f'), () => fs.promises.rm('w/f'), () => fs.rmSync('w/none'), () => promisify(fs.rm)('w/none'), () => fs.rmSync('w/none', { force: true }),
        () => fs.rmSync('w/none/x', { recursive: true, force: true }), () => fs.rmdirSync('w/f'), () => promisify(fs.rm)('w/f/a'),
        () => path.basename(fs.mkdtempSync('w/')).length, () => fs.promises.rm('w', { recursive: true }), () => fs.existsSync('w'),
        () => String(require('child_process').execSync('node -p 1')), () => require('child_process').spawnSync('node', ['-p', '2'], { encoding: 'utf8' }).stdout,
      ]) await show(call);
      try { fs.readFileSync('trap'); fs.writeFileSync('trap', ''); } catch { try { fs.writeFileSync('trap', ''); } catch {} }`;
    const outputs = [];
    const keep = async (workspace) => void outputs.push(await lastCommand(workspace));
    await scenarios({ options: { commands: true } }, [TEMPORARY, program(calls), put({ trap: '' })]).passes(
      'When I run `node main.js`',
      keep,
      'Given reading "trap" fails with EIO for commands',
      'And writing "trap" fails with EIO for commands',
      'When I run `node main.js`',
      keep,
    );
    expect(outputs[0].stdout).to.include('"text12"');
    expect(outputs[1]).to.deep.equal(outputs[0]);
  });
});
