import { expect } from 'chai';
import fc from 'fast-check';
import { quickMatcher } from '../../../src/core/match/text/quick-matcher';
import { re2Matcher } from '../../../src/core/match/text/regexp';
import { holds } from '../../support/property';

const words = (text) => text.split(' ');
const joined = (pieces, maxLength) => fc.array(pieces, { maxLength, size: 'max' }).map((list) => list.join(''));

const CHARACTERS = [...'aab1_- \n\r\v\u00a0\u2028é😀^]', '\ud83d', '\udcff'];
const MEMBERS = words(String.raw`a b a-b b-a 0-9 \d \w \s \S \n \] \- \x61 \x2d - ^ . 😀 é [ [:alpha:] \b +--`);
const SINGLES = words(String.raw`a a b 1 é 😀 - . \. \d \D \w \W \s \S \n \r \x61 \_ \- \/ ^ $ \b`);
const COUNTS = words('* + ? *? +? ?? {2} {0} {0,2} {1,} {1,2}? {2,1}');
const STRAYS = words(String.raw`( ) [ ] { } | * ** {,2} {01} {1001} (?i) (?= \ \1 \B \z \pL \x6 \v \u0061`);

const { expression } = fc.letrec((tie) => ({
  single: fc.oneof(
    { maxDepth: 3 },
    { arbitrary: fc.constantFrom(...SINGLES), weight: 12 },
    { arbitrary: joined(fc.constantFrom(...MEMBERS), 3).map((members) => `[${members}]`), weight: 3 },
    { arbitrary: joined(fc.constantFrom(...MEMBERS), 2).map((members) => `[^${members}]`), weight: 2 },
    { arbitrary: fc.tuple(fc.constantFrom('(', '(?:'), tie('expression')).map(([a, b]) => `${a}${b})`), weight: 4 },
    fc.constantFrom(...STRAYS),
  ),
  counted: fc.tuple(tie('single'), fc.oneof(fc.constant(''), fc.constantFrom('', ...COUNTS))).map((x) => x.join('')),
  expression: fc.array(joined(tie('counted'), 3), { minLength: 1, maxLength: 2 }).map((list) => list.join('|')),
}));
const text = joined(fc.constantFrom(...CHARACTERS), 6);
const parts = fc.array(
  fc.oneof(
    { arbitrary: expression.map((typed) => ({ expression: typed })), weight: 4 },
    fc.constantFrom(...CHARACTERS),
  ),
  { minLength: 1, maxLength: 2 },
);

const answers = (matcher, subject) => [
  ['anywhere', 'start', 'whole'].map((anchor) => [matcher.test(subject, anchor), matcher.locate(subject, anchor)]),
  [...matcher.all(subject)],
];

/** Whether the search is left to RE2. */
function isLeft(typed, length, anchor) {
  let isUsed = false;
  const matcher = quickMatcher([{ expression: typed }], () => ({ test: () => (isUsed = true) }));
  matcher?.test('a'.repeat(length), anchor);
  return isUsed || !matcher;
}

describe("V8's engine in the place of RE2", () => {
  it('takes only what RE2 takes, and gives the same answers', async () => {
    const seen = { taken: 0, left: 0 };
    await holds(3000, parts, fc.array(text, { minLength: 8, maxLength: 8 }), async (pattern, subjects) => {
      const quick = quickMatcher(pattern, () => re2Matcher(pattern));
      seen[quick ? 'taken' : 'left']++;
      if (!quick) return;
      const plain = re2Matcher(pattern);
      for (const subject of subjects) expect(answers(quick, subject), subject).to.deep.equal(answers(plain, subject));
    });
    expect(seen.taken).to.be.above(seen.left / 4);
  });

  it('takes everyday searches', () => {
    expect(isLeft('(AKIA|ASIA)[A-Z0-9]{16}', 5_000_000, 'anywhere')).to.equal(false);
    expect(isLeft(String.raw`\d+\.\d+\.\d+`, 50_000, 'whole')).to.equal(false);
    expect(isLeft(String.raw`\d+\.\d+\.\d+`, 200, 'anywhere')).to.equal(false);
    expect(isLeft('.*', 100_000, 'whole')).to.equal(false);
  });

  it('leaves those on which backtracking takes long', () => {
    expect(isLeft('(a+)+b', 40, 'whole')).to.equal(true);
    expect(isLeft('(a|a)*b', 40, 'whole')).to.equal(true);
    expect(isLeft(`${'a?'.repeat(30)}a{30}b`, 30, 'whole')).to.equal(true);
    expect(isLeft('a*a*a*b', 2000, 'whole')).to.equal(true);
    expect(isLeft(String.raw`\w+a\w+a\w+b`, 2000, 'whole')).to.equal(true);
    expect(isLeft('a+b', 100_000, 'anywhere')).to.equal(true);
    expect(isLeft('(?:.)*b', 5_000_000, 'whole')).to.equal(true);
  });
});
