// Large YAML is read by another parser than small YAML. Both must give the same data.
import { expect } from 'chai';
import fc from 'fast-check';
import { stringify } from 'yaml';
import { LargeParserRefusal } from '../../../src/core/match/data/formats/yaml/source';
import { parseLargeYaml } from '../../../src/core/match/data/formats/yaml/parse-large';
import { parseSmallYaml } from '../../../src/core/match/data/formats/yaml/parse-small';
import { SyntaxProblem } from '../../../src/core/match/data/syntax-problem';
import { expectVerdicts, withLimits } from '../../support/direct';
import { holds } from '../../support/property';

function outcome(parse, text) {
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error;
    return error instanceof LargeParserRefusal ? 'declined' : 'refused';
  }
}

/** The outcome of both, or 'declined' where the large reader leaves valid YAML to the other. */
function agreed(text) {
  const [expected, actual] = [outcome(parseSmallYaml, text), outcome(parseLargeYaml, text)];
  if (actual === 'declined') return expected === 'refused' ? expected : actual;
  expect(actual, text).to.deep.equal(expected);
  return expected;
}

const words = (text) => fc.constantFrom(...text.split(' '));
const scalar = words(
  'a b c << "<<" ~ null Null nULL true TRUE False yes 1 "1" +1 -1 -0 007 1.0 1. .5 -.5e-3 1e3 1E+3 1e 0x1F 0X1F -0x1 0o17 0o8 0b1 ' +
    '1_000 9007199254740993 0.10000000000000000001 1e400 .inf -.Inf +.INF .nan -.nan 2024-01-01 1:30 __proto__ ' +
    `'it''s' "\\u00e9\\n\\x41\\U0001F600" "" é a#b`,
);
const rarely = (arbitrary) => fc.oneof({ arbitrary: fc.constant(''), weight: 4 }, arbitrary);
const tag = words(
  '! !Ref !a%21 !!str !!int !!float !!bool !!null !!map !!seq !!set !!binary !!timestamp !e!x !<tag:x> !<tag:yaml.org,2002:int>',
);
const properties = fc.tuple(rarely(words('&x &y')), rarely(tag)).map((both) => both.join(' ').trim());
const spaced = (...parts) => parts.filter(Boolean).join(' ');
const leaf = fc.oneof(
  { arbitrary: fc.tuple(properties, scalar).map((parts) => spaced(...parts)), weight: 12 },
  words('*x *y'),
);
const key = fc.oneof(leaf, words('<< a b'));
const few = (arbitrary) => fc.array(arbitrary, { maxLength: 3 });
const indented = (text) => text.replaceAll('\n', '\n  ');

const { block } = fc.letrec((tie) => ({
  flow: fc.oneof(
    { maxDepth: 2 },
    leaf,
    fc.tuple(properties, few(tie('flow'))).map(([before, items]) => spaced(before, `[${items.join(', ')}]`)),
    fc
      .tuple(properties, few(fc.tuple(key, tie('flow'))))
      .map(([before, pairs]) => spaced(before, `{${pairs.map((pair) => pair.join(' : ')).join(', ')}}`)),
  ),
  block: fc.oneof(
    { maxDepth: 3 },
    tie('flow'),
    fc
      .tuple(properties, few(tie('block')))
      .map(([before, items]) => before + items.map((item) => `\n- ${indented(item)}`).join('')),
    fc
      .tuple(properties, few(fc.tuple(key, tie('block'))))
      .map(([before, pairs]) => before + pairs.map(([name, value]) => `\n${name} : ${indented(value)}`).join('')),
  ),
}));
const anchors = fc.constantFrom('{p: &x {a: 1}, q: &y [*x, {b: 2}]}', '1');
const document = fc
  .tuple(anchors, block)
  .map(([first, body]) => `%TAG !e! tag:e,\n---\n- ${first}\n- ${indented(body)}\n...\n`);

describe('the two readers of YAML', () => {
  it('agree on tags, numbers, merge keys, aliases, repeated keys and several documents', async () => {
    const seen = { read: 0, refused: 0, declined: 0 };
    await holds(1500, fc.array(document, { minLength: 1, maxLength: 2 }), async (documents) => {
      const result = agreed(documents.join(''));
      seen[typeof result === 'string' ? result : 'read']++;
    });
    expect(Math.min(seen.read, seen.refused)).to.be.above(seen.declined * 30);
  });

  it('agree on where depth and values pass their limits', () =>
    withLimits({ depth: 5, dataValues: 14 }, () => holds(500, document, async (text) => void agreed(text))));

  it('agree on strings in every style', () => {
    const text = fc.string({ unit: fc.constantFrom(...'ab \n\t:#-\'"\\é😀'), maxLength: 30 });
    const style = words('PLAIN QUOTE_SINGLE QUOTE_DOUBLE BLOCK_LITERAL BLOCK_FOLDED');
    return holds(1000, few(text), style, fc.boolean(), async (list, defaultStringType, crlf) => {
      const options = { defaultStringType, defaultKeyType: 'PLAIN', lineWidth: 12, minContentWidth: 4 };
      const written = stringify({ list }, options);
      agreed(crlf ? written.replaceAll('\n', '\r\n') : written);
    });
  });

  it('agree on empty documents, loops and anchors of another document', () => {
    for (const text of ['', '# a', '---', '---\n---\n', 'a\n...\nb', '? a\n? b', ': a', '{a, b}', '[a: 1]'])
      expect(agreed(text), text).to.have.property('type');
    for (const text of ['&a [*a]', '&a 1\n--- *a', '[a]: 1', '!! a', '!!%ff a'])
      expect(agreed(text), text).to.equal('refused');
  });

  it('give a large file the same verdicts', () => {
    const large = (end, expected, message) => [
      { f: `${'# padding\n'.repeat(20_000)}${end}` },
      `there should be a file "f" with YAML content:\n${expected}`,
      message,
    ];
    return expectVerdicts([
      large('a: &x {b: 0x10}\nc: {<<: *x}', 'a: {b: 16}\nc: {b: 16}', 'passes'),
      large('a: 9007199254740993', 'a: 9007199254740992', /is 9007199254740993/),
      large('a: 1\n"a": 2', '1', /line 20002, column 1: the key "a" is there twice/),
      large('a: *b', '1', /line 20001, column 4: "\*b" is read as an alias/),
      large('\ufeffa: 1', 'a: 1', 'passes'),
      large('a: b: c', '1', /line 20001, column 5: bad indentation/),
      large('a: [\n  1\n]\nb: x\x1by', 'a: [1]\nb: "x\\ey"', 'passes'),
    ]);
  });
});
