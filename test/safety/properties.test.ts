import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { encodeRaw } from '../../src/base/raw-text';
import { removeTree } from '../../src/filesystems/backends/disk/trees';
import { attempt, inMemory, inWorkspace, printed } from '../support/direct';
import { holds, randomSteps } from '../support/property';
import { isLinux, onPosix, picture, sandbox, unprivileged } from '../support/sandbox';

describe('properties', function () {
  this.timeout(process.env.PROPERTY_RUNS ? 0 : 120_000);

  onPosix('disk and memory give the same verdicts, and end with the same files', () => {
    const { change, check } = randomSteps(['a', 'b'], ['0700', '0755', '0744']);
    const outcome = (steps) => async (workspace) => {
      await attempt(workspace, 'current directory is temporary');
      const verdicts = [];
      for (const step of steps) verdicts.push([step[0], (await attempt(workspace, ...step)) === undefined]);
      return [verdicts, await printed(workspace)];
    };
    return holds(300, fc.array(fc.oneof(change, check), { maxLength: 25, size: 'max' }), async (steps) => {
      expect(await inMemory(outcome(steps))).to.deep.equal(await inWorkspace(outcome(steps)));
    });
  });

  function nothingIsLost() {
    const { path: anyPath, change } = randomSteps(
      ['a', 'b', isLinux ? 'é\udce9 *' : 'c d'],
      ['0', '0400', '0500', '0777', '2755'],
    );
    const entry = fc.record({
      at: anyPath,
      other: anyPath,
      kind: fc.constantFrom('file', 'file', 'directory', 'link', 'hard link'),
      mode: fc.constantFrom(0o755, 0o700, 0o555, 0o1777, 0o4750),
    });
    const wander = fc.constantFrom(
      ['current directory is temporary'],
      ['I reset current directory'],
      ['there is a symlink "a" to "$TEST_DIR/b"'],
      ['I move "$TEST_DIR/a" to "b"'],
    );
    const steps = fc.array(fc.oneof({ arbitrary: change, weight: 8 }, wander), {
      minLength: 1,
      maxLength: 15,
      size: 'max',
    });

    return holds(200, fc.array(entry, { maxLength: 12, size: 'max' }), steps, async (entries, sequence) => {
      for (const name of fs.readdirSync('.', 'latin1'))
        removeTree(`${sandbox.project}/${name.startsWith('Ã') ? 'é\udce9 *' : name}`);
      for (const name of fs.readdirSync(sandbox.tmp)) removeTree(`${sandbox.tmp}/${name}`);
      const modes = [];
      for (const { at, other, kind, mode } of entries) {
        const [here, there] = [encodeRaw(at), encodeRaw(other)];
        try {
          fs.mkdirSync(encodeRaw(kind === 'directory' ? at : path.dirname(at)), { recursive: true });
          if (kind === 'file') fs.writeFileSync(here, here, { flag: 'wx' });
          if (kind === 'link') fs.symlinkSync(there, here);
          else if (kind === 'hard link') fs.linkSync(there, here);
          else modes.push([here, mode]);
        } catch {
          // Something else has the place.
        }
      }
      for (const [here, mode] of modes) fs.chmodSync(here, mode);
      const before = picture();
      // The sequence ends anywhere, with steps that failed part of the way among it.
      await inWorkspace(async (workspace) => {
        for (const step of sequence) await attempt(workspace, ...step);
      });
      expect(picture()).to.deep.equal(before);
      expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
    });
  }
  onPosix('nothing is lost', nothingIsLost);
  unprivileged('nothing is lost, where permissions count', nothingIsLost);
});
