import { expect } from 'chai';
import { inTemporary, onDiskAndInMemory, put, scenarios, TEMPORARY } from '../../../support/run';

const file = (content) => put({ f: content });
const equals = (text) => `Then there should be a file "f" with content:\n${text}`;
const matches = (text) => `Then there should be a file "f" with content matches:\n${text}`;
const fully = (text) => `Then there should be a file "f" with content that fully matches:\n${text}`;
const lacks = (text) => `Then file "f" should not contain:\n${text}`;
const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);

onDiskAndInMemory('exact content', ({ passes, fails }) => {
  it('is byte for byte', async () => {
    await passes(file('héllo\n'), equals('héllo\n'), equals('héllo\n'), file(''), equals(''));
    await fails([file('ab'), 'Then there should be a file "f"', equals('ac')], '- ac\n+ ab');
    await fails([file('ab'), equals('a')], '+ ab');
    await fails([file('a'), equals('ab')], '- ab');
    await fails([file(''), equals('a')], 'The file is empty');
  });

  it('shows a diff with line numbers and context', () =>
    fails([file('1\n2\n3\n4\nx\n6\n'), equals('1\n2\n3\n4\n5\n6\n')], '@@ line 3\n  3\n  4\n- 5\n+ x\n  6'));

  it('names what the eye misses', async () => {
    const cases = [
      ['a\n', 'a', 'ends with a newline'],
      ['a', 'a\n', 'no final newline'],
      ['a\r\nb', 'a\nb', 'CRLF line endings; expected LF'],
      ['\ufeffa', 'a', 'byte-order mark (BOM)'],
      [utf16('\ufeffab'), 'ab', 'UTF-16LE'],
      [utf16('ab').swap16(), 'ab', 'UTF-16BE'],
      ['a \nb', 'a\nb', '+ a·   (differs in trailing space)'],
      ['Ab', 'ab', 'letter case'],
      ['e\u0301', '\u00e9', 'Unicode normal form (NFD, expected NFC)'],
      ['a\u00a0b', 'a b', 'a\\xa0b   (differs in white space)'],
      ['"a"', '“a”', 'typographic quotes'],
      [Buffer.from('caf\xe9', 'latin1'), 'caf\ufffd', 'not valid UTF-8'],
      ['\x1b[2Ja\x07', 'a', '\\x1b[2Ja\\x07'],
    ];
    for (const [actual, expected, phrase] of cases) await fails([file(actual), equals(expected)], phrase);
  });

  it('ignores line endings only in text, and only when asked', async () => {
    const ignoring = 'Given I ignore line endings';
    await passes(
      ignoring,
      file('a\r\nb\r\n'),
      equals('a\nb\n'),
      matches('a\nb'),
      matches('a\n<regexp:b/>'),
      fully('<regexp:a/>\nb\n'),
      'Then there should be these files:\n- f: "a\\nb\\r\\n"',
    );
    await fails([ignoring, file('a\r\nb'), equals('a\nc')], '- c\n+ b');
    await fails([ignoring, file('a\r'), equals('a')], 'a\\r');
    await fails([ignoring, file('a\r\nb'), lacks('a\nb')], 'should not contain');
    await fails([ignoring, file(utf16('\ufeffa\r\nb')), lacks('a\nb')], 'UTF-16LE');
    await fails([ignoring, file('\r\n'), 'Then there should be a file "f" with hex content:\n0a'], 'offset 0');
    await fails([ignoring, put({ f: '\0\r\n', g: '\0\n' }), 'Then file "f" should be the same as "g"'], 'offset 1');
    await fails([ignoring, file('\0\r\n'), fully('<regexp:./>\n')], 'does not fully match');
    await fails([ignoring, file('\0\r\n'), 'Then there should be these files:\n- f: "\\0\\n"'], 'content differs');
  });
});

describe('content patterns', () => {
  const { passes, fails } = inTemporary;
  const LOG = file('build (v1.2) took 35ms\nwrote dist/app.js\ndone');

  it("read Go's syntax, and JavaScript's where Go refuses", () =>
    passes(
      LOG,
      ...[
        '<regexp:(?i:BUILD)/> (v<regexp:[[:digit:]]/>.<regexp:(?P<n>\\d)/>)<regexp:(?s:.*)/>done<regexp:\\z/>',
        'took <regexp:(?!0)\\d+/>ms',
        'wrote <regexp:\\w+/\\w+/>.js',
        '<regexp:(s)t/>/a<regexp:(p)\\1/>',
        '<regexp:(?<x>p)/><regexp:\\k<x>/>',
        '<regexp:(p)/><regexp:\\1/>',
        '(v1.2) <regexp:(?=t)\\p{L}+/>',
      ].map(matches),
      fully('build<regexp:(?s:.*)/>'),
      fully('<regexp:(?=b)[^]*/>done'),
    ));

  it('keep text literal, and each placeholder to itself', async () => {
    for (const pattern of [
      'd.ne',
      'd.n<regexp:e/>',
      'd.n<regexp:(?=e)/>',
      'deleted <regexp:nothing|dist/>',
      'build <regexp:x|dist/>',
      'build <regexp:(?=x)|dist/>!',
      '<regexp:(s)t/>/a<regexp:(p)p\\1/>',
    ]) {
      await fails([LOG, matches(pattern)], 'does not contain');
    }
    for (const pattern of [
      '<regexp:took/>',
      '<regexp:build/>',
      '<regexp:done/>',
      '<regexp:(?=b)build/>',
      '<regexp:(?=d)done/>',
      'done',
    ]) {
      await fails([LOG, fully(pattern)], /does not (fully match|have the expected)/);
    }
  });

  it('show where they stop matching', async () => {
    await fails(
      [LOG, matches('took <regexp:\\d+/>ms\nwrote <regexp:\\d+/>')],
      'line 2 of the pattern, line 2 of the file:\n- wrote <regexp:\\d+/>\n+ wrote dist/app.js',
    );
    await fails([LOG, matches('done\nmore')], 'Line 1 of the pattern is not found');
    await fails([LOG, matches('wrote dist/ap.js')], 'The closest is line 2', '+ wrote dist/app.js');
    await fails([LOG, matches('TOOK')], 'differs in letter case');
    await fails([LOG, matches('zzz')], 'The file holds:\n  build (v1.2)');
    await fails([file('a\n'), fully('<regexp:a/>\nb')], '+ (the file ends here)');
    await fails([file('a1\n'), fully('a<regexp:\\d/>')], 'ends with a newline');
    await fails([file('a\r\nb'), matches('a\nb')], 'CRLF');
    await fails([file('cafe\u0301'), matches('caf\u00e9')], 'Unicode normal form');
    await fails([file('\0\x01'), matches('a')], 'binary (2 bytes)');
  });

  it('refuse what is not a pattern, even for a negative', async () => {
    const bad = {
      '<regexp:[0-9/>': /\[0-9\/>" is not a regular expression: missing closing \]/,
      'a <regexp:\\d+>\nb': '"<regexp:\\d+>" is never closed',
      '<regexp:a)|(b/>': 'is not a regular expression',
      '<regexp:\\Qa/>': 'is not a regular expression',
      '<regexp:[[:digit:]](?=a)/>': "Nor can it mix Go's syntax",
      '<regexp:[[:digit:]]/><regexp:(?=a)/>': 'mixes two syntaxes',
      '<regexp:\\2/>': 'do not fit together',
      [`<regexp:${'a'.repeat(20_001)}/>`]: 'longer than the limit',
      '': 'would check nothing',
    };
    for (const [pattern, phrase] of Object.entries(bad)) await fails([LOG, lacks(pattern)], phrase);
  });

  it('match in linear time, or else under a time limit that a negative cannot hide', async () => {
    await passes(file(`${'a'.repeat(50_000)}!`), lacks('<regexp:(a+)+b/>'));
    await fails([file(`${'a'.repeat(50)}!`), lacks('<regexp:(?=(a+)+b)a/>')], 'time limit');
  });

  it("take a variable's value as plain text", async () => {
    const odd = scenarios({ options: { variables: { V: 'a.<regexp:.*/>[x-z]' } } }, [TEMPORARY]);
    await odd.passes(
      file('a.<regexp:.*/>[x-z] $V'),
      fully('$V \\$V'),
      fully('<regexp:${V} \\$V/>'),
      fully('<regexp:(?=a)$V/> <regexp:../>'),
    );
    await odd.fails([file('a.b[x-z]'), matches('$V')], 'does not contain');
    await odd.fails([file('ab<regexp:.*/>y'), matches('<regexp:$V/>')], 'does not contain');
  });

  it('read a file as its byte-order mark declares', async () => {
    const marked = '\ufeffhé 😀 42';
    for (const bytes of [marked, utf16(marked), utf16(marked).swap16(), utf32(marked), utf32(marked).swap32()]) {
      await passes(
        file(bytes),
        matches('hé 😀'),
        matches('<regexp:^h/>é 😀 <regexp:\\d+$/>'),
        lacks('other'),
        lacks('ö'),
        lacks('<regexp:z+/>'),
      );
    }
    await fails([file(utf16('hello')), matches('hello')], 'in the encoding UTF-16LE, which the file does not declare');
    await fails([file(utf16('hello')), matches('<regexp:hel+o/>')], 'UTF-16LE');
    // The two bytes of U+6200 are in there, across two characters.
    await fails([file(utf16('\ufeffab')), matches('\u6200')], 'does not contain');
  });

  it('never let "should not contain" pass because of an encoding', async () => {
    const text = 'the sécret';
    const forms = [
      `\ufeff${text}`,
      text.normalize('NFD'),
      utf16(text),
      utf16(`\ufeff${text}`),
      utf16(text).swap16(),
      utf32(text),
      utf32(text).swap32(),
      Buffer.from(text, 'latin1'),
    ];
    for (const bytes of forms) {
      for (const pattern of ['sécret', 'sé<regexp:c.e/>t'])
        await fails([file(bytes), lacks(pattern)], 'should not contain');
    }
    for (const pattern of ['se\u0301c', 'se\u0301<regexp:c/>'])
      await fails([file(text), lacks(pattern)], 'line 1: the s');
    await fails([file(Buffer.from('\xf1\xe5\xea', 'latin1')), lacks('сек')], 'its encoding cannot be told');
    await fails([file(Buffer.from('ends in \xc3', 'latin1')), lacks('Г')], 'its encoding cannot be told');
    await fails([file('\ufeffa'), lacks('<regexp:\\x{feff}/>')], 'should not contain');
    await passes(
      file(Buffer.from('caf\xe9', 'latin1')),
      lacks('tea'),
      file('\u9a6c ba'),
      lacks('é'),
      lacks('\u6162'),
      file(Buffer.of(0, 0xff)),
      lacks('сек'),
    );
  });
});

describe('large files', () => {
  const { passes, fails } = inTemporary;
  const CHUNK = 256 * 1024;

  it('are searched across the seams of chunks', async () => {
    for (const before of [CHUNK - 6, CHUNK - 5, CHUNK - 1, CHUNK]) {
      const text = `${'\n'.repeat(before)}needle and more\n${'x'.repeat(CHUNK)}`;
      await fails([file(text), matches('needle'), lacks('needle')], `line ${before + 1}: needle and more`);
    }
    await passes(
      file(`${'x'.repeat(CHUNK - 1)}é`),
      lacks('ж'),
      'Given I ignore line endings',
      file(`${'x'.repeat(CHUNK - 1)}\r\ny`),
      matches('x\ny'),
      lacks('<regexp:\\r/>'),
    );
  });

  it('are compared to the last byte', async () => {
    const lines = 'a line\n'.repeat(300_000);
    await passes(put({ f: lines, g: lines }), 'Then file "f" should be the same as "g"');
    await fails(
      [put({ f: `${lines}end\n`, g: `${lines}and\n` }), 'Then file "f" should be the same as "g"'],
      'byte offset 2100000',
      '@@ line 299999',
      '- and\n+ end',
    );
    await fails(
      [put({ f: Buffer.alloc(CHUNK + 1), g: Buffer.alloc(CHUNK) }), 'Then file "f" should be the same as "g"'],
      `byte offset ${CHUNK}`,
      '(end of file)',
    );
  });

  it('show the part of a long line that differs', async () => {
    const { message } = await fails(
      [file(`${'x'.repeat(5000)}NEW${'y'.repeat(5000)}`), equals(`${'x'.repeat(5000)}OLD${'y'.repeat(5000)}`)],
      /- …x+OLDy+…\n\+ …x+NEWy+…/,
    );
    expect(message.length).to.be.below(600);
  });
});
