import os from 'node:os';
import { expect } from 'chai';
import { compareFromTheEnd } from '../../src/filesystems/backends/disk/second-thread';
import { fails } from '../support/run';
import { sandbox, write } from '../support/sandbox';

describe('comparing thousands of files', () => {
  const names = Array.from({ length: 4000 }, (_, i) => `f${1000 + i}`);
  const LARGE = 'x'.repeat(70_000);

  beforeEach(() => {
    for (const side of ['a', 'b']) write(Object.fromEntries(names.map((name) => [`${side}/${name}`, name])));
    write({
      'b/f1000': 'first',
      'b/f4998': 'f4998+',
      'b/f4997': 'other',
      'a/f4996': `${LARGE}a`,
      'b/f4996': `${LARGE}b`,
    });
  });

  it('finds each difference, at either end', () =>
    fails(
      'Then directory "a" should be the same as "b"',
      '(4 differences)',
      '~ f1000',
      '~ f4996',
      '~ f4997',
      '~ f4998',
      '3,996 entries match',
    ));

  it('takes from the second thread only files that are equal to their end', async function () {
    if (os.availableParallelism() < 2) this.skip();
    const helper = compareFromTheEnd([`${sandbox.project}/a`, `${sandbox.project}/b`], names);
    await new Promise((resolve) => setTimeout(resolve, 1500));
    await helper.stop();
    expect(['f4999', 'f4998', 'f4997', 'f4996', 'f4995', 'unknown'].map(helper.foundEqual)).to.deep.equal([
      true,
      false,
      false,
      false,
      true,
      false,
    ]);
  });
});
