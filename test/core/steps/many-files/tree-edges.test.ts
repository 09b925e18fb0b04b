import { expect } from 'chai';
import { attempt, expectVerdicts, forbid, inWorkspace } from '../../../support/direct';
import { write } from '../../../support/sandbox';

const has = (tree) => `there should be these files:\n${tree}`;
const only = (tree) => `there should be only these files:\n${tree}`;

/** The path is listed, and gone by the time it is looked at. */
const vanishing = (path) => (workspace) => {
  const { stat } = workspace.fs();
  workspace.fs().stat = async (at) => (at === path ? undefined : stat(at));
};

describe('verdicts on trees', () => {
  it('read no more than the tree asks about', () =>
    expectVerdicts([
      [{ a: 'x', d: { b: '' } }, forbid('/a', '/d'), only('- a\n- d:\n  - ...'), has('- <regexp:a/>'), 'passes'],
      [
        { a: 'x' },
        (workspace) =>
          Object.assign(workspace.fs(), {
            stat: (
              (stat) => async (path) =>
                ((found) => found && { ...found, mode: undefined })(await stat(path))
            )(workspace.fs().stat),
          }),
        only('- a: x'),
        'passes',
      ],
      [{ a: '' }, vanishing('/a'), only('- a: x'), "ENOENT: no such file or directory, stat '/a'"],
      [
        { a: { f: '' }, b: { f: '' } },
        vanishing('/a/f'),
        'directory "a" should be the same as "b"',
        "ENOENT: no such file or directory, stat '/a/f'",
      ],
    ]));

  it('serve each expected entry that a name fits', () =>
    expectVerdicts([
      [{ a: '', b: '' }, has('- <regexp:./>\n- <regexp:[ab]/> \'perm:"0644"\''), 'passes'],
      [{ a: '' }, 'there is a symlink "l" to "a"', has('- <regexp:./>\n- <regexp:[al]/> \'link:"a"\''), 'passes'],
      [
        { a: { p: '', x: '' }, b: { p: '', x: '' } },
        only('- <regexp:./>:\n  - p\n  - ...\n- <regexp:./>/p'),
        /x {3}unexpected/,
      ],
      [{ a: { p: '' }, b: { q: '' } }, has('- <regexp:./>/q\n- <regexp:[ab]/>/p'), 'passes'],
      [
        { d: {}, f: '' },
        'I ignore these files:\nd/\nf/',
        has('- f'),
        has('- d/'),
        /- d\/ {3}missing \(the ignore rules/,
      ],
      [{ a: { x: '' }, b: 'other' }, has('- <regexp:./>: text'), /~ b /],
      [{ f: 'a\nb' }, has('- f: "a\\n<regexp:c/>"'), /line 2 of the pattern/],
      [{ f: 'ab' }, has('- f: <regexp:a/>'), /The pattern ends at line 1/],
      [{ a: '' }, has('- <regexp:z/>'), /missing\n/],
    ]));

  it('offer a tree to paste that checks as much as the old one', () =>
    expectVerdicts([
      [{}, has('- a'), 'The working directory does not contain the expected tree (1 difference)\n\n- a   missing'],
      [
        { d: {} },
        'there should be only these files in "d":\n- a',
        '"d" is not the expected tree (1 difference)\n\n- a   missing\n\nTo accept what is there, use:\n  []',
      ],
      [{ d: { f: 'y' } }, has('- d/f: x'), /use:\n {2}- d\/f: y$/],
      [{ a: '', b: '' }, only('- a\n- z\n- ...'), /use:\n {2}- a\n {2}- \.\.\.$/],
      [{ a: '', b: '' }, only('- a\n- <regexp:z/>\n- ...'), /use:\n {2}- a\n {2}- \.\.\.$/],
      [{ f: 'y'.repeat(500) }, has('- f: x'), /- f: y{500}$/],
      [{ d: {} }, forbid('/d'), only('- a'), /unexpected$/],
    ]));

  it('word a comparison as a tree, unless it is of one file', () =>
    expectVerdicts([
      [
        { a: 'x', b: 'y' },
        'file "a" should be the same as "b"',
        '"a" (+) is not the same as "b" (-) (1 difference)\n\n@@ line 1\n- y\n+ x',
      ],
      [
        { a: { f: 'x', g: '', h: '' }, b: { f: 'y', g: '', h: '' } },
        'file "a" should be the same as "b"',
        /~ f {3}content differs[^]*\(2 entries match\)/,
      ],
    ]));

  it('never take a path in memory for one on the disk', () => {
    write({ same: 'x' });
    const path = `${process.cwd()}/same`.replaceAll('\\', '/');
    return inWorkspace(async (workspace) => {
      await attempt(workspace, `there is a file "${path}" in "mem" fs with content:`, 'y');
      await attempt(workspace, 'there should be a file "same"');
      for (const step of [
        `file "${path}" in "mem" fs should be the same as "same"`,
        `file "same" should be the same as "${path}" in "mem" fs`,
      ]) {
        expect((await attempt(workspace, step))?.message).to.include('is not the same');
      }
      expect(
        (await attempt(workspace, `there should be a file "${path}" in "mem" fs with content:`, 'x'))?.message,
      ).to.include('+ y');
    });
  });
});
