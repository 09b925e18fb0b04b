import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import { has, needs, program } from '../../../support/capabilities';
import { attempt, inWorkspace } from '../../../support/direct';
import { withFoldingDisk } from '../../../support/folding-disk';
import { holds, randomSteps } from '../../../support/property';
import { empty, plant, randomEntries } from '../../../support/random-project';
import { picture, sandbox, unprivileged } from '../../../support/sandbox';

const SYNC = 'I sync "p" to "q"';

/** Names, kinds, modes, bytes and link targets. */
const withoutHistory = (entries) =>
  Object.entries(entries).map(([name, text]) => `${name} ${text.replace(/^(file \d+) \S+ \S+/, '$1')}`);

/** Any write to an entry moves its change time, or gives it another inode. */
const stampOf = (name) => {
  const { ino, ctimeNs } = fs.lstatSync(Buffer.from(`q${name}`, 'latin1'), { bigint: true });
  return `${ino} ${ctimeNs}`;
};

function plantIn(directory, entries, isMarked) {
  fs.mkdirSync(directory);
  process.chdir(directory);
  plant(entries);
  process.chdir(sandbox.project);
  // A planted file holds its own path, so some need other content to differ.
  for (const [name, text] of Object.entries(picture(directory)))
    if (text.startsWith('file 7') && isMarked) fs.appendFileSync(Buffer.from(directory + name, 'latin1'), '!');
}

function syncsAndUndoes(runs, names, { around = (use) => use(), peer } = {}) {
  // Without modes the only one is the read-only flag, which a sync does not compare.
  const entries = randomEntries(randomSteps(names, ['0']).path).map((all) =>
    all.map((entry) => (has('modes') ? entry : { ...entry, mode: 0o755 })),
  );
  return holds(runs, entries, entries, entries, fc.boolean(), async (common, source, target, isMarked) => {
    [sandbox.project, sandbox.tmp].forEach(empty);
    await around(() => {
      plantIn('p', [...source, ...common], false);
      plantIn('q', [...target, ...common], isMarked);
    });
    const [before, wanted, old] = [picture(), picture('p'), picture('q')];
    await around(() =>
      inWorkspace(async (workspace) => {
        expect(await attempt(workspace, SYNC)).to.equal(undefined);
        expect(await attempt(workspace, 'directory "q" should be the same as "p"')).to.equal(undefined);
        const synced = picture('q');
        expect(picture('p')).to.deep.equal(wanted);
        expect(withoutHistory(synced)).to.deep.equal(withoutHistory(peer?.() ?? wanted));
        const timeOf = (text) => /^file \d+ (\d+)/.exec(text)?.[1];
        for (const name of Object.keys(old)) {
          const [was, is] = [old, synced].map((side) => withoutHistory({ [name]: side[name] ?? '' })[0]);
          if (was === is) expect(timeOf(synced[name]), name).to.equal(timeOf(old[name]));
        }

        const stamps = Object.keys(synced).map(stampOf);
        const writes = [];
        for (const method of ['writeFile', 'makeDirectory', 'makeLink', 'set', 'remove'])
          workspace.writer[method] = async () => void writes.push(method);
        expect(await attempt(workspace, SYNC)).to.equal(undefined);
        expect([writes, Object.keys(picture('q')).map(stampOf)]).to.deep.equal([[], stamps]);
      }),
    );
    expect(picture()).to.deep.equal(before);
  });
}

describe('a sync makes the two the same, writes nothing the second time, and is undone', function () {
  this.timeout(process.env.PROPERTY_RUNS ? 0 : 120_000);

  it('on the disk', () => syncsAndUndoes(60, ['a', 'b', 'c']));

  unprivileged('as another user', () => syncsAndUndoes(60, ['a', 'b', 'c']));

  needs('links', 'names that differ by case').it('on a disk that ignores letter case and normal form', () =>
    syncsAndUndoes(40, ['a', 'A', '\u00e9', 'e\u0301'], { around: (use) => withFoldingDisk(sandbox.project, use) }),
  );

  needs(program('cp', '--version'), 'modes').it('and leaves what cp makes', () => {
    const peer = () => {
      const copy = fs.mkdtempSync(`${sandbox.home}/cp-`);
      execFileSync('cp', ['-a', 'p', copy]);
      return picture(`${copy}/p`);
    };
    return syncsAndUndoes(30, ['a', 'b'], { peer });
  });
});
