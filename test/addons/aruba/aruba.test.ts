import fs from 'node:fs';
import { expect } from 'chai';
import { needs } from '../../support/capabilities';
import { files, scenarios } from '../../support/run';
import { write } from '../../support/sandbox';

describe("Aruba's sentences", () => {
  const { passes, fails } = scenarios({ options: { aruba: true } });
  const only = (tree) => `Then there should be only these files:\n${tree}`;

  it('start in a temporary directory that is also home', async () => {
    await passes(
      only(''),
      'Given a directory named "d"',
      'And I cd to "d"',
      'And a file named "~/rc" with "set"',
      "When I run `node -p \"fs.readFileSync(os.homedir() + '/rc', 'utf8')\"`",
      'Then the output should contain exactly "set"',
      'And the file "../rc" should exist',
    );
    expect(fs.readdirSync('.')).to.deep.equal([]);
  });

  it('create and change files', () =>
    passes(
      'Given a file named "a" with "1\\t\\"2\\"\\n"',
      'And an executable named "x" with:\nx',
      'And an empty directory named "d"',
      'And a 3 byte file named "z"',
      'When I append the following lines to "a":\n3',
      'And I append the following lines to "a":\n4',
      'And I append to "a" with "5"',
      'And I copy a file named "x" to "d"',
      'And I move the file from "z" to "y"',
      'And I remove a file "gone" with full force',
      only('- a: "1\\t\\"2\\"\\n3\\n45"\n- x: x\n- d:\n  - x\n- y: "\\0\\0\\0"'),
    ));

  it('copy a fixture and enter it', async () => {
    write({ 'spec/fixtures/blog/post': 'x' });
    await passes(
      'Given I use a fixture named "blog"',
      only('- post: x'),
      'And a directory named "../blog" should exist',
    );
    await fails('Given I use a fixture named "shop"', 'no fixture "shop" in fixtures/');
  });

  it('need what they change to exist', async () => {
    for (const step of [
      'I overwrite "a" with:\nx',
      'I remove the file "a"',
      'I append the following lines to "a":\nx',
      'I cd to "a"',
    ])
      await fails(`When ${step}`, '"a" does not exist');
    await fails('Then the file "a" does not exist', 'Then the file "a" should not exist');
  });

  const there = files({ a: 'one <regexp:./>\ntwo\n', same: 'one <regexp:./>\ntwo\n', b: 'x\n\n', 'd/.e': '' });

  it('pass as in Aruba', () =>
    passes(
      there,
      ...[
        'the file "a" should contain exactly:\none <regexp:./>\ntwo',
        'the file "a" should contain exactly:\none <regexp:./>\ntwo\n',
        'the file "b" should not contain exactly:\ny',
        'the file "a" should contain "/>\\ntwo"',
        'the file "b" should not contain "<regexp:y/>"',
        'the file "a" should match /^one.+^two\\z/',
        'the file "a" should match %r<\\Aone\\ <\\w{,6}\\:[.\\h]/>$>',
        'the file "a" should not match /\\Atwo/',
        'the file "a" should be equal to file "same"',
        'the file "a" should not be equal to file "b"',
        'the file "d" should not exist',
        'the directory "a" should not exist anymore',
        'the following directories should not exist:\n| x |\n| a |',
        'a file matching %r<^d/\\.e$> should exist',
        'a file matching %r</same$> should exist',
        'a file matching %r<cucumber-fs> should not exist',
        'a 2 byte file named "b" should not exist',
        'a 0 byte file named "gone" should not exist',
      ].map((step) => `Then ${step}`),
    ));

  it('fail in the negative, and for a missing file', async () => {
    const wrong = {
      'the file "a" should not exist': 'there is a file',
      'a directory "d" should not exist': 'there is a directory',
      'a directory "a" should exist': 'not a directory',
      'a file "d" should exist': 'not a regular file',
      'the following files should not exist:\n| a |\n| x |\n| b |': '2 of 3 paths failed',
      'the following directories should exist:\n| a |': 'not a directory',
      'a file matching %r<\\.e> should not exist': '"d/.e" does',
      'a 3 byte file named "b" should not exist': 'is a file of 3 bytes',
      'a 0 byte file named "d" should exist': 'not a regular file',
      'the file "a" should not contain "two"': 'line 2: two',
      'the file "a" should contain "three"': 'does not contain "three"',
      'the file "b" should not contain exactly:\nx\n\n': 'should not contain exactly',
      'the file "b" should not contain exactly:\nx': 'should not contain exactly',
      'the file "b" should contain exactly:\ny': '+ x',
      'the file "a" should not match /^two$/': 'should not match',
      'the file "a" should not be equal to file "same"': 'should not be equal',
      'the file "gone" should not contain "x"': 'does not exist',
      'the file "gone" should not contain exactly:\nx': 'does not exist',
      'the file "gone" should not match /x/': 'does not exist',
      'the file "a" should not be equal to file "gone"': 'does not exist',
      'the file "gone" should not have permissions "0600"': 'does not exist',
    };
    for (const [step, phrase] of Object.entries(wrong)) await fails([there, `Then ${step}`], phrase);
    await fails(
      [files({ u: Buffer.from('\ufeffkey', 'utf16le') }), 'Then the file "u" should not match /^key/'],
      'should not match',
    );
  });

  needs('modes').it('set permissions, and compare them both ways', async () => {
    await passes(
      'Given an executable named "x" with:\nx',
      'And the empty file "e" with mode "0600"',
      'And an empty directory named "d" with mode "0700"',
      'When I copy a file named "x" to "d"',
      only('- x \'perm:"0755"\': x\n- e \'perm:"0600"\': ""\n- d \'perm:"0700"\':\n  - x'),
    );
    await passes('Given an empty file "a"', 'Then the file "a" should not have permissions "0600"');
    await fails(
      ['Given an empty file "a"', 'Then the file "a" should not have permissions "0644"'],
      'expected any other',
    );
  });
});
