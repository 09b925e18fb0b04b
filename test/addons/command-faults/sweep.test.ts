import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:http';
import { expect } from 'chai';
import { needs } from '../../support/capabilities';
import { isRunning, PLAIN_TERMINAL, STAYS } from '../../support/commands';
import { CUCUMBER, link, start, until } from '../../support/process';
import { put, scenarios, TEMPORARY } from '../../support/run';
import { picture, read, sandbox, write } from '../../support/sandbox';
import { warns } from '../../support/warnings';
import { FILES, INTACT, killed, meets, program, SAFE_SAVE, WRITERS } from './programs';

const options = { commands: true, failOnWarning: true };
const { passes, fails } = scenarios({ options }, [TEMPORARY, put(FILES)]);
const ANY = 'there should be a file "main.js"';

describe('wherever a command is killed', () => {
  it('a safe save passes, and the files and output of a whole run stay', () =>
    passes(
      program(`${SAFE_SAVE}; console.log('saved')`),
      'When I run `node -p 1`',
      killed(),
      'And there should be only these files:\n- config.json: new text\n- main.js\n- new:\n    - ...',
      'And the output should contain exactly "1\\nsaved"',
      'And the exit status should be 0',
    ));

  it('the failure names the point, and what came before it', () =>
    fails(
      [program(`fs.mkdirSync('logs'); ${WRITERS.writeFileSync}`), killed()],
      '`node main.js` was killed in writeFile("config.json"), point 3 of 5, with 0 of 8 bytes written:',
      /before: 5 bytes: ""old""\s+now: +empty\s+after: +8 bytes: "new text"/,
      /Before that call it had made these:\s+mkdir\("logs"\)/,
    ));

  it('a torn file of the right size is not taken for one with a time in it', async () => {
    const { message } = await fails(
      [program("fs.writeFileSync('config.json', '12345', { flag: 'r+' })"), killed()],
      '"12ld""',
    );
    expect(message).not.to.include('something new');
  });

  it('the last point is the end of a whole run', () =>
    fails([program(SAFE_SAVE), killed('file "config.json" should contain "old"')], 'ran to its end, point 5 of 5'));

  it('a file that is missing between two calls is found', () =>
    fails(
      [program("fs.renameSync('config.json', 'backup'); fs.renameSync('new/config.json', 'config.json')"), killed()],
      'killed just before rename("new/config.json", "config.json"), point 2 of 3',
      /now: +not there/,
    ));

  it('a rename that does not wait for its write is found', async () => {
    const save = (between) =>
      program(`const file = await fs.promises.open('tmp', 'w'), writing = file.writeFile('new text'); ${between};
        await fs.promises.rename('tmp', 'config.json'); await writing; await file.close()`);
    await fails(
      [save(''), killed()],
      /now: +empty/,
      /Without waiting for that call, it went on to:\s+rename\("tmp", "config.json"\)/,
    );
    for (const wait of ['await writing', 'await file.close()']) await passes(save(wait), killed());
  });

  it('no parent tidies up after its child', () =>
    fails(
      [program(`try { ${WRITERS['a child']} } catch { fs.writeFileSync('config.json', '"old"'); }`), killed()],
      /now: +empty/,
    ));

  it('concurrent calls and temporary names do not make runs differ', () =>
    passes(
      program(`await Promise.all(['a', 'b', 'c'].map(async (name) => {
        await new Promise((resolve) => setTimeout(resolve, Math.random() * 20));
        const directory = await fs.promises.mkdtemp('.tmp-');
        await fs.promises.writeFile(directory + '/' + name, name);
        await fs.promises.rename(directory + '/' + name, name);
        await fs.promises.rmdir(directory);
      }))`),
      killed('file "b" should be as before or after'),
    ));

  it('takes an assertion with a block, and goes with the other prefixes', () =>
    passes(
      program(SAFE_SAVE),
      killed('there should be these files:\n- config.json'),
      `Then for every file matching "*.json", ${killed('file "$FILE" should be as before or after').slice(5)}`,
    ));

  needs('links', 'modes').it(
    'every run starts from the same files, in the home and the temp directory too',
    async () => {
      const code = `const os = require('os');
      for (const path of [os.homedir() + '/h', os.tmpdir() + '/t', 'n']) fs.closeSync(fs.openSync(path, 'wx'));
      fs.appendFileSync('hard', 'x'); fs.chmodSync('new', 0o500); fs.unlinkSync('link'); fs.symlinkSync('n', 'link');
      if (fs.readFileSync('config.json', 'utf8') !== '"old"x') throw new Error('The hard link is gone');`;
      const given = [
        'Given the home directory is temporary',
        ({ cwd }) => [fs.linkSync(`${cwd}/config.json`, `${cwd}/hard`), fs.symlinkSync('new', `${cwd}/link`)],
      ];
      await passes(
        ...given,
        program(code),
        killed(ANY),
        'And the exit status should be 0',
        'And there should be a file "~/h"',
      );
      expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
    },
  );

  needs('links').it('"before or after" follows a link as it was then', () =>
    passes(
      'Given there is a symlink "current" to "config.json"',
      program("fs.symlinkSync('new/config.json', 'next'); fs.renameSync('next', 'current')"),
      killed('file "current" should be as before or after'),
    ),
  );

  it('warns where the whole run fails, and nothing checks that', () =>
    warns({
      options: { commands: true },
      given: [put(FILES), program("fs.writeFileSync('config.tmp', 'x'); throw new Error('crashed')")],
      step: killed(),
      says: ['crashed', 'the exit status should be 1'],
      atEnd: true,
    }));
});

describe('wherever a command meets an error', () => {
  it('the status and output are those of that run alone', async () => {
    await passes(program(SAFE_SAVE), meets('EIO', 'the exit status should be 1'), 'And the exit status should be 0');
    await passes(program(SAFE_SAVE), meets('EIO', INTACT), meets('EIO', 'the stderr should contain "EIO"'));
    await fails(
      [program(`${SAFE_SAVE}; try { fs.mkdirSync('d'); } catch {}`), meets('EIO', 'the stderr should contain "EIO"')],
      '`node main.js` met EIO in mkdir("d"), point 5 of 5',
      'exited with status 0',
    );
  });

  it('a call that fails by itself is no point, and a removal cannot meet a full disk', () =>
    passes(
      program(
        `${WRITERS.writeFileSync}; try { fs.mkdirSync('new'); } catch {} try { fs.unlinkSync('new/config.json'); } catch {}`,
      ),
      meets('ENOSPC', 'the stderr should contain "ENOSPC"'),
    ));

  it('a run that hangs is named', () =>
    scenarios({ options: { commands: true, commandTimeout: 3 } }, [TEMPORARY]).fails(
      [program(`try { fs.mkdirSync('d'); } catch { ${STAYS}; }`), meets('EIO', ANY)],
      'met EIO in mkdir("d"), point 1 of 1',
      'timed out',
    ));
});

describe('a sweep that would prove nothing fails', () => {
  it('with no point', () =>
    fails([program("throw new Error('no such option')"), killed()], 'no point', 'no such option'));

  needs('sh').it('with a change that no Node process made', async () => {
    const shell = (line) => `require('child_process').execFileSync('sh', ['-c', '${line}']);`;
    for (const [code, name] of [
      [shell('echo x > config.json'), 'config.json'],
      [`${SAFE_SAVE}; ${shell('echo x >> config.json')}`, 'config.json'],
      [shell('echo x > config.json') + SAFE_SAVE, 'config.json'],
      [`${SAFE_SAVE}; ${shell('echo x > config.json')} fs.chmodSync('config.json', 0o600)`, 'config.json'],
      [`${SAFE_SAVE}; ${shell('rm new/config.json')}`, 'new/config.json'],
      [`fs.mkdirSync('d'); ${shell('mkdir d/e')}`, 'd/e'],
    ])
      await fails([program(code), killed()], 'no Node process was seen to change them', `  "${name}"`);
  });

  it('with too many points', () =>
    fails(
      [program("for (let i = 0; i < 400; i++) fs.writeFileSync('a', 'text')"), killed()],
      '1,201 points',
      'limit is 1,000',
    ));

  it('with points that differ from run to run', async () => {
    for (const [oddRun, code, phrase] of [
      [2, "if (isOdd) fs.mkdirSync('e'); fs.mkdirSync('d')", '1 time in one run, 0 in another'],
      [3, "if (!isOdd) fs.mkdirSync('d')", 'did not come to mkdir("d")'],
    ]) {
      let runs = 0;
      const server = createServer((_, response) => response.end(String(++runs))).listen(0, '127.0.0.1');
      await once(server, 'listening');
      const ask = `const [response] = await require('events').once(require('http').get('http://127.0.0.1:${server.address().port}'), 'response');
        const isOdd = (await require('stream/consumers').text(response)) === '${oddRun}';`;
      await fails([program(ask + code), killed(ANY)], 'differ from run to run', phrase).finally(() => server.close());
    }
  });

  it('with a process that outlives the command, which it ends', async () => {
    const code = `const child = require('child_process').spawn(process.execPath, ['-e', '${STAYS}'], { detached: true, stdio: 'ignore', cwd: '/' });
      child.unref(); console.log('pid', child.pid); fs.mkdirSync('d')`;
    const { message } = await scenarios({ options: { commands: true, commandTimeout: 2 } }, [TEMPORARY]).fails(
      [program(code), killed(ANY)],
      'still ran 2 seconds after it',
    );
    const pid = Number(/pid (\d+)/.exec(message)[1]);
    if (process.platform === 'win32') process.kill(pid);
    await until(() => !isRunning(pid));
  });

  it('with a file that is never there', () =>
    fails([program(SAFE_SAVE), killed('file "confg.json" should be as before or after')], 'no file to compare'));

  it('with content that is new in each run, and says what to write', () =>
    fails(
      [program(`${SAFE_SAVE.replace("'new text'", 'Math.random().toFixed(9)')}; fs.mkdirSync('d')`), killed()],
      'Each run writes something new',
    ));
});

describe('a sweep is refused', () => {
  it('outside a temporary directory, before it runs anything', async () => {
    write(FILES);
    await scenarios({ options }).fails(
      [program(WRITERS.writeFileSync), killed()],
      'needs a temporary working directory',
    );
    expect(read('config.json')).to.equal('"old"');
  });

  it('for a command that changes other files, which are left whole', async () => {
    await fails(
      [program("fs.writeFileSync(require('os').homedir() + '/settings', 'whole')"), killed(ANY)],
      'outside the temporary directories',
      'settings")',
      'the home directory is temporary',
    );
    expect(read(`${sandbox.home}/settings`)).to.equal('whole');
  });

  it('within another, with an action, or with an unknown code', async () => {
    await fails([program(SAFE_SAVE), killed(killed().slice(5))], 'does not take another');
    await fails(killed('I delete "a"'), 'changes things, and checks nothing');
    await fails(meets('EFULL', ANY), 'not a system error code');
    await fails(`Then ${INTACT}`, 'needs a command to compare with');
  });
});

describe('a long sweep', () => {
  function project(code) {
    link();
    write({
      'features/support/fs.js':
        "new (require('cucumber-fs').FsManager)({ commands: true }).register(); require('@cucumber/cucumber').setDefaultTimeout(50);",
      'features/a.feature': `Feature: F\nScenario: S\n${TEMPORARY}\n${killed('there should be a directory "."', 'node $TEST_DIR/main.js')}`,
      'main.js': `const fs = require('fs'); ${code}`,
    });
  }

  needs(PLAIN_TERMINAL).it("shows its progress in a terminal, and is not cut by Cucumber's limit", async () => {
    project("setTimeout(() => fs.writeFileSync('a', 'text'), 400)");
    await scenarios({ options: { commands: true } }).passes(
      `When I run \`node ${CUCUMBER}\` in a terminal`,
      'When I wait for the output to contain "cucumber-fs: point 3 of 4 of `node "',
      'Then the exit status should be 0',
      'And the screen should not contain "point"',
    );
  });

  needs('signals that can be caught').it('leaves no process or file behind on Ctrl-C', async () => {
    const child = `require('child_process').spawn(process.execPath, ['-e', '${STAYS}'], { detached: true, stdio: 'ignore' }).pid`;
    project(
      `fs.writeFileSync(require('os').tmpdir() + '/litter', ''); fs.writeFileSync(${JSON.stringify(`${sandbox.root}/pids`)}, process.pid + ' ' + ${child})`,
    );
    const before = picture();
    const { child: cucumber, ended } = start([CUCUMBER]);
    await until(() => fs.existsSync(`${sandbox.root}/pids`) && read(`${sandbox.root}/pids`));
    cucumber.kill('SIGINT');
    await ended;
    await until(() => !read(`${sandbox.root}/pids`).split(' ').map(Number).some(isRunning));
    expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
    expect(picture()).to.deep.equal(before);
  });
});
