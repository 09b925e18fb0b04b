import { expect } from 'chai';
import { parseTree } from '../../../src/core/match/tree/parse';
import { printTree } from '../../../src/core/match/tree/print';
import { quotedSpelling, yamlString } from '../../../src/core/match/tree/quoting';
import { hasStrayTag, splitTags } from '../../../src/core/match/tree/tags';
import { expectVerdicts } from '../../support/direct';

const outline = (tree) =>
  tree.entries.map(({ name, content, children }) =>
    children ? { [name.source]: outline(children) } : name.source + (content ? `=${content.source}` : ''),
  );

function parsed(text, purpose = 'assert') {
  try {
    return outline(parseTree(text, purpose));
  } catch (error) {
    return error.message;
  }
}

describe('the syntax of trees', () => {
  it('takes what only looks like a slip', () => {
    const trees = {
      '\ufeff- a\r- b\ufeffc\r\n': ['a', 'b\ufeffc'],
      '- a\ufeff': ['a\ufeff'],
      '- a:\n    "quoted"': ['a=quoted'],
      '- a: &x text\n- b:\n    *x': ['a=text', 'b=text'],
      '- ...a\n- a “b”\n- “a” b': ['...a', 'a “b”', '“a” b'],
      '- first\n- a:\n    #- gone\n    - b\n  #note\n- c': ['first', { a: ['b'] }, 'c'],
      '- a: |\n    #!/bin/sh\n    x #y\n- b: "c #d"': ['a=#!/bin/sh\nx #y\n', 'b=c #d'],
      '- <regexp:a/>\n- "\\x3cregexp:a/>"': ['<regexp:a/>', { '<regexp:a': ['>'] }],
      '- d \'perm:"0700"\':\n- d \'perm:"700" mode:" "\':': [{ d: [] }],
    };
    for (const [text, expected] of Object.entries(trees)) expect(parsed(text), text).to.deep.equal(expected);
    expect(parsed('- l \'type:"Symlink" link:"x"\'\n- f: <regexp:(/>', 'create')).to.deep.equal(['l', 'f=<regexp:(/>']);
  });

  it('shows the line, and a spelling only where quotes would help', () => {
    const messages = {
      '{a: b}': 'Line 1 of the tree: each entry must start with "- ".\n\n  {a: b}',
      '- a:\n    b: c': 'Line 2 of the tree: each entry must start with "- ".\n\n  b: c',
      '- d:\n    -   !x y  ':
        'Line 2 of the tree: YAML reads "!" as the start of a tag.\n\n  -   !x y\n\nQuote it:\n\n  -   "!x y"',
      '- a: !x y\n- b':
        'Line 1 of the tree: YAML reads "!" as the start of a tag.\n\n  - a: !x y\n\nQuote it:\n\n  - a: "!x y"',
      '- ...: x': 'Line 1 of the tree: "..." takes no ":". Quote it if it is a name.\n\n  - ...: x',
      '- d/: &a x\n- e: *a': 'Line 1 of the tree: A directory has no content.\n\n  - d/: &a x',
      "- a 'perm:0755'":
        'Line 1 of the tree: "perm:0755" is not a tag. Write tags as \'perm:"0755" type:"Dir"\'.\n\n  - a \'perm:0755\'',
      '- a: "open': 'Line 1 of the tree: missing closing "quote.\n\n  - a: "open',
      '- a\tb: {c: d}':
        'Line 1 of the tree: content that starts with "{" must be quoted.\n\n  - a\\tb: {c: d}\n\nQuote it:\n\n  - a\\tb: "{c: d}"',
    };
    for (const [text, expected] of Object.entries(messages)) expect(parsed(text)).to.equal(expected);
    expect(parsed(`- !a ${'b'.repeat(1000)}`)).not.to.include('Quote it');
    expect(parsed('- one\n- two\n- three #x')).to.match(/^Line 3 /);
    expect(parsed('- first\n- name\n  - b:\n    - c')).to.match(/^Line 2 .*no ":"/);
    expect(parsed('- a:   one\n    two')).to.include('needs "|"');
    expect(parsed('- a: b: c\n- name\n  - d')).to.match(/^Line 1 /);
    expect(parsed('- l \'type:"Symlink"\'', 'create')).to.include('needs a target');
  });

  it('quotes a line only where it starts with a dash and needs it', () => {
    const spellings = {
      '- |a': '- "|a"',
      '- a: >b': '- a: ">b"',
      '- a: |': undefined,
      '- a: |-': undefined,
      '- a|b': undefined,
      'a - @b': undefined,
      '- x"a" \'perm:"1"\'': undefined,
      '- "a" \'perm:"1"\' x': undefined,
    };
    for (const [line, expected] of Object.entries(spellings)) expect(quotedSpelling(line), line).to.equal(expected);
    expect(yamlString('a...')).to.equal('a...');
  });

  it('shows content that YAML misreads in quotes, which read back as it was typed', () => {
    const causes = {
      'reads the ":" in this content': ['const a: number = 1', 'usage:', 'C:\\a: <regexp:\\d+: "/>'],
      'that starts this content': ['- item', '-', '? what', ': x', '> quote', '| a | b |', '|x'],
      'ends this content at its closing quote': ["'use strict';", '"a": 1', '"a" "b"'],
      'of the tree': ['@import x', '%d', '`a`', '*.js', '&a', '!x', '#fff', ', a', ']', '{a: 1}', '[a] b'],
    };
    for (const [cause, contents] of Object.entries(causes)) {
      for (const content of contents) {
        const [message, fix] = parsed(`- first\n- a.ts: ${content}\n- last`).split('\n\nQuote it:\n\n');
        expect(message, content)
          .to.match(/^Line 2 /)
          .and.include(cause);
        expect(parsed(fix), content).to.deep.equal([`a.ts=${content}`]);
      }
    }
    expect(quotedSpelling('- @a: b: c')).to.equal('- "@a": "b: c"');
    expect(quotedSpelling('- "a: b": c: d')).to.equal('- "a: b": "c: d"');
    for (const line of [
      '- a: "b: c #d"',
      '- a: b # c: d',
      '- a: http://b',
      '- a: -1',
      '- a: >+2 # b',
      '- a: <regexp:b: />',
    ])
      expect(quotedSpelling(line), line).to.equal(undefined);
  });

  it('says how to write content with and without a final newline', () => {
    const has = (tree) => `there should be these files:\n${tree}`;
    const one = /ends with a newline[^\n]*\. For one, write "\|" after the ":" and the content on the lines below\.\n/;
    const none = /has no final newline; the expected text has one\. For none, write "\|-" after the ":"/;
    return expectVerdicts([
      [{ a: 'v1\n' }, has('- a: v1'), one],
      [{ a: 'v1\n' }, has('- a: v1'), /^(?![^]*doc string)[^]*content differs/],
      [{ a: 'v1\n' }, has('- a: <regexp:v/>1'), one],
      [{ a: 'v1\n' }, has('- a: v<regexp:\\d/>'), one],
      [{ a: 'v1' }, has('- a: |\n    v1'), none],
      [{ a: { f: 'x\n' }, b: { f: 'x' } }, 'directory "a" should be the same as "b"', /the expected text does not\.$/m],
      [{ a: 'v1\n' }, 'there should be a file "a" with content:\nv1', /In a doc string, an empty last line/],
    ]);
  });

  it('tells tags from names', () => {
    expect(
      ["a ' x :y'", " 'x:y'", "a 'b c:d'", "a 'x:y", "a 'x:y '"].map((text) => splitTags(text).tags),
    ).to.deep.equal([' x :y', 'x:y', undefined, undefined, 'x:y ']);
    expect(['perm:"1"', 'a perm: "1"', 'sperm:"1"', 'a perm:x"'].map(hasStrayTag)).to.deep.equal([
      true,
      true,
      false,
      false,
    ]);
  });
});

describe('a printed tree', () => {
  const prints =
    (expected, options = {}) =>
    async (workspace) =>
      expect(await printTree(workspace.locate('.'), { details: () => ({ content: true }), ...options })).to.deep.equal(
        expected,
      );
  const LONG = '\x01'.repeat(255);

  it('uses the plainest form that reads back', () =>
    expectVerdicts([
      [{}, prints(['[]']), 'passes'],
      [
        { a: 'one line', b: 'two words\nand \\more', c: 'x\n\\"', "d 'x:y'": '' },
        prints([
          '- a: one line',
          '- b: |-',
          '    two words',
          '    and \\more',
          '- c: "x\\n\\\\\\""',
          '- d \'x:y\' \'type:""\': ""',
        ]),
        'passes',
      ],
      [{}, 'there is a symlink "d \'x:y\'" to "t"', prints(["- d 'x:y' 'link:\"t\"'"]), 'passes'],
      [{ "d 'x:y'": {} }, prints(["- d 'x:y' 'perm:\"0755\"':"], { details: () => ({ permission: true }) }), 'passes'],
      [{ a: 'x'.repeat(65536), b: 'x'.repeat(65537) }, prints([`- a: ${'x'.repeat(65536)}`, '- b']), 'passes'],
      [
        { [LONG]: 'x' },
        prints([`- ? "${'\\x01'.repeat(255)}"`, '  : x']),
        `there should be only these files:\n- ? "${'\\x01'.repeat(255)}"\n  : x`,
        'passes',
      ],
    ]));
});
