import { expectVerdicts, forbid } from '../../../support/direct';
import { isWindows } from '../../../support/sandbox';

const REMEMBER = 'I remember the files';
const NONE = 'no files should have changed';

describe('verdicts on changes', () => {
  const put = (name, text) => `there is a file "${name}" with content:\n${text}`;

  it('give a table to paste, with its rows as typed', () =>
    expectVerdicts([
      [
        { b: '', z: '' },
        REMEMBER,
        ...[put('c', ''), 'there is no file "b"', put('a|', ''), put('z', 'x')],
        'only these files should have changed:\n| added | ././c |\n| added | a| |\n| removed | b |\n| modified | z |\n| added | x/./y |',
        'The changes in "." are not the expected ones\n\n"x/./y" was not changed, expected added\n\nTo accept what happened, use:\n  | added    | ././c |\n  | added    | a\\| |\n  | removed  | b |\n  | modified | z |',
      ],
      [
        {},
        REMEMBER,
        'only these files should have changed:\n| added | a\\b |',
        isWindows ? /not changed/ : /expected added \(a backslash is [^)]*\)$/,
      ],
      [{ d: { f: '' } }, REMEMBER, 'there is no directory "d"', NONE, /\(1 difference\)/],
    ]));

  it('apply ignore rules by kind, and never open what they leave out', () =>
    expectVerdicts([
      [{ d: {}, f: '' }, REMEMBER, 'I ignore these files:\nd/\nf/', NONE, 'passes'],
      [{ d: { f: '' } }, 'I ignore files matching "d"', forbid('/d'), REMEMBER, NONE, 'passes'],
    ]));

  it('keep small files for a diff, up to a budget', () => {
    const size = 64 * 1024;
    const many = Object.fromEntries(Array.from({ length: 257 }, (_, i) => [`f${1000 + i}`, 'x'.repeat(size)]));
    return expectVerdicts([
      [{ f: 'x'.repeat(size + 1) }, REMEMBER, put('f', 'y'), NONE, /content differs$/],
      [
        many,
        REMEMBER,
        put('f1255', 'y'),
        put('f1256', 'y'),
        NONE,
        /f1255 {3}content differs\n +@@[^]*f1256 {3}content differs\n {2}\(255/,
      ],
    ]);
  });
});
