import { expect } from 'chai';
import { Variables } from '../../../src/core/util/variables';
import {
  apparentEncoding,
  decodeAs,
  OTHER_ENCODINGS,
  PlainTextCheck,
  UTF8,
} from '../../../src/core/match/text/encodings';
import { firstDifference } from '../../../src/core/match/text/equality';
import { LineFolder } from '../../../src/core/match/text/line-endings';
import { Pattern } from '../../../src/core/match/text/pattern';
import { LiftedText } from '../../../src/core/match/text/placeholders';
import { compileParts } from '../../../src/core/match/text/regexp';
import { parseRubyRegExp } from '../../../src/addons/commands/ruby-regexp';
import { search } from '../../../src/core/match/text/search';
import { parseBinary, parseMode, parseSize, parseTime } from '../../../src/core/match/values';
import { collect } from '../../../src/core/filesystem/traversal/chunks';

async function* inPieces(text, size) {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

// Checked expressions are cached, so a new one each time makes the check really run.
let serial = 0;
const fresh = (expression) => ({
  expression: `z{0,${(serial++ % 999) + 1}}y{0,${(Date.now() % 999) + 1}}${expression}`,
});

describe('patterns', () => {
  it('know their literal ends', () => {
    expect(Pattern.parse('a<regexp:b/>c')).to.include({ prefix: 'a', suffix: 'c', literal: undefined });
    expect(new Pattern([{ expression: 'b' }, 'x', { expression: 'c' }])).to.include({ prefix: '', suffix: '' });
    expect(() => Pattern.parse('<regexp:(/>')).to.throw('not a regular expression');
  });

  it('locate a match anywhere or at the start, with either engine', () => {
    for (const pattern of ['b😀', 'b<regexp:./>', 'b<regexp:(?=.)./>', '<regexp:b./>', '<regexp:(?=b)../>'].map(
      Pattern.parse,
    )) {
      expect(
        [pattern.locate('ab😀c'), pattern.locate('ab😀c', 'start'), pattern.locate('b😀c', 'start')],
        pattern.source,
      ).to.deep.equal([{ start: 1, end: 4 }, undefined, { start: 0, end: 3 }]);
      expect(pattern.indexesMatching(['b😀', 'b😀c', 'ab😀', 'b😀'])).to.deep.equal([0, 3]);
    }
    expect([
      Pattern.parse('<regexp:a*/>').indexesMatching(['']),
      Pattern.parse('<regexp:a/>').indexesMatching(['']),
    ]).to.deep.equal([[0], []]);
    const matcher = compileParts([{ expression: 'a|ab' }]);
    expect([matcher.test('ba', 'start'), matcher.locate('ba', 'start'), matcher.locate('ab', 'whole')]).to.deep.equal([
      false,
      undefined,
      { start: 0, end: 2 },
    ]);
  });

  it('choose the engine by what RE2 says', () => {
    expect(['a', '(?i)a', '(?=a)'].map((typed) => compileParts([fresh(typed)]).isBriefOn(1))).to.deep.equal([
      true,
      true,
      false,
    ]);
    expect(() => compileParts([fresh('\\Qa')])).to.throw(
      /^The placeholder .* is not a regular expression: missing closing \)[^.]*\.$/,
    );
    expect(() => compileParts([fresh('\\1[')])).to.throw("Nor can it mix Go's syntax");
    expect(() => compileParts([{ expression: '(' }])).to.throw(/expression: missing closing \): `\(`\.$/);
    const twelve = '(a)'.repeat(11);
    expect(
      compileParts([{ expression: '(x)(?<name>y)' }, { expression: `${twelve}(\\p{L})\\12+\\k<name>+` }]).test(
        'xyaaaaaaaaaaabby',
        'whole',
      ),
    ).to.equal(true);
    expect(
      compileParts([{ expression: '([\\u{1F600}-\\u{1F601}])(?=b)' }, { expression: '(b)\\1' }]).test('😀bb', 'whole'),
    ).to.equal(true);
  });

  it('are lifted out under a mark that the text does not hold', () => {
    const marks = Array.from({ length: 12 }, (_, i) => `\ue000${i}\ue001`).join('');
    const lifted = new LiftedText(`${marks}<regexp:a/>\nb <regexp:c`);
    expect(lifted.partsOf(lifted.text)).to.deep.equal([marks, { expression: 'a' }, '\nb <regexp:c']);
    expect([lifted.unclosed, new LiftedText('<regexp:').unclosed]).to.deep.equal([
      { line: 2, rest: '<regexp:c' },
      { line: 1, rest: '<regexp:' },
    ]);
  });
});

describe("Ruby's regular expressions", () => {
  const finds = (source, text) => parseRubyRegExp(source).find([text])?.match;

  it('are translated', () => {
    const cases = [
      ['\\h+', 'xfF0', 'fF0'],
      ['{a}]', '{a}]', '{a}]'],
      ['a&&b', 'a&&b', 'a&&b'],
      ['(?mi)A', 'a', 'a'],
      ['A', 'a', undefined],
      ['(?m)A', 'a', undefined],
      ['[{,2}]+', '0{', '{'],
    ];
    for (const [source, text, match] of cases) expect(finds(source, text), source).to.equal(match);
    expect(finds({ typed: '\\$V$V', variables: new Variables(new Map([['V', () => '.']])) }, '$Vx$V.')).to.equal('$V.');
  });

  it('are refused where they would mean something else', () => {
    expect(() => finds('[a&&b]', '')).to.throw('&& inside brackets is not supported');
    expect(() => finds('[a[:nope:]]', '')).to.throw('[:nope:] inside brackets');
    expect(() => finds('', '')).to.throw('would check nothing');
    expect(() => finds('(', '')).to.throw('"(" is not a regular expression that can be used here: Unterminated group.');
  });
});

describe('streams', () => {
  const find = (text, needle, size, options = {}) =>
    search({ name: 'f', size: 0, read: () => inPieces(text, size) }, Pattern.parse(needle), {
      thorough: true,
      ...options,
    });

  it('give the same finding, however they are cut', async () => {
    const text = `one\n${'a'.repeat(70)}é néedle ${'b'.repeat(70)}\nthree\n`;
    for (const size of [1, 2, 3, 7, 64, 1000]) {
      expect(await find(text, 'néedle', size)).to.deep.equal({
        result: 'found',
        encoding: 'UTF-8',
        line: 2,
        excerpt: `${'a'.repeat(57)}é néedle ${'b'.repeat(59)}`,
      });
      expect(await find(text, '\nthr', size)).to.include({ line: 2 });
      expect(await find(text.normalize('NFD'), 'néedle', size)).to.include({ line: 2 });
      expect(await find(`${text}😀世`, 'ж', size)).to.deep.equal({ result: 'absent' });
      expect(await find(Buffer.from('\ufeffab', 'utf16le'), '\u6200', size)).to.deep.equal({ result: 'absent' });
      expect(await find(Buffer.from('\xf1\xe5 and more', 'latin1'), 'ж', size)).to.deep.equal({
        result: 'undecidable',
      });
      expect(String(await collect(new LineFolder().foldAll(inPieces('é\r\n\r\r\na\r', size))))).to.equal('é\n\r\na\r');
    }
    expect(await find(`${'a'.repeat(70)}1 b\nc`, '<regexp:\\d/>', 9)).to.include({ excerpt: `${'a'.repeat(60)}1 b` });
    expect(await find(Buffer.concat([Buffer.from('\ufeff '), Buffer.from('key', 'utf16le')]), 'key', 9)).to.include({
      encoding: 'UTF-16LE',
    });
  });

  it('are closed when a comparison ends early', async () => {
    let closed = 0;
    async function* endless(byte) {
      try {
        for (;;) yield Buffer.of(byte);
      } finally {
        closed++;
      }
    }
    const bare = { [Symbol.asyncIterator]: () => ({ next: async () => ({ value: Buffer.of(3) }) }) };
    expect([
      await firstDifference(endless(1), endless(2)),
      await firstDifference(bare, endless(1)),
      closed,
    ]).to.deep.equal([0, 0, 3]);
  });
});

describe('encodings', () => {
  it('go there and back', () => {
    for (const encoding of OTHER_ENCODINGS.slice(0, 4))
      expect(encoding.decode(encoding.encode('a\uffff\u{10000}\u{10ffff}'))).to.equal('a\uffff\u{10000}\u{10ffff}');
    expect([OTHER_ENCODINGS[4].encode('é'), OTHER_ENCODINGS[4].encode('aж')]).to.deep.equal([
      Buffer.of(0xe9),
      undefined,
    ]);
    expect(decodeAs(UTF8, Buffer.from('a\ufeff'))).to.equal('a\ufeff');
  });

  it('are guessed only from ASCII throughout', () => {
    expect(['a世', '世a'].map((text) => apparentEncoding(Buffer.from(text, 'utf16le')))).to.deep.equal([
      undefined,
      undefined,
    ]);
    const check = new PlainTextCheck();
    for (const piece of [[0xff, 0x61, 0x61, 0x61, 0x61], [0x61]]) check.add(Buffer.from(piece));
    expect(check.isUtf8).to.equal(false);
  });
});

describe('values', () => {
  it('suggest an octal mode only for a decimal that could be one', () => {
    expect(() => parseMode('4095')).to.throw('write 7777.');
    for (const text of ['4096', '089', '8e1', ' 89', 'rwx']) expect(() => parseMode(text), text).to.throw(/0o755\.$/);
  });

  it('are read whole, or not at all', () => {
    expect(() => parseSize('1 kB!')).to.throw('is not a size');
    expect(() => parseBinary('*AAA', 'base64')).to.throw('Line 1, column 1');
    expect(['AA', 'AAA', 'AA==', 'AAA='].map((text) => parseBinary(text, 'base64').length)).to.deep.equal([1, 2, 1, 2]);
    expect(() => parseBinary('AAAAA', 'base64')).to.throw('cut short');
  });

  it('are in UTC wherever the machine is', () => {
    process.env.TZ = 'Asia/Tokyo';
    expect(parseTime('1970-01-01T00:00:01')).to.equal(1000);
  });
});
