import { expect } from 'chai';
import { assertGlobCount } from '../../../../src/index';
import { expectVerdicts, forbid } from '../../../support/direct';

const counts = (number, glob) => `there should be ${number} files matching "${glob}"`;

describe('verdicts on globs', () => {
  const tree = { a: { x: { 'f.js': '' }, y: { 'g.js': '' } }, b: { 'h.js': '' }, '!c': { '!i': '' }, 'j!': '' };

  it('enter only the directories that can hold a match', () =>
    expectVerdicts([
      [
        tree,
        forbid('/b', '/a/y'),
        counts(1, '[a]/x/*'),
        counts(1, '{a,z}/x/*'),
        counts(1, '@(a)/x/*'),
        counts(1, '!(b|!c)/x/*'),
        counts(1, '*'),
        'passes',
      ],
      [tree, forbid('/a/x'), counts('no', 'a/*'), counts(2, '*/*'), 'passes'],
      [tree, counts(2, '@(a/x|b)/*.js'), counts(2, '{a/x,b}/*.js'), counts(4, '!b/*'), counts(4, '!b/h.js'), 'passes'],
      [
        tree,
        counts(1, '*/!i'),
        counts(1, './!c/*'),
        counts(1, '?c//*'),
        counts(1, 'j!'),
        counts(1, '/b/*'),
        counts(1, '/j*'),
        'passes',
      ],
      [
        { d: { '!e': { f: '' }, g: '' }, 'a!b': { c: '' } },
        counts(1, '*/!e/f'),
        counts(1, 'd/!e*/f'),
        counts(1, 'a!b/*'),
        counts(1, '?!b/*'),
        'passes',
      ],
    ]));

  it('take escapes that are meant', () =>
    expectVerdicts([
      [{ 'a*': '', a: '', 'b*': '' }, counts(1, 'a\\*'), counts(1, 'b\\*'), 'passes'],
      [{ '(a)': '', 'x(a|b)': '', xa: '' }, counts(1, 'x(a|b)'), counts(1, '*\\(a\\)'), 'passes'],
      [{}, counts('no', ' '), 'The glob is empty.'],
      [{}, counts('no', 'a\\*/x'), /no directory to start from/],
      [{}, counts('no', 'a!b/*'), /no directory to start from/],
      [{}, counts('no', '.'), /can match no file/],
      [{ a: {} }, counts('no', '*/'), /can match no file/],
      [{ '[user-id]': '' }, counts(1, '[user-id]'), counts('no', '[z-a]'), 'passes'],
      [{}, counts('no', '@(a'), /is not a glob/],
    ]));

  it('list the other names only where too few match', () =>
    expectVerdicts([
      [{}, `${counts(1, '*')} in "mem" fs`, '0 files match "*" in "mem" fs, expected 1'],
      [{ a: '', b: '' }, counts('no', 'a'), '1 file matches "a", expected none\n\n  a'],
      [{ d: {} }, counts(1, '*'), '0 files match "*", expected 1\n\nNot matching: d/'],
      [
        { a: '', b: '' },
        (workspace) =>
          assertGlobCount(workspace, '*', 1).then(expect.fail, ({ message }) =>
            expect(message).to.include('expected 1'),
          ),
        'passes',
      ],
    ]));
});
