import { expect } from 'chai';
import { allForms } from '../../../src/addons/suggestions/forms';

describe('a sentence', () => {
  it('fits each way to write it, though it first looks for its fixed words', () => {
    const texts = allForms().map(({ step, text }) => ({
      step,
      text: text.replaceAll(' FS', '').replace('N UNIT', '1 B').replace(/\bN\b/g, '2'),
    }));
    const matching = texts.filter(({ step, text }) => step.sentence.pattern.test(text));
    expect(matching.length).to.be.above(texts.length * 0.9);
    expect(matching.filter(({ step, text }) => !step.sentence.fits(text)).map(({ text }) => text)).to.deep.equal([]);
  });
});
