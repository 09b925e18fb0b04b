import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { expect } from 'chai';
import { needs } from '../../support/capabilities';
import { withLimits } from '../../support/direct';
import { LOCKS, makeOnOtherDevice, OTHER_DEVICE } from '../../support/disk-capabilities';
import { refuse, withFs } from '../../support/fs-stand-ins';
import { CLI, CUCUMBER, link, node } from '../../support/process';
import { fails, passes, run, TEMPORARY } from '../../support/run';
import { isWindows, picture, write } from '../../support/sandbox';
import { leavesNoTrace } from '../../support/traces';

const briefly = (test) => withLimits({ inUseMilliseconds: 100 }, test);

describe('a path that another program has open', () => {
  beforeEach(() => write({ a: 'one', 'dir/b': 'two', 'dir/sub/c': 'three', 'dir/z': 'four' }));

  /** As a virus scanner: each call on each path is refused twice. */
  const scanned = (code, ...calls) =>
    Object.fromEntries(
      calls.map((call) => {
        const tries = new Map();
        const standIn = (real, at, ...rest) => {
          tries.set(at, (tries.get(at) ?? 0) + 1);
          return tries.get(at) % 3 === 0 ? real(at, ...rest) : refuse(code, at);
        };
        return [call, standIn];
      }),
    );
  const STEPS = [
    'Given there is no directory "dir"',
    'And I move "a" to "new/a"',
    TEMPORARY,
    'And there is a file "x/y"',
    'And I move "x" to "z"',
  ];

  it('is waited for, by steps and by clean-up', async () => {
    for (const code of isWindows ? ['EBUSY', 'EPERM', 'EACCES'] : ['EBUSY'])
      await leavesNoTrace(() => withFs(scanned(code, 'renameSync', 'rmdirSync'), () => passes(...STEPS)));
    await leavesNoTrace(() => withFs(scanned('EBUSY', 'copyFileSync'), () => passes('Given there is a file "a"')));
  });

  it('fails a step in the end, without blame for the backups', () =>
    briefly(async () => {
      const locked = { renameSync: (_, at) => refuse('EBUSY', at), copyFileSync: (_, at) => refuse('EBUSY', at) };
      for (const [step, name, verb] of [
        ['there is no directory "dir"', 'dir', 'removed'],
        ['there is a file "a"', 'a', 'changed'],
      ]) {
        await leavesNoTrace(async () => {
          const { message } = await withFs(locked, () => fails(`Given ${step}`, `${name}" was not ${verb}: `));
          expect(message)
            .to.include(`${name}" is in use.`)
            .and.include('EBUSY')
            .and.not.match(/backup/i);
        });
      }
    }));

  it('costs clean-up one wait, however many there are', () =>
    withLimits({ inUseMilliseconds: 1000 }, async () => {
      let began;
      const steps = [...Array(10).fill(TEMPORARY), () => (began = Date.now())];
      const { message } = await withFs({ rmdirSync: (_, at) => refuse('EBUSY', at) }, () => run(steps));
      expect(message.match(/ is in use\./g)).to.have.length(10);
      expect(Date.now() - began).to.be.within(1000, 8000);
    }));

  it('may be the working directory, which a step can remove or move', () =>
    leavesNoTrace(async () => {
      for (const start of [[], [TEMPORARY, 'And there is a file "dir/sub/c"']]) {
        const inside = [...start, 'Given current directory is "dir/sub"'];
        await passes(...inside, 'And there is no directory "."', 'Then there should be no directory "../sub"');
        for (const [from, to] of [
          ['.', '../moved'],
          ['..', '../../moved'],
        ]) {
          const strayFile = () => write({ stray: '' });
          await passes(
            ...inside,
            `When I move "${from}" to "${to}"`,
            strayFile,
            `Then there should be 1 file matching "${to}/**/c"`,
            `And there should be no files matching "${to}/**/stray"`,
          );
        }
      }
    }));

  needs(LOCKS).describe('as its working directory', () => {
    const HELPER = "process.stdin.resume().on('end', () => setTimeout(() => {}, 400)); console.log('ready')";
    let helper;
    const occupy = (at) => async (workspace) => {
      helper = spawn(process.execPath, ['-e', HELPER], { cwd: workspace.resolve(at) });
      await once(helper.stdout, 'data');
    };
    const letGo = () => once(helper.stdin.end(), 'close');
    const ended = () => helper.exitCode ?? (helper.kill(), once(helper, 'exit'));
    afterEach(() => helper && !helper.killed && ended());

    it('is removed once a helper that outlives the scenario has ended', async () => {
      await leavesNoTrace(() => passes(TEMPORARY, occupy('.'), letGo));
      await leavesNoTrace(() => passes('Given there is a directory "new/deep"', occupy('new/deep'), letGo));
    });

    it('is waited for while the process exits', async () => {
      link();
      write({
        'features/a.feature': `Feature: F\nScenario: S\n${TEMPORARY}\nAnd it exits`,
        'features/fs.mjs': `
          import { spawn } from 'node:child_process';
          import { Given } from '@cucumber/cucumber';
          import 'cucumber-fs/register';
          Given('it exits', { timeout: -1 }, (never) => {
            const helper = spawn(process.execPath, ['-e', 'console.log(); setTimeout(() => {}, 400)'], { detached: true });
            helper.stdout.on('data', () => process.exit(7));
          });`,
      });
      await leavesNoTrace(async () => expect(await node(CUCUMBER)).to.include({ status: 7, stderr: '' }));
    });

    it('is named as the cause', () =>
      briefly(() =>
        leavesNoTrace(async () => {
          const { message } = await fails([occupy('dir'), 'Given there is no directory "dir"'], 'dir" is in use.');
          expect(message).not.to.include('CUCUMBER_FS_BACKUPS');
        }),
      ));

    needs(OTHER_DEVICE).it('gets back what a move to another device had already taken out of it', () =>
      briefly(async () => {
        const [before, elsewhere] = [picture(), (process.env.CUCUMBER_FS_BACKUPS = makeOnOtherDevice())];
        try {
          const { message } = await run([occupy('dir/sub'), 'Given there is no directory "dir"']);
          expect(message).to.include('sub" is in use.').and.include('npx cucumber-fs restore');
          expect(picture()).to.deep.equal(before);
          await ended();
          expect((await node(CLI, 'restore')).status).to.equal(0);
          expect(picture()).to.deep.equal(before);
        } finally {
          fs.rmSync(elsewhere, { recursive: true });
        }
      }),
    );
  });
});
