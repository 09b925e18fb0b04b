import { expect } from 'chai';
import fc from 'fast-check';
import { FsAssertionError, FsUsageError } from '../../../src/index';
import { attempt, inMemory, printed } from '../../support/direct';
import { holds } from '../../support/property';
import { isWindows } from '../../support/sandbox';

describe('properties of trees and parsers', () => {
  const PIECES = [
    ...'ab1 .:#-\'"\\[]{}*&!|>?@%`,~\t\n\r\x7f\u00a0\ufeff“”…😀é',
    '...',
    ': ',
    ' #',
    '"""',
    '\\"',
    '$CWD',
    '${CWD}',
    '<regexp:',
    '>',
    'null',
    '---',
    ' \'perm:"0700"\'',
    'link:"',
    '\udce9',
    '\ue0000\ue001',
  ];
  const odd = (more = []) =>
    fc.array(fc.constantFrom(...PIECES, ...more), { minLength: 1, maxLength: 5 }).map((pieces) => pieces.join(''));
  const oddName = odd().filter((name) => !['.', '..'].includes(name) && !(isWindows && /\\|^.:/.test(name)));
  const { tree: oddTree } = fc.letrec((tie) => ({
    tree: fc.array(
      fc.tuple(oddName, fc.oneof({ maxDepth: 2 }, odd(['/>', '\n\n']), fc.record({ link: odd(['/>']) }), tie('tree'))),
      { maxLength: 4 },
    ),
  }));

  async function plant(filesystem, directory, tree) {
    for (const [name, value] of new Map(tree)) {
      const at = `${directory}/${name}`;
      if (typeof value === 'string') await filesystem.write(at, Buffer.from(value));
      else if (value.link) await filesystem.makeLink(at, value.link);
      else await filesystem.makeDirectory(at).then(() => plant(filesystem, at, value));
    }
  }

  it('a printed tree asserts what is there and creates its like, for any names; and no longer after a change', () =>
    holds(500, oddTree, fc.boolean(), (tree, permission) =>
      inMemory(async (workspace) => {
        await plant(workspace.fs(), '', tree);
        const text = await printed(workspace, permission);
        expect(await attempt(workspace, 'there should be only these files:', text), text).to.equal(undefined);
        expect(await attempt(workspace, 'there are these files in "mem" fs:', text), text).to.equal(undefined);
        expect(await attempt(workspace, 'there should be only these files in "mem" fs:', text), text).to.equal(
          undefined,
        );
        expect(await attempt(workspace, 'directory "/" should be the same as "/" in "mem" fs'), text).to.equal(
          undefined,
        );
        await workspace
          .fs()
          .write(
            tree.length > 0 && typeof new Map(tree).get(tree[0][0]) === 'string' ? `/${tree[0][0]}` : '/extra',
            Buffer.from('!'),
            { append: true },
          );
        expect(await attempt(workspace, 'there should be only these files:', text), text).to.be.instanceOf(
          FsAssertionError,
        );
      }),
    ));

  it('patterned names hold exactly where some pairing does', () => {
    const NAMES = ['a', 'b', 'c', 'd', 'e'];
    const wish = fc.record({
      names: fc.subarray(NAMES, { minLength: 1 }),
      content: fc.constantFrom(undefined, 'x', 'y'),
    });
    const canPair = ([first, ...rest], there) =>
      !first ||
      there.some(
        ([name, content]) =>
          first.names.includes(name) &&
          (first.content ?? content) === content &&
          canPair(
            rest,
            there.filter(([other]) => other !== name),
          ),
      );
    return holds(
      300,
      fc.array(fc.constantFrom('x', 'y'), { maxLength: 5 }),
      fc.array(wish, { minLength: 1, maxLength: 5 }),
      fc.boolean(),
      (contents, wishes, exact) =>
        inMemory(async (workspace) => {
          const there = contents.map((content, i) => [NAMES[i], content]);
          await plant(workspace.fs(), '', there);
          const text = wishes
            .map(({ names, content }) => `- <regexp:[${names.join('')}]/>${content ? `: ${content}` : ''}`)
            .join('\n');
          const error = await attempt(workspace, `there should be ${exact ? 'only ' : ''}these files:`, text);
          expect(error === undefined).to.equal(canPair(wishes, there) && (!exact || wishes.length === there.length));
          expect(error?.message ?? '').not.to.include('(0 differences)');
        }),
    );
  });

  const SYNTAX = [
    '- ',
    '\n- ',
    '\n  - ',
    ':\n',
    '/',
    '/>',
    '&x ',
    '*x',
    '\'mode:"Dir|',
    '(',
    ')',
    '(?=',
    '(?i:',
    '\\1',
    '\\p{',
    '{2,1}',
    '{999}',
    '+',
    '? ',
    '\\u',
    '!!',
    '%YAML',
    '<<: ',
    '\0',
  ];
  const garbage = fc.oneof(
    fc.array(fc.constantFrom(...PIECES, ...SYNTAX), { maxLength: 14 }).map((pieces) => pieces.join('')),
    fc.string({ unit: 'binary' }),
  );
  const PARSERS = {
    tree: (text) => ['there should be these files:', `- ${text}`],
    'tree to create': (text) => ['there are these files:', text],
    tag: (text) => ['there should be these files:', `- f 'perm:"0644" ${text}'`],
    pattern: (text) => ['file "f" should contain:', `a<regexp:${text}/>`],
    JSON: (text) => ['there should be a file "f" with JSON content:', text],
    YAML: (text) => ['there should be a file "f" with YAML content:', text],
  };
  for (const [name, stepOf] of Object.entries(PARSERS)) {
    it(`any ${name} gives a result or an error of our own`, () =>
      inMemory(async (workspace) => {
        await workspace.fs().write('/f', Buffer.from('{}'));
        await holds(1500, garbage, async (text) => {
          const error = await attempt(workspace, ...stepOf(text));
          expect(
            error === undefined || error instanceof FsUsageError || error instanceof FsAssertionError,
            error?.stack,
          ).to.equal(true);
          expect(error?.message ?? '').not.to.match(/(?!\n)\p{Cc}/u);
        });
      }));
  }
});
