import { expect } from 'chai';
import { readWhole, sourceOfBytes } from '../../../../src/core/match/text/source';
import { underTimeLimit } from '../../../../src/core/match/text/time-limit';
import { YamlSource } from '../../../../src/core/match/data/formats/yaml/source';
import { Pattern } from '../../../../src/core/match/text/pattern';
import { expectVerdicts, withLimits } from '../../../support/direct';

const has = (tree) => `there should be these files:\n${tree}`;
const same = (format, text) => [{ f: text }, `there should be a file "f" with ${format} content:\n${text}`, 'passes'];
const read = (format, text, expected) => [
  { f: text },
  `there should be a file "f" with ${format} content:\n${format === 'TOML' ? '' : 1}`,
  expected,
];

/** Where the text is refused before it is parsed, if it is. */
function refusal(text) {
  try {
    new YamlSource(text, {});
    return 'read';
  } catch ({ message, offset }) {
    return `${offset}: ${message}`;
  }
}

describe('each limit, from both sides', () => {
  it('YAML depth, from the tokens', () =>
    withLimits({ depth: 3 }, () => {
      const tooDeep = (offset) => `${offset}: it is nested deeper than the limit of 3 levels`;
      const texts = {
        '[[[1]], [[2]], {a: {b: 1}}, {c: {d: 1}}]': 'read',
        '- - - a\n- - - b\n': 'read',
        '- - - a # c\n\n- - - b\n': 'read',
        '- - - [[[ "a", b ]]]': 'read',
        '[[[[]]]]': tooDeep(3),
        '[[[[[[': tooDeep(3),
        '{a: {b: {c: {d: 1}}}}': tooDeep(12),
        '[a, [], {}, [[[1]]]]': tooDeep(14),
        '- - - - a': tooDeep(6),
        'a:\n  ? ? ? ? b': tooDeep(11),
        '- a\n-\t- - - b': tooDeep(10),
      };
      for (const [text, expected] of Object.entries(texts)) expect(refusal(text), text).to.equal(expected);
    }));

  it('YAML depth, where the parser runs out of stack', () => {
    const text = Array.from({ length: 3000 }, (_, i) => `${' '.repeat(i)}a:`).join('\n');
    expect(refusal(text)).to.include('deeper than the limit of 200');
  });

  it('YAML tokens', () =>
    withLimits({ depth: 2, yamlTokens: 4 }, () => {
      expect(refusal('- aa\n- b\n')).to.equal('read');
      expect(refusal('- aa\n- b\n- c')).to.equal('9: it is past the limit of 4 YAML tokens');
    }));

  it('data depth', () =>
    withLimits({ depth: 3 }, () =>
      expectVerdicts([
        same('JSON', '[[[1]]]'),
        read('NDJSON', '1\n[[[[1]]]]', /line 2, column 4: it is nested deeper than the limit of 3 levels/),
        same('YAML', 'a:\n b: 1'),
        same('TOML', 'a.b = 1\nc = [1]'),
        read('TOML', 'a.b.c = 1', /nested deeper/),
        read('TOML', 'a = [[[1]]]', /column 7: it is nested deeper/),
        read('YAML', 'a:\n b:\n  c: 1', /line 3, column 3: it is nested deeper/),
        read('YAML', '&a [*a]', /nested deeper/),
      ]),
    ));

  it('data values', () =>
    withLimits({ dataValues: 3 }, () =>
      expectVerdicts([
        same('JSON', '[1,2]'),
        read('NDJSON', '[1]\n[2]', /line 2, column 2: it expands past the limit of 3 values/),
        read('YAML', '[&a [1], *a]', /limit of 3 values/),
      ]),
    ));

  it('YAML in double quotes', () =>
    withLimits({ depth: 2, yamlQuotedCharacters: 8 }, () => {
      expect(refusal('["ab", "cd"]')).to.equal('read');
      expect(refusal('["ab", "cde"]')).to.equal('7: it is past the limit of 8 characters in double quotes');
    }));

  it('TOML keys, items, marks and lines', () =>
    withLimits({ tomlValues: 4, dataMarks: 3 }, () =>
      expectVerdicts([
        same('TOML', '[a]\nb = [1_0, "\\n\\n"]\n'),
        read('TOML', '[a]\nb = [1, 2, 3]', /line 2, column 12: it is past the limit of 4 TOML keys and items/),
        read('TOML', 'a = "\\n\\n\\n\\n"', /limit of 3 TOML marks/),
        read('TOML', '\n\n\n\n', /line 4, column 1: it is past the limit of 3 line breaks/),
      ]),
    ));

  it('JSON spaces', () =>
    withLimits({ jsonSpaces: 3 }, () =>
      expectVerdicts(
        ['', '1,', '11,', '111,'].flatMap((start) => [
          same('JSON', `[${start}   1]`),
          read('JSON', `[${start}  \t 1]`, /limit of 3 spaces in a row/),
        ]),
      ),
    ));

  it('digits that change their base', () =>
    withLimits({ convertedDigits: 3 }, () =>
      expectVerdicts([
        same('JSON', '[1e-999, 12345.6789]'),
        same('YAML', '0xfff'),
        read('JSON', '[1e1000]', /column 2: this number is past the limit of 3 digits/),
        read('YAML', '0xffff', /limit of 3 digits/),
        read('TOML', 'a = 0b1111', /limit of 3 digits/),
      ]),
    ));

  it('tree depth', () =>
    withLimits({ depth: 2 }, () =>
      expectVerdicts([
        [{ 'a/b': '' }, has('- a/b'), has('- a:\n  - b'), 'passes'],
        [{}, has('- a/b/c'), /^Line 1 .* deeper than the limit of 2/],
        [{}, has('- a/b:\n  - c'), /^Line 2 .* deeper/],
        [{}, has('- a:\n  - b:\n    - c'), /^Line 3 .* deeper/],
        [{}, has('- a: &x\n  - b: *x'), /deeper/],
      ]),
    ));

  it('tree entries', () =>
    withLimits({ treeEntries: 3 }, () =>
      expectVerdicts([
        [{ a: '', b: '', c: '' }, has('- a\n- b\n- c'), has('[a, b, c]'), 'passes'],
        [{}, has('- a\n- b\n- c\n- d'), /^Line 1 of the tree: the tree is past the limit of 3 entries\./],
        [{}, has('# a\n[a,\nb,\nc,\nd]'), /^Line 5 .* limit of 3 entries/],
        [{}, has(`- ${'a/'.repeat(29)}b`), /missing/],
        [{}, has(`- ${'a/'.repeat(30)}b`), /limit of 3 entries/],
      ]),
    ));

  it('a file that is read whole, whatever size it claims', () =>
    withLimits({ wholeFileBytes: 2 ** 20 }, async () => {
      const outcome = (source) =>
        readWhole(source).then(
          ({ length }) => length,
          ({ message }) => message,
        );
      const past = /^"f" is past the limit of 1 MiB/;
      expect(await outcome(sourceOfBytes(Buffer.alloc(2 ** 20)))).to.equal(2 ** 20);
      expect(await outcome({ ...sourceOfBytes(Buffer.alloc(2 ** 20 + 1), 'f'), size: 0 })).to.match(past);
      expect(await outcome({ name: 'f', size: 2 ** 20 + 1, read: () => expect.fail('it was read') })).to.match(past);
      const large = { f: `${'x'.repeat(2 ** 20)}end` };
      await expectVerdicts([
        [
          large,
          'file "f" should contain "end"',
          'file "f" should not contain "y"',
          `there should be a file "f" with content that fully matches:\n${large.f}`,
          'passes',
        ],
        [large, has('- f: x'), /content differs/],
        [large, has('- f: <regexp:x*/>'), /past the limit of 1 MiB/],
      ]);
    }));

  it('pattern time, which grows with the text', () =>
    withLimits({ patternMilliseconds: 20, patternMillisecondsPerMiB: 10 }, () => {
      const forever = () => {
        for (const end = Date.now() + 1000; Date.now() < end;);
      };
      const overflow = () => overflow();
      expect(() => underTimeLimit('p', 2 ** 21, forever)).to.throw(
        /"p" did not finish within its time limit of 40 ms\. Avoid nested repetition/,
      );
      expect(() => underTimeLimit('p', 0, overflow)).to.throw('time limit');
      // A long text, so that a busy machine has time to throw.
      expect(() => underTimeLimit('p', 2 ** 30, () => JSON.parse('{'))).to.throw(SyntaxError);
      const runaway = new Pattern([{ expression: '(?=(a+)+b)' }]);
      expect(() => runaway.indexesMatching(['a'.repeat(2 ** 20), 'b'])).to.throw('time limit of 30 ms');
    }));
});
