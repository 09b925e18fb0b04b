import os from 'node:os';
import { expect } from 'chai';
import { absenceCheck } from '../../../src/core/match/text/absence-check';
import { Pattern } from '../../../src/core/match/text/pattern';
import { checkFromTheEnd } from '../../../src/core/filesystem/disk/second-thread';
import { until } from '../../support/process';
import { fails, passes } from '../../support/run';
import { sandbox, write } from '../../support/sandbox';

const names = Array.from({ length: 4000 }, (_, i) => `f${1000 + i}`);
const fill = (directory) => write(Object.fromEntries(names.map((name) => [`${directory}/${name}`, name])));
const LARGE = 'x'.repeat(1_100_000);

/** What the thread alone says of the last six files, the last first. */
async function answersOfTheThread(test, check, files) {
  if (os.availableParallelism() < 2) test.skip();
  const thread = checkFromTheEnd(check, files);
  // Each question takes a file away from the thread, so they come from the other end, until the two meet.
  let asked = 0;
  await until(() => thread.passes(files[asked++]));
  await thread.stop();
  expect(thread.passes('unknown')).to.equal(false);
  return files.slice(-6).reverse().map(thread.passes);
}

describe('comparing thousands of files', () => {
  beforeEach(() => {
    ['a', 'b'].forEach(fill);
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
    const check = { sameBelow: [`${sandbox.project}/a`, `${sandbox.project}/b`] };
    expect(await answersOfTheThread(this, check, names)).to.deep.equal([true, false, false, false, true, true]);
  });
});

describe('searching thousands of files', () => {
  beforeEach(() => {
    fill('a');
    write({
      'a/f1000': 'a secret',
      'a/f4998': 'secret',
      'a/f4997': Buffer.from('secret', 'utf16le'),
      'a/f4996': `${LARGE}secret`,
    });
  });

  it('finds each file that has the text, at either end', async () => {
    for (const text of ['secret', '<regexp:sec(ret|ure)/>'])
      await fails(
        `Then no file matching "a/*" should contain "${text}"`,
        '4 of 4,000',
        'f1000',
        'f4996',
        'f4997',
        'f4998',
      );
    await passes('Then no file matching "a/*" should contain "secrets"');
  });

  it('takes from the second thread only files that lack it to their end', async function () {
    const check = absenceCheck([Pattern.parse('secret')]);
    const files = names.map((name) => `${sandbox.project}/a/${name}`);
    expect(await answersOfTheThread(this, check, files)).to.deep.equal([true, false, false, false, true, true]);
  });
});
