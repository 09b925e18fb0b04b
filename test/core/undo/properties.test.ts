import { fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { expect } from 'chai';
import fc from 'fast-check';
import { basePath, fromNodeFs } from '../../../src/index';
import { has, needs } from '../../support/capabilities';
import { attempt, inMemory, inWorkspace, printed } from '../../support/direct';
import { withFoldingDisk } from '../../support/folding-disk';
import { holds, randomSteps } from '../../support/property';
import { link, start } from '../../support/process';
import { build, directoryMadeOrRemoved, empty, plant, randomEntries, saveAsUser } from '../../support/random-project';
import { picture, REPOSITORY, sandbox, unprivileged } from '../../support/sandbox';
import { takeDisplaced } from '../../support/traces';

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
function takeSteps(sequence, options, afterStep = () => {}) {
  const directories = sequence.map(directoryMadeOrRemoved);
  return inWorkspace(async (workspace) => {
    for (const [i, step] of sequence.entries()) {
      const failed = await attempt(workspace, ...step);
      if (!failed && process.cwd() === sandbox.project) build(directories[i]);
      afterStep(i);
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
  takeDisplaced();
  expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
}

async function startWorker(temporaryDirectory) {
  const child = fork(require.resolve('../../support/step-worker'), [sandbox.project], {
    cwd: REPOSITORY,
    execArgv: ['--require', './scripts/typescript.cjs'],
    env: {
      ...process.env,
      TMPDIR: temporaryDirectory,
      TEMP: temporaryDirectory,
      CUCUMBER_FS_BACKUPS: temporaryDirectory,
    },
  });
  await once(child, 'message');
  const waiting = [];
  child.on('message', ({ problem }) => waiting.shift()(problem));
  return { child, send: (message) => new Promise((resolve) => waiting.push(resolve) && child.send(message)) };
}

/** Takes its steps in one scenario after another, until it is ended. */
const ENDLESS_RUN = `(async () => {
  const { createWorkspace } = require('cucumber-fs');
  for (let round = 0; ; round++) {
    const workspace = createWorkspace();
    for (const [text, block] of JSON.parse(process.argv[1])) {
      await workspace.step(text, block ?? undefined).catch(() => {});
      await new Promise(setImmediate);
    }
    await workspace.close();
    if (round === 0) console.log('running');
  }
})()`;

describe('properties', function () {
  this.timeout(process.env.PROPERTY_RUNS ? 0 : 120_000);

  it('disk and memory give the same verdicts, and end with the same files', () => {
    const { change, check } = possibleSteps(['a', 'b'], ['0700', '0755', '0744']);
    const step = fc.oneof(change, check).filter((one) => has('modes') || !isAboutModes(one));
    const outcome = (steps) => async (workspace) => {
      workspace.settings.noteOnce = () => {};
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

  function noSaveIsLost() {
    const { path: anyPath, change } = possibleSteps(['a', 'b'], ['0400', '0500', '0777']);
    const save = fc.record({ after: fc.nat(), at: anyPath, how: fc.constantFrom('in place', 'append', 'rename') });
    const SAVED = 'the only copy';
    return holds(
      200,
      randomEntries(anyPath),
      sequenceOf(change, 8),
      save,
      async (entries, sequence, { after, at, how }) => {
        [sandbox.project, sandbox.tmp].forEach(empty);
        plant(entries);
        const before = picture();
        let isSaved = false;
        await takeSteps(sequence, {}, (i) => (isSaved ||= i >= after % sequence.length && saveAsUser(at, how, SAVED)));
        const isIn = (lines) => lines.some((line) => line.includes(SAVED));
        // Where no step had changed the path, the save stays.
        if (isIn(Object.values(picture()))) return;
        expect([picture(), isIn(takeDisplaced())]).to.deep.equal([before, isSaved]);
      },
    );
  }
  it("a user's save at any moment is never lost", noSaveIsLost);
  unprivileged("a user's save at any moment is never lost, where permissions count", noSaveIsLost);

  needs('signals that can be caught').it('nothing is lost where signals come at random moments', () => {
    link();
    const { path: anyPath, change } = possibleSteps(['a', 'b'], ['0700', '0755', '0500']);
    const signal = fc.tuple(fc.constantFrom('SIGINT', 'SIGTERM', 'SIGHUP'), fc.oneof(fc.nat(2), fc.nat(30)));
    const signals = fc.array(signal, { minLength: 2, maxLength: 8, size: 'max' });
    return holds(15, randomEntries(anyPath), sequenceOf(change), signals, (entries, sequence, sent) =>
      expectNothingLost(entries, async () => {
        const { child, ended } = start(['-e', ENDLESS_RUN, JSON.stringify(sequence)]);
        await Promise.race([once(child.stdout, 'data'), ended]);
        for (const [name, pause] of sent) child.kill(await delay(pause, name));
        const end = await ended;
        expect(end.signal, end.stderr).to.be.oneOf(sent.map(([name]) => name));
      }),
    );
  });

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
      takeDisplaced(sandbox.home);
      expect([problems.filter(Boolean), fs.readdirSync(sandbox.home)]).to.deep.equal([[], []]);
    }

    await holds(100, randomEntries(anyPath), sequenceOf(turn, 20), (entries, turns) =>
      expectNothingLost(entries, () => interleave(turns)),
    ).finally(() => workers.forEach(({ child }) => child.kill()));
  });
});
