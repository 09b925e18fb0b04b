// Whatever was typed and whatever is there: the accepted block passes, is left alone, and fails once that changes.
import { expect } from 'chai';
import fc from 'fast-check';
import { stringify as toToml } from 'smol-toml';
import { stringify as toYaml } from 'yaml';
import { createTree, memoryFs } from '../../../src/index';
import { accepted, asBlock, put, updating } from '../../support/accepting';
import { attempt, inWorkspace } from '../../support/direct';
import { holds } from '../../support/property';
import { isWindows } from '../../support/sandbox';

const AWKWARD = ['a', 'b1', '7', ' ', '\\', '$CWD', '${CWD}', '$NAME', 'HERE', '<regexp:', '\\d+', '/>', '<absent/>'];
const MARKS = ['...', '"', "'", '"""', '#', ': ', '- ', '|', '[', '{', ',', '*', '&', 'é', '\\n', '\\e', 'null', '\t'];
const textOf = (pieces, maxLength = 5, minLength = 0) =>
  fc.array(fc.constantFrom(...pieces), { minLength, maxLength }).map((parts) => parts.join(''));
const text = textOf([...AWKWARD, ...MARKS, '\n', '\n', '\n'], 8);
const anyText = textOf([...AWKWARD, ...MARKS, '\n', '\n', '\r', '\x1b']);
const name = fc.oneof(
  fc.constantFrom('a', 'b', 'c7'),
  textOf(
    [...AWKWARD, ...MARKS, '\n', ` 'perm:"0644"'`].filter(
      (one) => !(isWindows ? /[/\\]|HERE|^: / : /\/|HERE/).test(one),
    ),
    3,
    1,
  ),
);

const inScenario = (use, options = { defaultFilesystem: memoryFs }) =>
  inWorkspace(
    async (workspace) => {
      await attempt(workspace, 'the working directory is temporary');
      await use(workspace, (given) => given.replaceAll('HERE', workspace.cwd));
    },
    { variables: { NAME: 'value' }, ...options },
  );

/** Each state is accepted from the block of the one before. `loosen` puts placeholders in, as a user would. */
async function followStates(workspace, step, start, states, mutate, loosen = (block) => block) {
  let block = start;
  for (const enter of states) {
    await enter();
    block = (await accepted(workspace, step, loosen(block))) ?? loosen(block);
    expect((await attempt(workspace, step, asBlock(block)))?.message, String(block)).to.equal(undefined);
    expect(String(block)).not.to.include(workspace.cwd);
  }
  await mutate();
  expect((await attempt(workspace, step, asBlock(block)))?.name, String(block)).to.equal('FsAssertionError');
}

const loosenSevens = (block) => block.replace(/(?<!\\u00|\\x|\\u002)7(?!f)/, '<regexp:[78]/>');

describe('an accepted block', function () {
  this.timeout(process.env.PROPERTY_RUNS ? 0 : 180_000);
  updating();

  for (const step of [
    'there should be a file "f" with content:',
    'there should be a file "f" with content that fully matches:',
    'the file "f" should contain exactly:',
  ])
    it(`holds for: ${step}`, () =>
      holds(100, fc.array(text, { minLength: 1, maxLength: 3 }), fc.nat(), (texts, at) =>
        inScenario(async (workspace, here) => {
          const write = (content) => () => put(workspace, { f: here(content) });
          const last = texts.at(-1);
          const mutated = `${last.slice(0, at % (last.length + 1))}Z${last.slice(at % (last.length + 1))}`;
          await followStates(workspace, step, '', texts.map(write), write(mutated), loosenSevens);
        }),
      ));

  it('holds for output, with and without its colours', () =>
    holds(6, text, text, fc.boolean(), (first, second, keepsColours) =>
      inScenario(async (workspace, here) => {
        if (keepsColours) await attempt(workspace, 'I keep colour codes');
        const print = (content) => async () => {
          await put(workspace, {
            f: `\x1b[1m${here(content)}`,
            'p.js': 'process.stdout.write(require("fs").readFileSync("f"))',
          });
          await attempt(workspace, 'I run `node p.js`');
        };
        const step = 'the stdout of the last command should contain exactly:';
        await followStates(
          workspace,
          step,
          '',
          [print(first), print(first + second)],
          print(`Z${first}${second}`),
          loosenSevens,
        );
      }, {}),
    ));

  const key = fc.oneof(fc.constantFrom('a', 'b', 'c'), fc.constantFrom('a', 'b'), anyText);
  const { map } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(anyText, fc.nat(3), fc.boolean()),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.array(tie('map'), { maxLength: 2 }),
      tie('map'),
    ),
    map: fc.array(fc.tuple(key, tie('value')), { maxLength: 4 }).map(Object.fromEntries),
  }));
  const WRITERS = {
    JSON: JSON.stringify,
    JSONC: JSON.stringify,
    NDJSON: (data) =>
      Object.values(data)
        .map((one) => JSON.stringify(one))
        .join('\n'),
    YAML: (data) => toYaml(data, { defaultStringType: 'QUOTE_DOUBLE', lineWidth: 0 }),
    TOML: toToml,
  };
  const COMMENTS = { JSONC: '// kept', YAML: '# kept', TOML: '# kept' };
  for (const [format, write] of Object.entries(WRITERS))
    it(`holds for ${format}, and keeps a comment`, () =>
      holds(60, fc.array(map, { minLength: 1, maxLength: 3 }), (documents) =>
        inScenario(async (workspace, here) => {
          const step = `there should be a file "f" with ${format} content:`;
          const enter = (data) => () => put(workspace, { f: write(JSON.parse(here(JSON.stringify(data)))) });
          const comment = COMMENTS[format];
          const loosen = (block) => {
            if (!comment || block === '') return block;
            if (seen++ > 0 && first !== block) expect(block).to.include(comment);
            first ??= block;
            return block.includes(comment) ? block : `${comment}\n${block}`;
          };
          let [seen, first] = [0, undefined];
          await followStates(workspace, step, '', documents.map(enter), enter({ ...documents.at(-1), z: 1 }), loosen);
        }),
      ));

  const { directory } = fc.letrec((tie) => ({
    directory: fc
      .array(fc.tuple(name, fc.oneof({ maxDepth: 2 }, anyText, tie('directory'))), { maxLength: 4 })
      .map(Object.fromEntries),
  }));
  const replaceAll = async (workspace, entries) => {
    await attempt(workspace, 'there is no directory "d"');
    await createTree(workspace.locate('.'), { d: entries });
  };

  const START = [
    '',
    '# top\n- a: 7 # one\n- b/a: |\n    x\n- c<regexp:\\d/> \'perm:"0700"\'',
    '- a: &x\n  - a\n  - b: "7"\n- b: *x',
    '- <regexp:[ab]/>/a: a\n- b/:\n  - ...',
    '[a/b/a, b/]',
  ];
  it('holds for trees', () =>
    holds(200, fc.constantFrom(...START), fc.array(directory, { minLength: 1, maxLength: 3 }), (start, states) =>
      inScenario(async (workspace, here) => {
        const enter = (entries) => () => replaceAll(workspace, JSON.parse(here(JSON.stringify(entries))));
        const mutate = () => put(workspace, { 'd/Z': '' });
        await followStates(workspace, 'there should be only these files in "d":', start, states.map(enter), mutate);
      }),
    ));

  it('holds for changes', () =>
    holds(60, directory, fc.array(directory, { minLength: 1, maxLength: 3 }), (before, states) =>
      inScenario(async (workspace) => {
        await replaceAll(workspace, before);
        await attempt(workspace, 'I remember the files in "d"');
        const enter = (entries) => () => replaceAll(workspace, { ...entries, new7: '' });
        const loosen = (rows) => rows.map(([change, path]) => [change, path.replace('new7', 'new<regexp:\\d/>')]);
        const mutate = () => put(workspace, { 'd/Z': '' });
        await followStates(
          workspace,
          'only these files should have changed:',
          [['', '']],
          states.map(enter),
          mutate,
          loosen,
        );
      }),
    ));
});
