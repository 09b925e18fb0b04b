import fs from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import { absenceCheck } from '../../../src/core/match/text/absence-check';
import { BECOMING_ASCII, mayHold } from '../../../src/core/match/text/prefilter';
import { decodeAs, OTHER_ENCODINGS, UTF8 } from '../../../src/core/match/text/encodings';
import { foldText } from '../../../src/core/match/text/line-endings';
import { Pattern } from '../../../src/core/match/text/pattern';
import { re2Matcher } from '../../../src/core/match/text/regexp';
import { fileChecks } from '../../../src/core/filesystem/disk/file-checks';
import { holds } from '../../support/property';

const ENCODINGS = [UTF8, ...OTHER_ENCODINGS];
const joined = (pieces, maxLength, minLength = 0) =>
  fc.array(pieces, { minLength, maxLength, size: 'max' }).map((list) => list.join(''));

const PIECES = [...'aaeK; \n\ré\u0301\u212a\u037e\0', 'ae', 'aK', 'K;K', 'ae', '\r\n'];
const EXPRESSIONS = String.raw`a ae aK K; (ae|K) (ae|) (ae|.) e+ e* a? (aK)+ (ae){0} (ae){2} (ae){0,1} [ae] . \n \x61 \; é`;
const patterns = fc
  .array(
    fc.oneof(
      joined(fc.constantFrom(...PIECES), 2, 1),
      joined(fc.constantFrom(...EXPRESSIONS.split(' '), '|'), 3, 1).map((expression) => ({ expression })),
    ),
    { minLength: 1, maxLength: 2 },
  )
  .map((parts) => new Pattern(parts));
const contents = fc
  .tuple(fc.constantFrom('', '\ufeff'), joined(fc.constantFrom(...PIECES), 8), fc.constantFrom(...ENCODINGS))
  .map(([mark, text, encoding]) => encoding.encode(mark + text) ?? Buffer.from(text));
const severalContents = fc.array(contents, { minLength: 10, maxLength: 10 });

/** With no shortcut: RE2 on every form of the decoded text. Plain text is sought in the forms of its own instead. */
function isFoundPlainly(pattern, bytes, encoding) {
  const forms = (text) => [text, text.normalize('NFC'), text.normalize('NFD')];
  const texts = [encoding.decode(bytes), decodeAs(encoding, bytes)].flatMap((text) => [text, foldText(text)]);
  return [pattern, pattern.mapLiterals(foldText)].some(({ parts, literal }) => {
    if (literal !== undefined) return forms(literal).some((form) => texts.some((text) => text.includes(form)));
    const matcher = re2Matcher(parts);
    return texts.flatMap(forms).some((text) => matcher.test(text, 'anywhere'));
  });
}

describe('looking for clues in the bytes', () => {
  it('rules out no encoding in which the plain search finds the pattern', async () => {
    const seen = { ruledOut: 0, found: 0 };
    await holds(600, patterns, severalContents, async (pattern, all) => {
      for (const bytes of all) {
        for (const encoding of ENCODINGS) {
          const [isRuledOut, isFound] = [!mayHold(bytes, encoding, pattern), isFoundPlainly(pattern, bytes, encoding)];
          expect(isRuledOut && isFound, `${bytes.toString('hex')} in ${encoding.name}`).to.equal(false);
          seen.ruledOut += isRuledOut;
          seen.found += isFound;
        }
      }
    });
    expect(Math.min(seen.ruledOut, seen.found)).to.be.above(0);
  });

  it('passes no file in which the plain search finds the pattern, in any encoding', async () => {
    const { passes } = fileChecks(fs);
    let passed = 0;
    await holds(600, patterns, severalContents, async (pattern, all) => {
      const check = absenceCheck([pattern]);
      for (const bytes of check ? all : []) {
        fs.writeFileSync('file', bytes);
        if (!passes(check, 'file')) continue;
        passed++;
        const foundIn = ENCODINGS.filter((encoding) => isFoundPlainly(pattern, bytes, encoding));
        expect(foundIn, bytes.toString('hex')).to.deep.equal([]);
      }
    });
    expect(passed).to.be.above(0);
  });

  it('leaves text past ASCII to the plain search, which may be unable to decide', () => {
    expect(absenceCheck([Pattern.parse('secret'), Pattern.parse('secrét')])).to.equal(undefined);
  });

  it('knows each way in which a normal form makes ASCII', () => {
    const [whole, notAtTheStart] = [{}, []];
    for (let point = 0x80; point <= 0x10ffff; point++) {
      const character = String.fromCodePoint(point);
      const decomposed = character.normalize('NFD');
      if (/^\p{ASCII}$/u.test(decomposed)) whole[decomposed] = character;
      if (/.\p{ASCII}/su.test(decomposed)) notAtTheStart.push(character);
    }
    expect([whole, notAtTheStart]).to.deep.equal([BECOMING_ASCII, []]);
  });
});
