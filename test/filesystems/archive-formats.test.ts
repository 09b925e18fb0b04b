// What the real tools unpack is the truth. Here it is as recorded; archive-tools.test.ts asks them again.
import { expect } from 'chai';
import { archiveFs } from '../../src/index';
import { contentsOf, overfullZip, refusalOf } from '../support/archive-bytes';
import { RECIPES, sample } from '../support/archive-recipes';
import { fails, passes } from '../support/run';
import { write } from '../support/sandbox';

const OPEN = 'When I open the archive "out" as "a" fs';

describe('archives of other tools', () => {
  for (const [group, recipes] of Object.entries(RECIPES)) {
    for (const [name, { refusal }] of Object.entries(recipes)) {
      it(`${group}: ${refusal ? 'refuses ' : ''}${name}`, async () => {
        const { bytes, truth } = sample(group, name);
        write({ out: bytes });
        if (refusal) await fails(OPEN, 'The archive "out" cannot be opened', refusal);
        else {
          expect(Object.keys(truth)).not.to.have.length(0);
          expect((await passes(OPEN)).warnings).to.equal('');
          expect(await contentsOf('out')).to.deep.equal(truth);
        }
      });
    }
  }

  it('zip: with more entries than its count can hold', async () => {
    const { bytes, names } = overfullZip();
    write({ out: bytes });
    expect((await archiveFs('out').list('/')).map(({ name }) => name).join()).to.equal(names.join());
  });

  it('zip: a negative sees the name of a Unicode Path', async () => {
    write({ out: sample('zip', 'with the Unicode Path of an ASCII name').bytes });
    await fails([OPEN, 'Then there should be no file "café.txt" in "a" fs'], 'should not exist');
  });

  it('refuses an executable zip of zips that is cut at any point', async () => {
    const { bytes } = sample('zip', 'of zips, after a script');
    for (let length = 0; length < bytes.length; length++) {
      write({ out: bytes.subarray(0, length) });
      expect(await refusalOf('out'), `${length}`).to.match(/cannot be opened: it is (cut short|not a zip|empty)/);
    }
  });
});
