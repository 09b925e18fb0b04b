import { expect } from 'chai';
import fc from 'fast-check';
import { memoryNodeFs, systemCalls } from '../../../src/addons/memory/filesystem';
import { Volume } from '../../../src/addons/memory/volume';
import { createWorkspace, memoryFs } from '../../../src/index';
import { assertActsAsDisk, LINUX_RULES } from '../../support/against-the-disk';
import { needs } from '../../support/capabilities';
import { randomCalls } from '../../support/fs-calls';
import { holdsInFull } from '../../support/property';
import { unprivileged } from '../../support/sandbox';

async function throughWorkspace(calls, tally) {
  const workspace = createWorkspace();
  try {
    await assertActsAsDisk(workspace.nodeFs('mem'), calls, tally);
  } finally {
    await workspace.close();
  }
}

const directly = (calls, tally) => assertActsAsDisk(memoryFs().nodeFs, calls, tally);

/** The outcomes show that the calls were not all refused, or all skipped. */
async function agree(compare, kinds, outcomes) {
  const seen = new Set();
  const tally = (method, outcome) => seen.add(outcome).add(`${method} ${outcome}`);
  await holdsInFull(100, randomCalls(kinds), (calls) => compare(calls, tally));
  expect([...seen]).to.include.members(outcomes);
}

/** Memory with a fault put in. `faulty` gets the correct calls, and returns those that replace them. */
function withFault(faulty) {
  const volume = new Volume();
  const calls = systemCalls(volume);
  return memoryNodeFs(volume, { ...calls, ...faulty(calls) });
}

const NO_THROW = { throwIfNoEntry: false };

const FAULTS_OF_MEMFS = {
  'renaming a link moves its target': [
    (fs) => ({ rename: (from, to) => fs.rename(fs.stat(from, NO_THROW) ? fs.realpath(from) : from, to) }),
    ({ method, subjects: [from, to], message }) =>
      method === 'rename' && from?.kind === 'link' && !to && message.startsWith('The tree'),
  ],
  'a file renames over a directory': [
    (fs) => ({
      rename(from, to) {
        if (fs.lstat(from).isFile() && fs.lstat(to, NO_THROW)?.isDirectory()) fs.rm(to, { recursive: true });
        fs.rename(from, to);
      },
    }),
    ({ method, subjects: [from, to] }) => method === 'rename' && from?.kind === 'file' && to?.kind === 'directory',
  ],
  'removing a link removes its target': [
    (fs) => ({ rm: (path, options) => fs.rm(fs.stat(path, NO_THROW) ? fs.realpath(path) : path, options) }),
    ({ method, subjects: [path], message }) =>
      method === 'rm' && path?.kind === 'link' && message.startsWith('The tree'),
  ],
  'chmod sets the time of modification': [
    (fs) => ({ chmod: (path, mode) => (fs.chmod(path, mode), fs.utimes(path, new Date(), new Date())) }),
    ({ method, message }) => method === 'chmod' && /^\+ +modified: 'now'/m.test(message),
  ],
  'a new file gets 0666': [
    (fs) => ({
      open(path, flags, mode) {
        const isNew = !fs.stat(path, NO_THROW);
        const fd = fs.open(path, flags, mode);
        if (isNew) fs.fchmod(fd, mode);
        return fd;
      },
    }),
    ({ message }) => /^\+ +mode: '666',\n- +mode: '644'/m.test(message),
  ],
};

needs(LINUX_RULES, 'names that differ by case').describe('random calls in memory and on the disk', function () {
  this.timeout(600_000);

  it('agree through nodeFs', () =>
    agree(throughWorkspace, { streams: true }, ['rename success', 'cp success', 'write success', 'ELOOP', 'EBADF']));

  it('agree however a path is spelt', () =>
    agree(directly, { spellings: true }, ['rename success', 'rm success', 'ENOTDIR', 'EISDIR', 'EINVAL']));

  unprivileged('agree through nodeFs on what modes refuse', () =>
    agree(throughWorkspace, { refusals: true, streams: true }, ['rename success', 'open EACCES', 'mkdir EACCES']),
  );

  unprivileged('agree on what modes refuse, however a path is spelt', () =>
    agree(directly, { refusals: true, spellings: true }, ['rename success', 'open EACCES', 'mkdir EACCES']),
  );

  it('find each known fault of memfs when it is put in', async () => {
    for (const [fault, [faulty, isFault]] of Object.entries(FAULTS_OF_MEMFS)) {
      let isFound = false;
      for (const calls of fc.sample(randomCalls({}), { numRuns: 400, seed: 1 })) {
        isFound = await assertActsAsDisk(withFault(faulty), calls).then(() => false, isFault);
        if (isFound) break;
      }
      expect(isFound, fault).to.equal(true);
    }
  });
});
