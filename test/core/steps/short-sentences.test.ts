import fs from 'node:fs';
import { expect } from 'chai';
import { needs } from '../../support/capabilities';
import { withLimits } from '../../support/direct';
import { fails, files, inTemporary, onDiskAndInMemory, passes, put, scenarios } from '../../support/run';
import { picture, write } from '../../support/sandbox';

const holds = (name, bytes) => (workspace) =>
  void expect(workspace.nodeFs().readFileSync(workspace.resolve(name)).toString('hex')).to.equal(
    Buffer.from(bytes).toString('hex'),
  );
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const latin1 = (text) => Buffer.from(text, 'latin1');

onDiskAndInMemory('the short sentences', ({ passes, fails }) => {
  it('write and check content on one line', async () => {
    const given = 'Given there is a file "a" with content "1\\n\\t\\"2\\""';
    await passes(
      given,
      holds('a', '1\n\t"2"'),
      'Then there should be a file "a" with content "<regexp:\\d/>\\n\\t\\"2\\""',
    );
    await fails([given, 'Then there should be a file "a" with content "1"'], 'does not have the expected content');
    await fails([given, 'Then there should be a file "a" with content ""'], 'does not have the expected content');
    await fails(
      [put({ a: 'x\n' }), 'Then there should be a file "a" with content "x"'],
      'In quotes, write \\n for it.',
    );
    await fails('Then there is a file "a" with content "x"', 'Then there should be a file "a" with content "x"');
  });

  it('delete only what is there', async () => {
    await passes(put({ 'd/a': '' }), 'When I delete "d"', 'Then directory "d" should not exist');
    await fails([put({ 'a.txt': '' }), 'When I delete "b.txt"'], '"b.txt" does not exist', 'a.txt');
    await fails([put({ a: '' }), 'When I delete "<regexp:a/>"'], 'has a placeholder');
    await fails([put({ a: '' }), 'When I delete "*"'], '* is part of a name');
  });

  it('replace every match, and keep every other byte', async () => {
    for (const [before, pattern, text, after] of [
      ['a.a aXa', 'a.a', '$&$1$$', '$&$1$$ aXa'],
      ['v1 v22', 'v<regexp:\\d+/>', 'v<regexp:x/>', 'v<regexp:x/> v<regexp:x/>'],
      ['aaa', 'a', 'aa', 'aaaaaa'],
      ['😀1😀2', '<regexp:\\d/>', '', '😀😀'],
      ['ab', '<regexp:.*/>', 'x', 'x'],
      ['v=1\r\nw\r\nv=2\r\n', 'v=<regexp:.*/>', 'v', 'v\r\nw\r\nv\r\n'],
      ['a\r\nb\r\nc', 'a\\nb', '1\\n2\\n3', '1\r\n2\r\n3\r\nc'],
      ['a\r\nb\nc\r\n', '\\nc', '\\n3', 'a\r\nb\n3\r\n'],
      ['a\r\nb\r\n', '<regexp:\\r\\n/>', '\\n', 'a\nb\n'],
      ['a\r\nb\r\n', '\\r\\n', '\\n', 'a\nb\n'],
      ['a\nb', '\\n', '\\r\\n\\root', 'a\r\n\\rootb'],
      ['\ufeffab', '<regexp:^./>', 'é', '\ufefféb'],
      [utf16('ä=1\r\n'), '1', 'ö', utf16('ä=ö\r\n')],
      [utf16('a1').swap16(), '<regexp:\\d/>', '22', utf16('a22').swap16()],
      [latin1('\xe4=1\0\xff'), '<regexp:\\d/>', '2', latin1('\xe4=2\0\xff')],
    ])
      await passes(put({ a: before }), `When I replace "${pattern}" with "${text}" in "a"`, holds('a', after));
  });

  it('fail where nothing can be replaced', async () => {
    const replace = (pattern, text = 'x') => `When I replace "${pattern}" with "${text}" in "a"`;
    await fails([put({ a: 'one' }), replace('two')], '"a" does not contain "two", so there is nothing to', 'one');
    await fails([put({ a: 'one' }), replace('<regexp:x*/>')], 'matches only empty text');
    await fails([put({ a: 'one' }), replace('')], 'is empty');
    await fails([put({ a: latin1('\xe4=1') }), replace('1', 'ö')], 'is not UTF-8');
    await fails(replace('a'), '"a" does not exist');
    await fails([put({ 'a/': '' }), replace('a')], 'is a directory');
    await withLimits({ wholeFileBytes: 2 }, () => fails([put({ a: 'one' }), replace('o')], 'for replacing text'));
  });

  it('tell what exists and what is empty', async () => {
    const given = put({ none: '', line: '\n', 'bare/': '', 'full/.hidden/': '' });
    await passes(
      given,
      'Then file "none" should exist',
      'And directory "bare" should exist',
      'And file "none" should be empty',
      'And file "line" should not be empty',
      'And directory "bare" should be empty',
      'And directory "full" should not be empty',
    );
    for (const [step, phrase] of [
      ['file "bare" should exist', 'is a directory'],
      ['directory "none" should exist', 'is a file'],
      ['file "bare" should not exist', 'there is a directory'],
      ['file "line" should be empty', 'has 1 byte'],
      ['directory "full" should be empty', 'holds: .hidden/'],
      ['directory "bare" should not be empty', 'but it is'],
      ['file "full" should not be empty', 'is a directory'],
      ['directory "line" should not be empty', 'is a file'],
      ['file "bare" should be executable', 'is a directory'],
      ...['be empty', 'not be empty', 'be executable', 'not be executable'].map((end) => [
        `file "gone" should ${end}`,
        'does not exist',
      ]),
      ['directory "gone" should be empty', 'does not exist'],
    ])
      await fails([given, 'Given I ignore files matching ".*"', `Then ${step}`], phrase);
  });
});

describe('the short sentences', () => {
  needs('modes').it('pass neither way where only others may run a file', async () => {
    const withMode = (mode) => [files({ a: '' }), `Given file "a" permission is ${mode}`];
    await inTemporary.passes(...withMode('0700'), 'Then file "a" should be executable');
    for (const not of ['', ' not'])
      await inTemporary.fails([...withMode('0645'), `Then file "a" should${not} be executable`], 'is 0645');
  });

  it('take CRLF as an escape, and a negative also a lone CR', async () => {
    const there = 'Given there is a file "a" with content "x\\r\\ny"';
    await inTemporary.passes(there, holds('a', 'x\r\ny'), 'Then there should be a file "a" with content "x\\r\\ny"');
    for (const text of ['\\r\\n', '\\r', 'x\\r\\ny'])
      await inTemporary.fails(
        [there, `Then file "a" should not contain "${text}"`],
        /with \\r (as an escape|and \\n as escapes)/,
      );
    await inTemporary.passes(files({ a: 'x\ny' }), 'Then file "a" should not contain "\\r\\n"');
  });

  it('read a range in a forbidden path as a glob too, and no other brackets', async () => {
    await inTemporary.fails([files({ 'm1.js': '' }), 'Then file "m[0-9].js" should not exist'], 'm1.js', 'as a glob');
    await inTemporary.passes(files({ 'i.js': '' }), 'Then file "[id].js" should not exist');
  });

  it("keep the backslashes of a variable's value", () =>
    scenarios({ options: { variables: { DIR: 'my\\new' } } }).passes(
      'Given there is a file "a" with content "$DIR x"',
      'When I replace "$DIR x" with "$DIR\\t$DIR" in "a"',
      holds('a', 'my\\new\tmy\\new'),
      'Then there should be a file "a" with content "$DIR\\t$DIR"',
    ));

  it('are undone', async () => {
    write({ 'd/a': 'one', b: 'two', c: 'three' });
    const before = picture();
    await passes(
      'Given there is a file "c" with content "3"',
      'When I replace "two" with "2" in "b"',
      'And I delete "d"',
      'Then there should be only these files:\n- b: "2"\n- c: "3"',
    );
    await fails('When I delete "."', 'Refusing to remove');
    expect(picture()).to.deep.equal(before);
  });

  needs('links', 'modes').it('replace through a link, and delete a link but not its target', async () => {
    write({ b: 'two' });
    fs.chmodSync('b', 0o751);
    fs.symlinkSync('b', 'link');
    fs.symlinkSync('nowhere', 'broken');
    const before = picture();
    await passes(
      'When I replace "two" with "2" in "link"',
      'And I delete "link"',
      'And I delete "broken"',
      'Then there should be only these files:\n- b \'perm:"0751"\': "2"',
    );
    expect(picture()).to.deep.equal(before);
  });
});
