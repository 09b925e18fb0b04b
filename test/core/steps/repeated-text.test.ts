import { expect } from 'chai';
import fc from 'fast-check';
import { verdict } from '../../support/direct';
import { holds } from '../../support/property';
import { inTemporary } from '../../support/run';

const { passes } = inTemporary;

describe('a tree that an earlier scenario had', () => {
  const names = ['a', 'b', 'd/a', 'd/b'];
  const contents = fc.constantFrom('1', 'x');
  const entries = fc.dictionary(fc.constantFrom(...names), contents);
  const line = fc.oneof(
    fc.tuple(fc.constantFrom(...names, '<regexp:[ab]/>'), fc.constantFrom('', ': 1', ': <regexp:\\d/>')),
    fc.constantFrom(['...'], ['d/']),
  );
  const trees = fc.array(line, { minLength: 1, maxLength: 3 }).map((all) => all.map((one) => `- ${one.join('')}`));

  it('gets the verdict and the message of one that is parsed anew', () => {
    let serial = 0;
    return holds(
      150,
      trees,
      fc.constantFrom('only ', ''),
      fc.array(entries, { minLength: 3 }),
      async (tree, only, all) => {
        const step = [`there should be ${only}these files:`, ...tree].join('\n');
        for (const files of all) {
          const anew = (await verdict(files, `${step}\n# ${serial++}`)).replace(/\n *# \d+/, '');
          expect(await verdict(files, step)).to.equal(anew);
        }
      },
    );
  });

  it('has the variables of its own scenario, however their sign is spelled', async () => {
    for (const name of ['$CWD', '\\x24CWD', '\\u0024CWD']) {
      const tree = `\n- a: "${name}"`;
      for (let scenario = 0; scenario < 2; scenario++) {
        await passes(
          `And there are these files:${tree}`,
          'Then file "a" should contain "$CWD"',
          `And there should be only these files:${tree}`,
        );
      }
    }
  });
});
