import fs from 'node:fs';
import { expect } from 'chai';
import { closeSparePipes } from '../../../src/addons/commands/pipes';
import { capability, needs } from '../../support/capabilities';
import { CAT, js, leavesChild, TRUE } from '../../support/commands';
import { run, scenarios } from '../../support/run';
import { read, sandbox, write } from '../../support/sandbox';

const BY_NAME = capability('/dev/stdin', () => fs.lstatSync('/dev/stdin').isSymbolicLink());

describe("a command's standard streams", () => {
  const { passes, fails } = scenarios({ options: { commands: true } });
  const HEX = 'When I run `node -p "fs.readFileSync(0, \'hex\')"` interactively';

  needs('sh', BY_NAME).it('can be opened by name, more than once, also after the input is closed', () =>
    passes(
      "When I run `sh -c 'sleep 0.1; cat /dev/stdin > /dev/stdout; echo b > /dev/stderr; echo c > /dev/stderr'` interactively",
      'And I type "a"',
      'And I close the stdin stream',
      'Then it should pass',
      'When I successfully run `cat /dev/stdin`',
      'Then the stdout should contain exactly "a"',
      'And the stderr should contain exactly "b\\nc"',
    ),
  );

  needs('sh', BY_NAME).it('hold nothing that an earlier command wrote, or that its child still writes', () =>
    passes(
      "When I run `sh -c 'echo stray > /dev/stdin; exec 3<&0; (sleep 0.4; echo late; echo late >&2; echo late > /dev/fd/3) &'`",
      "And I successfully run `sh -c 'sleep 0.3; cat'`",
      "And I successfully run `sh -c 'sleep 0.3; cat'`",
      'Then the output of the last command should be empty',
    ),
  );

  it('are heard from a child that outlives the command', async () => {
    // The command waits for its child to be up, which may take longer than a check would wait.
    process.env.UP = `${sandbox.root}/up`;
    const LATE = js(
      `${leavesChild("fs.mkdirSync(process.env.UP); setTimeout(console.error, 400, 'ERROR')")}; while (!fs.existsSync(process.env.UP)); fs.rmdirSync(process.env.UP); console.log('ok')`,
    );
    await fails([LATE, 'Then the output should not contain "ERROR"'], 'line 2: ERROR');
    await fails([LATE, 'Then the stderr should be empty'], 'should be empty', 'ERROR');
    await fails([LATE, 'Then the output should not match /ERROR/'], 'should not match');
    await passes(LATE, 'Then the output should contain "ERROR"');
    await passes(LATE, 'And I wait for the output to contain "ERROR"');
  });

  it('are waited for once where such a child never ends, with a warning', async () => {
    const { warnings, steps } = await passes(
      js(
        `${leavesChild('setTimeout(() => {}, 60000)')}; fs.writeFileSync('pid', String(child.pid)); console.log('ok')`,
      ),
      'Then the output should contain "ok"',
      'And the output should not contain "ERROR"',
      'And the stderr should be empty',
      // Nothing else would end it on Windows.
      () => process.kill(Number(read('pid'))),
    );
    expect(warnings).to.include('a process that it started still holds its output');
    expect(steps.map(({ duration }) => duration.seconds >= 1).slice(1, 4)).to.deep.equal([false, true, false]);
  });

  it('take 200 kB from a program that exits without waiting for its write', () =>
    passes(
      ...['stdout', 'stderr', 'stdout', 'stderr', 'stdout'].flatMap((stream) => [
        `When I run \`node -e "process.${stream}.write('x'.repeat(200000) + 'end'); process.exit()"\``,
        `Then the ${stream} of the last command should contain "xend"`,
      ]),
    ));

  it('carry more than a pipe holds, in both directions at once', () => {
    write({ big: crypto.getRandomValues(new Uint8Array(50_000)).join('\n').repeat(10) });
    return passes(
      js(
        "process.stdin.on('data', (bytes) => fs.appendFileSync('copy', bytes)).pipe(process.stdout)",
        ' interactively',
      ),
      'And I pipe in the file "big"',
      'Then it should pass',
      'And file "copy" should be the same as "big"',
      async (workspace) =>
        require('../../../src/index').assertOutput(workspace, fs.readFileSync('big', 'utf8'), { exactly: true }),
    );
  });

  it('take a file as bytes, and keys', async () => {
    write({ bytes: Buffer.of(0xff, 0, 0x0d) });
    await passes(HEX, 'And I pipe in a file named "bytes"', 'Then it should pass with exactly "ff000d"');
    await passes(
      HEX,
      'And I press Down 2 times',
      'And I press Enter',
      'And I close the stdin stream',
      'Then it should pass with exactly "1b5b421b5b420a"',
    );
    await fails([HEX, 'And I pipe in the file "absent"'], '"absent" does not exist');
    await fails([`When I run \`${TRUE}\``, 'And I pipe in the file "bytes"'], 'Cannot pipe in "bytes"', 'has ended');
    expect((await run(['When I press "Save"'], { options: { commands: true } })).message).to.equal('UNDEFINED');
  });

  it('are closed by typing Ctrl-D only with the option aruba', async () => {
    const typed = [HEX, 'And I type "a"', 'And I type "\x04"'];
    await scenarios({ options: { aruba: true } }).passes(...typed, 'Then it should pass with exactly "610a"');
    await passes(...typed, 'And I close the stdin stream', 'Then it should pass with exactly "610a040a"');
  });

  needs('/proc').it('are all closed in the end, also where the program is missing', async () => {
    const eight = async () => {
      await passes(...Array(5).fill(`When I run \`${TRUE}\``), `And I run \`${CAT}\` interactively`);
      await fails('When I run `no-such-program`', 'was not found');
      await fails(`When I run \`true ${'x'.repeat(200_000)}\``, 'E2BIG');
      // Those in stock are meant to be open.
      closeSparePipes();
      return fs.readdirSync('/proc/self/fd').length;
    };
    expect(await eight()).to.equal(await eight());
  });
});
