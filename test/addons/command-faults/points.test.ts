// What is on the disk at each point of a sweep.
import fs from 'node:fs';
import { expect } from 'chai';
import { put, scenarios, TEMPORARY } from '../../support/run';
import { read } from '../../support/sandbox';
import { FILES, killed, meets, program, WRITERS } from './programs';

const options = { commands: true, failOnWarning: true };

/** Runs a sweep, and gives what `look` finds in the working directory at each point. */
async function statesOf(code, look, sweep = killed, given = []) {
  const states = [];
  const variables = { SEEN: (workspace) => (states.push(look(workspace.cwd)), 'main.js') };
  await scenarios({ options: { ...options, variables } }, [TEMPORARY, put(FILES)]).passes(
    ...given,
    // No handler runs after a kill.
    program(
      sweep === killed
        ? `process.on('exit', (status) => status && fs.writeFileSync('config.json', 'handled')); ${code}`
        : code,
    ),
    sweep('there should be a file "$SEEN"'),
  );
  return states.filter((state, i) => JSON.stringify(state) !== JSON.stringify(states[i - 1]));
}
const contentOf = (name) => (cwd) => (fs.existsSync(`${cwd}/${name}`) ? read(`${cwd}/${name}`) : null);

describe('at the points of a sweep', () => {
  for (const [way, code] of Object.entries(WRITERS))
    it(`a file is seen at each stage of ${way}`, async () =>
      expect(await statesOf(code, contentOf('config.json'))).to.deep.equal([
        '"old"',
        ...(way.startsWith('cp') ? [null] : []),
        '',
        ...(way.includes('iterable') ? ['ne', 'new ', 'new te'] : ['new ']),
        'new text',
      ]));

  it('a hard link is one in every run', async () => {
    const given = [({ cwd }) => fs.linkSync(`${cwd}/config.json`, `${cwd}/alias`)];
    expect(await statesOf(WRITERS.writeFileSync, contentOf('alias'), killed, given)).to.deep.equal([
      '"old"',
      '',
      'new ',
      'new text',
    ]);
  });

  it('a detached child is followed after its parent has ended', async () => {
    const save = "setTimeout(() => fs.writeFileSync('config.json', 'new text'), 100)";
    const code = `require('child_process').spawn(process.execPath, ['-e', "${save}"], { detached: true, stdio: 'ignore' }).unref()`;
    expect(await statesOf(code, contentOf('config.json'))).to.deep.equal(['"old"', '', 'new ', 'new text']);
  });

  it('a fault that fires once does so in every run', async () => {
    const code =
      "try { fs.renameSync('new/config.json', 'config.json'); } catch { fs.copyFileSync('new/config.json', 'config.json'); }";
    const given = ['Given writing "/config.json" fails once with EXDEV for commands'];
    expect(await statesOf(code, contentOf('config.json'), killed, given)).to.deep.equal([
      '"old"',
      '',
      'new ',
      'new text',
    ]);
  });

  it('each entry of a recursive call is a point', async () => {
    const names = (cwd) => (fs.existsSync(`${cwd}/d`) ? fs.readdirSync(`${cwd}/d`, { recursive: true }).length + 1 : 0);
    expect(await statesOf("fs.mkdirSync('d/e/f', { recursive: true })", names)).to.deep.equal([0, 1, 2, 3]);
    const given = [put({ 'd/a': '', 'd/e/b': '' })];
    expect(await statesOf("await fs.promises.rm('d', { recursive: true })", names, killed, given)).to.deep.equal([
      4, 3, 2, 1, 0,
    ]);
  });

  it('a write that fails has done its harm', async () => {
    const states = await statesOf(WRITERS.writeFileSync, contentOf('config.json'), (check) => meets('EIO', check));
    expect(states).to.deep.equal(['"old"', '', 'new ']);
  });
});
