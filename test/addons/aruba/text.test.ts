import { expect } from 'chai';
import fc from 'fast-check';
import { parseRubyRegExp } from '../../../src/addons/commands/ruby-regexp';
import { readWhole, sourceOfBytes } from '../../../src/core/match/text/source';
import {
  arubaBytes,
  arubaDialect,
  arubaReading,
  arubaView,
  readArubaEscapes,
} from '../../../src/addons/commands/aruba-text';
import { contains, equals, findInAnyReading } from '../../../src/core/match/text/match-text';
import { ExpectedText } from '../../../src/core/match/text/expected-text';
import { holds } from '../../support/property';

const [STRIPS, KEEPS] = [{ keepsColours: false }, { keepsColours: true }];
const sourceOf = (text) => sourceOfBytes(Buffer.from(text));
const expected = (text, more = {}) =>
  new ExpectedText(text, { alsoPlain: true, dropsFinalNewline: true, dialect: arubaDialect(STRIPS), ...more });

describe("Aruba's view of content", () => {
  it('has escapes read, CRLF folded, and colour codes dropped unless they are kept', () => {
    const bytes = Buffer.from('é\\n\\t\\"\r\n\\e[1;31ma\\033[0m\x1b[Kb\\[c\\]\x07\\016\\x');
    expect(String(arubaBytes(bytes, STRIPS))).to.equal('é\n\t"\na\x1b[Kbc\\x');
    expect(String(arubaBytes(bytes, KEEPS))).to.equal('é\n\t"\n\x1b[1;31ma\x1b[0m\x1b[Kb\\[c\\]\x07\x0e\\x');
  });

  it('is the content itself where nothing changes', async () => {
    const source = sourceOf('C:\\dir\r');
    expect(await arubaView(source, STRIPS)).to.equal(source);
  });

  it('is the same wherever a chunk ends', () => {
    const piece = fc.constantFrom(...'\\\\\x1b[]0137;menx\r\n\x07', '\x1b[3', '\\03');
    return holds(2000, fc.array(fc.string({ unit: piece, maxLength: 4 })), async (chunks) => {
      const whole = chunks.join('');
      async function* read() {
        for (const chunk of chunks) yield Buffer.from(chunk);
      }
      const view = await arubaView({ name: 'f', size: whole.length, read }, STRIPS);
      const wanted = arubaReading(whole.replaceAll('\r\n', '\n'), STRIPS);
      expect([String(await readWhole(view)), view.size]).to.deep.equal([wanted, wanted.length]);
    });
  });
});

describe("Aruba's reading of expected text", () => {
  it('is accepted beside ours, with placeholders', async () => {
    for (const actual of ['a\t1', 'a\\t1\\n'])
      expect(await equals(sourceOf(actual), expected('a\\t<regexp:\\d/>\\n', { whole: true }), false)).to.equal(true);
    expect(await equals(sourceOf('a 1'), expected('a\\t1\\n', { whole: true }), false)).to.equal(false);
  });

  it('is forbidden beside ours', async () => {
    const { ambiguities } = await findInAnyReading(sourceOf('a b'), expected('a b\\n').readings(), false);
    expect(ambiguities.map(({ readAs }) => readAs)).to.deep.equal(["with Aruba's escapes"]);
  });

  it('is left out where nothing remains of the text', async () => {
    expect(await contains(sourceOf('plain'), expected('\\e[31m'), false)).to.equal(false);
    expect(await findInAnyReading(sourceOf('plain'), expected('\\e[31m').readings(), false)).to.equal(undefined);
  });

  it('reaches regular expressions', () => {
    const regexp = parseRubyRegExp('a\\\\nb\\033', { alsoRead: readArubaEscapes });
    expect(['a\nb\x1b', 'a\\nb\x1b', 'anb\x1b'].map((text) => !!regexp.find([text]))).to.deep.equal([
      true,
      true,
      false,
    ]);
  });
});
