import fs from 'node:fs';
import { expect } from 'chai';
import { lastCommand } from '../../../src/index';
import { needs } from '../../support/capabilities';
import { TERMINAL } from '../../support/commands';
import { put, run, scenarios, TEMPORARY } from '../../support/run';
import { read, sandbox, write } from '../../support/sandbox';
import { FILES, program, READERS, SAFE_SAVE, WRITERS } from './programs';

const options = { commands: true, failOnWarning: true };
const { passes, fails } = scenarios({ options }, [TEMPORARY, put(FILES)]);
const RUN = 'When I run `node main.js`';
const fault = (rest) => `Given ${rest} for commands`;
const holds = (text) => `Then there should be a file "config.json" with content "${text}"`;
const IS_OLD = holds('\\"old\\"');

/** Every step passes, and then the scenario fails. */
async function endsBadly(steps, ...phrases) {
  const { problems, message } = await run(steps, { options: { commands: true } });
  expect(
    problems.map(({ isHook }) => isHook),
    message,
  ).to.deep.equal([true]);
  for (const phrase of phrases) expect(message).to.include(phrase);
}

describe('a fault for commands', () => {
  for (const [way, code] of Object.entries(WRITERS))
    it(`hits a write by ${way}, and changes nothing`, () =>
      passes(
        program(code),
        fault('writing "/config.json" fails with EACCES'),
        RUN,
        'Then the stderr should contain "EACCES: permission denied"',
        IS_OLD,
      ));

  for (const [way, code] of Object.entries(READERS))
    it(`hits a read by ${way}`, () =>
      passes(
        program(code),
        fault('reading "config.json" fails with EIO'),
        RUN,
        'Then the stderr should contain "EIO"',
      ));

  it('hits each entry of a recursive call', async () => {
    const tree = put({ 'd/a': '', 'd/e/kept': '' });
    for (const call of ["fs.rmSync('d', { recursive: true })", "fs.rm('d', { recursive: true }, report)"])
      await passes(
        tree,
        program(call),
        fault('writing "kept" fails with EBUSY'),
        RUN,
        'Then the stderr should contain "EBUSY"',
        'And there should be only these files in "d":\n- e/kept',
      );
    await passes(
      tree,
      program("await fs.promises.readdir('d', { recursive: true })"),
      fault('reading "d/e" fails with EIO'),
      RUN,
      'Then the stderr should contain "scandir"',
    );
  });

  it("has the shape of Node's own error", async () => {
    const show = `for (const call of [() => fs.writeFileSync('gone/a', ''), () => fs.renameSync('gone/a', 'b'), () => fs.mkdirSync('gone/a'),
      () => fs.readFileSync('gone/a'), () => fs.copyFileSync('config.json', 'gone/a'), () => fs.unlinkSync('gone/a')])
      try { call(); } catch (error) { console.log(JSON.stringify([error.message, error.code, error.syscall, error.path, error.dest])); }`;
    const relative = (text) =>
      text.replace(/[A-Z]:\\\\[^'"]*?(?=gone|config\.json|b['"])/g, '').replaceAll('\\\\', '/');
    const outputs = [];
    const keep = async (workspace) => void outputs.push(relative((await lastCommand(workspace)).stdout));
    await passes(
      program(show),
      RUN,
      keep,
      fault('writing "a" fails with ENOENT'),
      fault('reading "a" fails with ENOENT'),
      RUN,
      keep,
    );
    expect(outputs[0].trim().split('\n')).to.have.length(6);
    expect(outputs[1]).to.equal(outputs[0]);
  });

  it("has the program's own line in its stack", () =>
    passes(
      put({ 'main.js': "\nrequire('fs').mkdirSync('d')" }),
      fault('writing "d" fails with EIO'),
      RUN,
      'Then the stderr should contain "main.js:2:"',
    ));

  it('counts its times over all commands and their children', () =>
    passes(
      program(WRITERS['a child']),
      fault('writing "config.json" fails 2 times with EIO'),
      ...[1, 1, 0].flatMap((status) => [RUN, `Then the exit status should be ${status}`]),
      holds('new text'),
    ));

  it('does not reach steps, or a command that was started before it', () =>
    endsBadly(
      [TEMPORARY, program(WRITERS.writeFileSync), RUN, fault('writing "*" fails with EIO'), 'And there is a file "a"'],
      'This fault never fired: writing "*" fails with EIO for commands',
      'No command was started after that step',
    ));

  needs('sh').it('fails the scenario where it never fires, and says whom it reaches', () =>
    endsBadly(
      [TEMPORARY, fault('writing "a" fails with EIO'), 'When I run `sh -c "echo > a"`'],
      'never fired',
      'Only Node programs are reached',
    ),
  );

  it("keeps the user's NODE_OPTIONS", () =>
    passes(
      program(`console.log(globalThis.mark); ${WRITERS.writeFileSync}`, { 'own.cjs': 'globalThis.mark = "loaded"' }),
      'Given I set the environment variable "NODE_OPTIONS" to "--require ./own.cjs"',
      fault('writing "config.json" fails with EIO'),
      RUN,
      'Then the stdout should contain "loaded"',
      'And the stderr should contain "EIO"',
    ));

  needs(TERMINAL).it('reaches a command in a terminal', () =>
    passes(
      program(WRITERS.writeFileSync),
      fault('writing "*.json" fails with EIO'),
      `${RUN} in a terminal`,
      'Then the output should contain "EIO"',
    ),
  );

  it('works where the temporary directory has spaces and letters past ASCII, and leaves nothing there', async () => {
    const tmp = `${sandbox.tmp}/a b \u00e9`;
    fs.mkdirSync(tmp);
    process.env.TMPDIR = process.env.TEMP = tmp;
    await passes(
      program(WRITERS['a child with no environment']),
      fault('writing "*.json" fails with EIO'),
      RUN,
      'Then it should fail',
    );
    expect(fs.readdirSync(tmp)).to.deep.equal([]);
  });

  it('is refused with an unknown code', () =>
    fails(fault('writing "a" fails with ENOSPACE'), 'Did you mean "ENOSPC"?'));
});

describe('a full disk for commands', () => {
  const FULL = fault('writing "config.*" fails with ENOSPC');
  const REPORTED = 'Then the stderr should contain "ENOSPC: no space left on device"';

  for (const way of ['writeFileSync', 'writeFile with a callback', 'a stream', "a handle's writeFile"])
    it(`empties a file that is written by ${way}`, () => passes(program(WRITERS[way]), FULL, RUN, REPORTED, holds('')));

  it('removes the target of a copy', () =>
    passes(program(WRITERS.copyFileSync), FULL, RUN, REPORTED, 'Then there should be no file "config.json"'));

  it('lets a program remove its temporary file', () =>
    passes(program(SAFE_SAVE), FULL, RUN, REPORTED, IS_OLD, 'And there should be no file "config.tmp"'));

  it('is not used up by a call that fails by itself', () =>
    passes(
      program("try { fs.writeFileSync('d/a', 'x'); } catch { fs.mkdirSync('d'); fs.writeFileSync('d/a', 'x'); }"),
      fault('writing "a" fails once with ENOSPC'),
      RUN,
      REPORTED,
    ));

  for (const way of ['writeFileSync', 'a stream', 'copyFileSync'])
    it(`spares a file of the project from ${way}, and fails the scenario`, async () => {
      write(FILES);
      await endsBadly(
        [program(WRITERS[way]), FULL, RUN, REPORTED],
        'would have emptied',
        'config.json',
        'is a copy of',
      );
      expect(read('config.json')).to.equal('"old"');
    });
});
