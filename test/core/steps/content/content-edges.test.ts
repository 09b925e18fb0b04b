import { expectVerdicts } from '../../../support/direct';

describe('verdicts on one file', () => {
  it('say no more than is so', () =>
    expectVerdicts([
      [
        { f: 'ab' },
        'file "f" should contain "zzz"',
        '"f" does not contain "zzz"\n\nLine 1 of the pattern is not found:\n- zzz\nThe file holds:\n  ab',
      ],
      [{ f: 'e\u0301' }, 'file "f" should contain "\u00e9"', /^[^\n]*\n\nLine 1/],
      [{ f: Buffer.from('key', 'utf16le') }, 'file "f" should not contain "key"', /found in the encoding UTF-16LE$/],
      [{ f: Buffer.from('key', 'utf16le') }, 'file "f" should not contain "<regexp:key/>"', /UTF-16LE, line 1: key$/],
      [{ f: '' }, `file "f" md5 should be "${'0'.repeat(32)}"`, /^"f" has another md5/],
      [
        { a: '', b: '' },
        'file "a" was modified at "2001-01-01"',
        'file "a" should be newer than "b"',
        /^"a" is not newer than "b"\n/,
      ],
      [{ f: 'x' }, 'file "f" size should be 2 B', '"f" is 1 byte, expected 2 bytes (1 byte under)'],
      [{ d: {} }, 'file "d" size should be 2 B', '"d" is 0 bytes, expected 2 bytes (2 bytes under)'],
      [
        Object.fromEntries([...'abcdefghijk'].map((name, i) => [name, 'x'.repeat(i % 2 ? 1 : i)])),
        'file "." size should be 0 B',
        /files:\n +10 bytes {2}k\n +8 bytes {2}i[^]* b\n.* d\n.* f\n.* h\n.* j$/,
      ],
    ]));

  it("are worded for Aruba's sentences", () =>
    expectVerdicts([
      [{}, 'a file matching /a/ should exist', 'No path matches /a/\n\nThe directory is empty.'],
      [{ f: 'one two' }, 'the file "f" should not match /t\\w+/', '"f" should not match /t\\w+/\n\n  two'],
      [
        { f: 'a\nc' },
        'the file "f" should contain exactly:\na\nb',
        /^"f" does not have the expected content[^]*- b\n\+ c/,
      ],
      [
        {},
        'the following files should exist:\n| a |\n| b |',
        '2 of 2 paths failed\n\n"a" does not exist\n  "/" is empty.\n"b" does not exist\n  "/" is empty.',
      ],
      [{}, 'there is a symlink "l" to "gone"', 'the file "l" should not exist', 'passes'],
      [{}, 'there is a symlink "l" to "l"', 'the following files should not exist:\n| l |', /^ELOOP/],
    ]));
});
