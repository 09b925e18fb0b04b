import { buffer } from 'node:stream/consumers';
import fs from 'node:fs';
import { expect } from 'chai';
import { pack } from 'tar-stream';
import { inTemporary, onDiskAndInMemory, put } from '../../support/run';

onDiskAndInMemory('"I touch"', ({ passes, fails }) => {
  it('keeps the content, creates a missing file, and is later than all before and earlier than all after', () =>
    passes(
      put({ a: 'kept', b: '' }),
      'And I touch "a"',
      'And I touch "new/c"',
      put({ d: '' }),
      'Then file "a" should be newer than "b"',
      'And file "new/c" should be newer than "a"',
      'And file "d" should be newer than "new/c"',
      'And there should be a file "a" with content "kept"',
    ));

  it('is named where two times are equal', () =>
    fails(
      [
        put({ a: '', b: '' }),
        ...['a', 'b'].map((name) => `And file "${name}" was modified at "2020-01-01"`),
        'Then file "a" should be newer than "b"',
      ],
      'their times are equal',
      '"I touch"',
    ));
});

onDiskAndInMemory('the size of the files that match a glob', ({ passes, fails }) => {
  const given = put({ 'dist/a.js': '12345', 'dist/x/b.js': '123', 'dist/a.map': '1'.repeat(99) });

  it('is their sum', async () => {
    await passes(given, 'Then files matching "dist/**/*.js" size should be 8 B');
    await fails(
      [given, 'Then files matching "dist/**/*.js" size should be at most 7 B'],
      '(1 byte over)',
      '5 bytes  dist/a.js',
    );
    await fails([given, 'Then files matching "dist/*.css" size should be at most 7 B'], 'nothing to weigh', 'a.js');
  });

  it('is what a glob in a path leads to', () =>
    fails([given, 'Then file "dist/*.js" size should be at most 1 kB'], 'files matching "dist/*.js" size should be'));
});

describe('a failure', () => {
  const { passes, fails } = inTemporary;

  it('about changes speaks of what was there', async () => {
    const steps = [put({ a: 'x', b: 'x\n' }), 'And I remember the files', put({ a: 'x\n', b: 'x\r\n' })];
    const { message } = await fails(
      [...steps, 'Then no files should have changed'],
      'gained a final newline',
      'before: LF',
    );
    expect(message).not.to.include('expected');
  });

  it('in a tree says that a tag has no space', () =>
    fails(`Given there are these files:\n- a 'perm: "0600"'`, 'a tag has no space after its ":"'));

  it("about a mode is not blamed on an archive's implied directory, where a file matches", async () => {
    const archive = async () => {
      const tar = pack();
      for (const name of ['a/implied', 'b', 'c/implied']) tar.entry({ name, mode: 0o644 }, '');
      tar.finalize();
      fs.writeFileSync('t.tar', await buffer(tar));
    };
    const has = (mode) => [
      archive,
      'And I open the archive "t.tar" as "t" fs',
      `Then there should be these files in "t" fs:\n- <regexp:.*/> 'perm:"${mode}"'`,
    ];
    await passes(...has('0644'));
    await fails(has('0600'), 'permission is 0644, expected 0600');
  });
});
