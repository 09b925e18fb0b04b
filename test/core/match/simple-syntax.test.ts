import { expect } from 'chai';
import fc from 'fast-check';
import { readSimpleItems } from '../../../src/core/match/tree/simple-syntax';
import { readItems } from '../../../src/core/match/tree/syntax';
import { holdsInFull } from '../../support/property';

const essence = (items) =>
  items?.map(({ name, isQuoted, offset, content, children }) => [name, isQuoted, offset, content, essence(children)]);

const MARKS = [...' :#-\'"\\|>&*!%@`,[]{}?~.<$/=\t\u00a0\u0085\u2028\ufeff\ue000“é😀', '\\n', '\\"', ': ', ' #', '...'];
const piece = fc.oneof({ arbitrary: fc.constantFrom('a', 'b.js', '1', 'null'), weight: 4 }, fc.constantFrom(...MARKS));
const text = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join(''));
const scalar = fc.tuple(fc.constantFrom('', '', '', '"', "'"), text).map(([mark, inner]) => mark + inner + mark);
const line = fc
  .tuple(
    fc.constantFrom(0, 0, 0, 1, 2, 2, 4, 6),
    scalar,
    fc.oneof(
      fc.constantFrom('', ':', ':'),
      scalar.map((one) => `: ${one}`),
    ),
  )
  .map(([indent, name, rest]) => `${' '.repeat(indent)}- ${name}${rest}`);
const lines = fc.array(fc.oneof({ arbitrary: line, weight: 20 }, fc.constant('')), { maxLength: 4 });

describe('the reader of simple trees', () => {
  it('gives what the `yaml` library gives, or leaves the text to it', async () => {
    let [read, nested] = [0, 0];
    await holdsInFull(40_000, lines, async (given) => {
      const tree = `${given.join('\n')}\n`;
      const items = readSimpleItems(tree);
      if (!items) return;
      read++;
      if (items.some(({ children }) => children?.length)) nested++;
      expect(essence(items)).to.deep.equal(essence(readItems(tree).list));
    });
    expect([read > 5000, nested > 100], `${read} read, ${nested} nested`).to.deep.equal([true, true]);
  });

  it('takes a tree as people write it', () => {
    const tree = `- src:\n    - a.js: start()\n    - lib:\n\n- run.sh 'perm:"0755"'\n- a.json: '{ "a": 1 }'\n- b: "x\\n"\n- ...\n`;
    expect(essence(readSimpleItems(tree))).to.deep.equal(essence(readItems(tree).list));
  });
});
