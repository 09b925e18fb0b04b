import { fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { expect } from 'chai';
import fc from 'fast-check';
import { basePath, fromNodeFs } from '../../src/index';
import { has } from '../support/capabilities';
import { attempt, inMemory, inWorkspace, printed } from '../support/direct';
import { withFoldingDisk } from '../support/folding-disk';
import { holds, randomSteps } from '../support/property';
import { build, directoryMadeOrRemoved, empty, plant, randomEntries } from '../support/random-project';
import { picture, REPOSITORY, sandbox, unprivileged } from '../support/sandbox';

const sequenceOf = (step, maxLength = 15) => fc.array(step, { minLength: 1, maxLength, size: 'max' });

const isLinking = ([text]) => text.startsWith('there is a symlink');
const isAboutModes = ([text]) => text.includes(' permission ');

/** The step as this machine's disk can take it. Without modes there is still a read-only flag to set and to put back. */
function possible(step) {
  const adapted = ([text, block]) => [text, has('links') ? block : block?.replace(/\n- "l 'link:.*/, '')];
  return step.filter((one) => has('links') || !isLinking(one)).map(adapted);
}

function possibleSteps(names, modes) {
  const { path, change, check } = randomSteps(names, modes);
  return { path, change: possible(change), check };
}

/** The sequence ends anywhere, with steps that failed part of the way among it. */
function takeSteps(sequence, options) {
  const directories = sequence.map(directoryMadeOrRemoved);
  return inWorkspace(async (workspace) => {
    for (const [i, step] of sequence.entries()) {
      const failed = await attempt(workspace, ...step);
      if (!failed && process.cwd() === sandbox.project) build(directories[i]);
    }
  }, options);
}

/** `around` wraps all that is to see another disk than the real one. */
async function expectNothingLost(entries, run, around = (use) => use()) {
  [sandbox.project, sandbox.tmp].forEach(empty);
  await around(() => plant(entries));
  const before = picture();
  await around(run);
  expect(picture()).to.deep.equal(before);
  expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
}

async function startWorker(temporaryDirectory) {
  const child = fork(require.resolve('../support/step-worker'), [sandbox.project], {
    cwd: REPOSITORY,
    execArgv: ['--require', './scripts/typescript.cjs'],
    env: { ...process.env, TMPDIR: temporaryDirectory, TEMP: temporaryDirectory },
  });
  await once(child, 'message');
  const waiting = [];
  child.on('message', ({ problem }) => waiting.shift()(problem));
  return { child, send: (message) => new Promise((resolve) => waiting.push(resolve) && child.send(message)) };
}

describe('properties', function () {
  this.timeout(process.env.PROPERTY_RUNS ? 0 : 120_000);

  it('disk and memory give the same verdicts, and end with the same files', () => {
    const { change, check } = possibleSteps(['a', 'b'], ['0700', '0755', '0744']);
    const step = fc.oneof(change, check).filter((one) => has('modes') || !isAboutModes(one));
    const outcome = (steps) => async (workspace) => {
      workspace.settings.warnOnce = () => {};
      await attempt(workspace, 'current directory is temporary');
      const verdicts = [];
      for (const step of steps) verdicts.push([step[0], (await attempt(workspace, ...step)) === undefined]);
      return [verdicts, await printed(workspace, has('modes'))];
    };
    return holds(300, fc.array(step, { maxLength: 25, size: 'max' }), async (steps) => {
      expect(await inMemory(outcome(steps))).to.deep.equal(await inWorkspace(outcome(steps)));
    });
  });

  function nothingIsLost() {
    const { path: anyPath, change } = possibleSteps(
      ['a', 'b', has('any bytes in a name') ? 'é\udce9 *' : 'c d'],
      ['0', '0400', '0500', '0777', '2755'],
    );
    const wander = fc.constantFrom(
      ['current directory is temporary'],
      ['I reset current directory'],
      ['there is a symlink "a" to "$TEST_DIR/b"'],
      ['I move "$TEST_DIR/a" to "b"'],
    );
    const steps = sequenceOf(fc.oneof({ arbitrary: change, weight: 8 }, possible(wander)));
    return holds(200, randomEntries(anyPath), steps, (entries, sequence) =>
      expectNothingLost(entries, () => takeSteps(sequence)),
    );
  }
  it('nothing is lost', nothingIsLost);
  unprivileged('nothing is lost, where permissions count', nothingIsLost);

  describe('nothing is lost where letter case and normal form are ignored', () => {
    const { path: anyPath, change } = possibleSteps(['a', 'A', '\u00e9', 'e\u0301', '\u00c9'], ['0700', '0755']);
    const respelling = fc
      .tuple(
        anyPath,
        fc.constantFrom(
          (name) => name.toUpperCase(),
          (name) => name.normalize('NFD'),
        ),
      )
      .map(([at, respell]) => [`I move "${at}" to "${respell(at)}"`]);
    const folding = (realPathSpells) => (use) => withFoldingDisk(sandbox.project, use, { realPathSpells });

    it('on the disk', () =>
      holds(
        200,
        randomEntries(anyPath),
        sequenceOf(fc.oneof({ arbitrary: change, weight: 6 }, respelling)),
        fc.boolean(),
        (entries, sequence, realPathSpells) =>
          expectNothingLost(entries, () => takeSteps(sequence), folding(realPathSpells)),
      ));

    it('on a store that is backed up by copying', () => {
      const synchronous = () => Object.fromEntries(Object.entries(fs).filter(([name]) => name.endsWith('Sync')));
      const defaultFilesystem = () => basePath(fromNodeFs(synchronous()), sandbox.project);
      const entries = randomEntries(anyPath).map((all) => all.filter(({ kind }) => kind !== 'hard link'));
      return holds(100, entries, sequenceOf(change), (planted, sequence) =>
        expectNothingLost(planted, () => takeSteps(sequence, { defaultFilesystem }), folding(true)),
      );
    });
  });

  it('nothing is lost where the steps of two processes interleave', async () => {
    const { path: anyPath, change } = possibleSteps(['a', 'b'], ['0700', '0755', '0500']);
    const prepare = fc
      .tuple(fc.constantFrom('a directory', 'no file'), anyPath)
      .map(([what, at]) => [`there is ${what} "${at}"`]);
    const END = undefined;
    const turn = fc.record({
      who: fc.nat(1),
      step: fc.oneof(change, prepare, prepare, fc.constant(END)),
      pause: fc.nat(6),
    });
    const workers = await Promise.all([sandbox.tmp, sandbox.home].map(startWorker));
    empty(sandbox.home);

    async function interleave(turns) {
      const messages = turns.map(({ step }) => ({ step, builds: step && directoryMadeOrRemoved(step) }));
      const answers = [];
      for (const [i, { who, pause }] of turns.entries()) {
        answers.push(workers[who].send(messages[i]));
        // The next step is sent whether or not this one is done, so steps also run at the same moment.
        if (pause > 0) await Promise.race([answers.at(-1), delay(pause * 2)]);
      }
      const problems = await Promise.all([...answers, ...workers.map(({ send }) => send({ step: END }))]);
      expect([problems.filter(Boolean), fs.readdirSync(sandbox.home)]).to.deep.equal([[], []]);
    }

    await holds(100, randomEntries(anyPath), sequenceOf(turn, 20), (entries, turns) =>
      expectNothingLost(entries, () => interleave(turns)),
    ).finally(() => workers.forEach(({ child }) => child.kill()));
  });
});
