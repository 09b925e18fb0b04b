// What the block that a failed check offers keeps, and what it refuses.
import { expect } from 'chai';
import { createTree, memoryFs } from '../../../src/index';
import { accepted, asBlock, updating } from '../../support/accepting';
import { needs } from '../../support/capabilities';
import { TERMINAL } from '../../support/commands';
import { attempt, inWorkspace } from '../../support/direct';

const CONTENT = 'there should be a file "f" with content:';
const TREE = 'there should be only these files:';
const CHANGES = 'only these files should have changed:';
const data = (format) => `there should be a file "f" with ${format} content:`;

/** The files may be a function of the working directory. The last step is the check. */
function offer(files, steps, block, options = { defaultFilesystem: memoryFs }) {
  return inWorkspace(
    async (workspace) => {
      const [step, ...before] = [steps].flat().reverse();
      await attempt(workspace, 'the working directory is temporary');
      if (step === CHANGES) await attempt(workspace, 'I remember the files');
      await createTree(workspace.locate('.'), typeof files === 'function' ? files(workspace.cwd) : files);
      for (const one of before.reverse()) expect(await attempt(workspace, one)).to.equal(undefined);
      const offered = await accepted(workspace, step, block).catch((error) => error);
      if (offered instanceof Error) return `${offered.name}: ${offered.message}`;
      expect((await attempt(workspace, step, asBlock(offered)))?.message, String(offered)).to.equal(undefined);
      return offered;
    },
    { variables: { NAME: 'demo' }, ...options },
  );
}

function offers(rows) {
  for (const [title, files, steps, block, expected, options] of rows)
    needs(...(String(steps).includes('in a terminal') ? [TERMINAL] : [])).it(title, async () => {
      const offered = await offer(files, steps, block, options);
      if (expected instanceof RegExp) expect(offered).to.match(expected);
      else expect(offered).to.deep.equal(expected);
    });
}

const N = '<regexp:\\d+/>';

describe('accepting never checks less than before', () => {
  const HASHED = '- main.<regexp:[0-9a-f]+/>.js';
  offers([
    ['for a placeholder that fits a piece of a name', { 'main.undefined.js': '' }, TREE, HASHED, '- main.undefined.js'],
    ['for one that fits a piece of a number', { f: 'it took 1.5s' }, CONTENT, `it took ${N}ms`, 'it took 1.5s'],
    ['for a variable that fits a piece of a word', { f: 'name: demos' }, CONTENT, 'name: $NAME', 'name: demos'],
    [
      'for an item that follows one with a placeholder',
      { f: '[{"file": "b", "size": "25 B"}]' },
      data('JSON'),
      `[{"file": "a", "size": "${N} B"}, {"file": "b", "size": "24 B"}]`,
      '[{"file": "b", "size": "25 B"}]',
    ],
    [
      'for a file that is renamed',
      { a: 'other', b: 'took 3' },
      TREE,
      `- z: took ${N} # why`,
      `- a\n- b: took ${N} # why`,
    ],
    ['for a directory that is renamed', { e: { x: 'kept' } }, TREE, '- d:\n  - x: kept', '- e:\n  - x: kept'],
  ]);
});

describe('accepting text', () => {
  offers([
    [
      'keeps lines that hold',
      { f: 'new\ntook 35ms\ndemo\nb\n' },
      CONTENT,
      `took ${N}ms\n$NAME\na\n`,
      `new\ntook ${N}ms\n$NAME\nb\n`,
    ],
    [
      'keeps the holes of a changed line',
      { f: 'demo took 35ms for 4 files' },
      CONTENT,
      `$NAME took ${N}ms for 3 files`,
      `$NAME took ${N}ms for 4 files`,
    ],
    ['keeps a placeholder beside the change', { f: 'took 35 s' }, CONTENT, `took ${N}ms`, `took ${N} s`],
    [
      'keeps one placeholder where another fails',
      { f: 'pid none at 12' },
      CONTENT,
      `pid ${N} at ${N}`,
      `pid none at ${N}`,
    ],
    [
      'moves no placeholder to another number',
      { f: 'took long for 3 files' },
      CONTENT,
      `took ${N}ms for 3 files`,
      'took long for 3 files',
    ],
    ['moves no placeholder to another line', { f: 'errors: 0' }, CONTENT, `pid: ${N}`, 'errors: 0'],
    ['lets no placeholder swallow the change', { f: 'took 35s' }, CONTENT, 'took <regexp:.*/>ms', 'took 35s'],
    [
      'keeps a placeholder of several lines',
      { f: 'top\nx\ny\nz\ntotal 4' },
      CONTENT,
      'top\n<regexp:(?s).*/>\ntotal 3',
      'top\n<regexp:(?s).*/>\ntotal 4',
    ],
    ['keeps a line that has moved', { f: 'a\nb\ntook 35ms' }, CONTENT, `took ${N}ms\na\nb`, `a\nb\ntook ${N}ms`],
    [
      'hides what would be syntax',
      { f: '$CWD $NAME $X <regexp:.*/> \n' },
      CONTENT,
      '',
      '\\$CWD \\$NAME $X <regexp:</>regexp:.*/> \n',
    ],
    [
      'writes the temporary path as $CWD',
      (cwd) => ({ f: `${cwd}/a ${cwd}x \\${cwd}` }),
      CONTENT,
      '',
      '$CWD/a ${CWD}x <regexp:\\\\/>$CWD',
      {},
    ],
    [
      'refuses another temporary path',
      (cwd) => ({ 'd/f': cwd }),
      ['I change working directory to "d"', CONTENT],
      '',
      /^FsUsageError: .*other than \$CWD/,
      {},
    ],
    [
      'refuses CRLF',
      { f: 'a\r\nb' },
      CONTENT,
      '',
      /^FsUsageError: "f" cannot .* line 1 ends in CR.*I ignore line endings/,
    ],
    ['folds CRLF where that is asked for', { f: 'a\r\nb' }, ['I ignore line endings', CONTENT], '', 'a\nb'],
    [
      'refuses a control character',
      { f: 'a\n\x07' },
      CONTENT,
      '',
      /line 2 has the control character "\\x07".*snapshot/,
    ],
    ['refuses binary content', { f: Buffer.from([0xff]) }, CONTENT, '', /^FsUsageError: .*binary/],
    ['refuses a large file', { f: 'x'.repeat(2 ** 20 + 1) }, CONTENT, '', /larger than 1 MiB/],
    [
      'drops one final newline of output',
      {},
      ['I run `node -p "\'a\\n\'"`'.replace('\\n', '\\\\n'), 'it should pass with exactly:'],
      '',
      'a\n\n',
      {},
    ],
    [
      'takes the screen',
      {},
      ['I run `node -p "40 + 2 + \' of 7\'"` in a terminal', 'the screen should be:'],
      `${N} of 6  `,
      `${N} of 7`,
      {},
    ],
  ]);

  it('is not offered by a check that is not exact, or of a missing file', () =>
    inWorkspace(async (workspace) => {
      await attempt(workspace, 'the working directory is temporary');
      await createTree(workspace.locate('.'), { f: '{"a": 1}' });
      await attempt(workspace, 'I run `node -p 1`');
      for (const [step, block] of [
        ['file "f" should contain:', 'x'],
        ['file "f" should not contain:', 'a'],
        ['the file "f" should not contain exactly:', '{"a": 1}'],
        ['there should be a file "f" with JSON containing:', '{"a": 2}'],
        ['there should be a file "g" with content:', ''],
        ['there should be these files:', '- g'],
        ['the output should contain:', '2'],
        ['the output should not contain exactly:', '1'],
        ['the output should contain exactly "2"'],
        ['the output should be JSON containing:', '2'],
      ])
        expect(await attempt(workspace, step, block), step).to.include({ name: 'FsAssertionError', accept: undefined });
    }));
});

describe('accepting a tree', () => {
  const HASHED = '- main.<regexp:[0-9a-f]{8}/>.js   # hashed';
  offers([
    [
      'starts with names alone',
      { '...': 'x', 'd/[id]': '', $CWD: '', e: {} },
      TREE,
      '',
      '- "\\\\$CWD"\n- "..."\n- d:\n    - "[id]"\n- e:',
    ],
    [
      'keeps what holds',
      { 'main.3f2b8c1e.js': '', 'new.css': '', z: 'v1' },
      TREE,
      `# top\n- z: 'v${N}'\n\n${HASHED}\n- old.css`,
      `# top\n- z: 'v${N}'\n\n${HASHED}\n- new.css`,
    ],
    [
      'keeps order and indentation',
      { a: '', 'd/a': '', 'd/b/c': '', 'd/c': '' },
      TREE,
      '- d: # dir\n  - a\n  - c\n',
      '- a\n- d: # dir\n  - a\n  - b:\n    - c\n  - c\n',
    ],
    [
      'gives failed content its style',
      { a: "it's", b: 'at 5\nnew\n', c: 'x\ny' },
      TREE,
      `- a: 'x' # a\n- b: | # b\n   at ${N}\n   old\n- c: x`,
      `- a: 'it''s' # a\n- b: | # b\n   at ${N}\n   new\n- c: |-\n    x\n    y`,
    ],
    [
      'changes only the tag that failed',
      `- a\n- l 'link:"v2/7"'`,
      TREE,
      `- a   'perm:"0755" type:""'\n- l 'link:"v1/${N}"'`,
      `- a   'perm:"0644" type:""'\n- l 'link:"v2/${N}"'`,
    ],
    [
      'follows a change of kind',
      { 'a/x': '', b: '' },
      TREE,
      '- a: text # one\n- b/: # two\n    - x',
      '- a: # one\n    - x\n- b # two',
    ],
    [
      'adds beside a path, and below an empty directory',
      { 'a/b/c': '', 'a/b/d': '', 'e/f': '' },
      TREE,
      '- a/b/c\n- e/',
      '- a/b/c\n- a/b/d\n- e/:\n    - f',
    ],
    [
      'adds below a path with a placeholder',
      { 'v1/a': '', 'v1/b': '' },
      TREE,
      `- v${N}/a`,
      `- v${N}/:\n    - a\n    - b`,
    ],
    ['adds nothing beside "..."', { a: '', b: '' }, TREE, '- a\n- gone\n- ...', '- a\n- ...'],
    ['never leaves "..." alone', { a: '' }, TREE, '- gone\n- ...', '- a\n- ...'],
    [
      'keeps the placeholder of a renamed file',
      { 'main.3f2b8c1e.mjs': '' },
      TREE,
      HASHED,
      HASHED.replace('.js', '.mjs'),
    ],
    ['leaves ignored files out', { a: '', 'x.log': '' }, ['I ignore files matching "*.log"', TREE], '', '- a'],
    [
      'keeps an alias that holds',
      { 'a/x': '', 'b/x': '', c: '' },
      TREE,
      '- a: &s [x]\n- b: *s',
      '- a: &s [x]\n- b: *s\n- c',
    ],
    ['refuses binary content', { a: '\0' }, TREE, '- a: x', /^FsUsageError: The content of "a" cannot .*binary/],
  ]);
});

describe('accepting data', () => {
  const ID = `"${N}"`;
  offers([
    [
      'keeps the layout of JSON',
      { f: '{"n":1.0,"id":"12","new":{"a":[1]},"list":[1,3,4]}' },
      data('JSON'),
      `{\n    "id": ${ID},\n    "old": 1,\n    "list": [1, 2, 3],\n    "n": 1,\n    "no": "<absent/>"\n}`,
      `{\n    "id": ${ID},\n    "new": {\n        "a": [\n            1\n        ]\n    },\n    "list": [1, 3, 4],\n    "n": 1,\n    "no": "<absent/>"\n}`,
    ],
    [
      'keeps one line',
      { f: '{"a":2,"b":12345678901234567890}' },
      data('JSON'),
      '{ "a": 1 }',
      '{ "a": 2, "b": 12345678901234567890 }',
    ],
    [
      'replaces an absent key that is there',
      { f: '{"a":"<absent/>"}' },
      data('JSON'),
      '{"a": "<absent/>"}',
      '{"a": "<regexp:</>absent/>"}',
    ],
    [
      'keeps comments of JSONC',
      { f: '{"a":1,"c":4,"d":5}' },
      data('JSONC'),
      '{ // top\n  "a": 1, // a, b\n  "b": 2,\n  /* c */\n  "c": 3 // c\n}',
      '{ // top\n  "a": 1, // a, b\n  /* c */\n  "c": 4, // c\n  "d": 5\n}',
    ],
    [
      'keeps lines of NDJSON',
      { f: '{"a":0}\n{"id":"1","a":2}\n' },
      data('NDJSON'),
      `{"id":${ID},"a":1}`,
      `{"a": 0}\n{"id":${ID},"a":2}`,
    ],
    [
      'keeps the layout of YAML',
      { f: 'id: "5"\nv: "2"\nl: [{a: 1, b: 2}, c]\nf: [1, 2]\ne: {k: !Ref x}\nt: "a\\nc\\n"' },
      data('YAML'),
      `# top\nid: ${ID}  # id\n\nv: '1' # v\nold: 1\nl:\n- a: 1 # a\nf: [1]\ne:\nt: |\n  a\n  b\n# end`,
      `# top\nid: ${ID}  # id\n\nv: '2' # v\nl:\n- a: 1 # a\n  b: 2\n- c\nf: [1, 2]\ne:\n  k: !Ref x\nt: |\n  a\n  c\n# end`,
    ],
    [
      'keeps anchors and documents',
      { f: 'a: {x: 1}\nb: {x: 1, y: 3}\n---\nc: 2' },
      data('YAML'),
      'a: &a\n  x: 1\nb:\n  <<: *a\n  y: 2\n---\nc: 1',
      'a: &a\n  x: 1\nb:\n  <<: *a\n  y: 3\n---\nc: 2',
    ],
    [
      'keeps the layout of TOML',
      {
        f: 'top = 1\n[p]\nid = "7"\nv = "2"\nn = [1, 2]\nd.x = 1\nd.y = 2\n[[b]]\nk = 1\n[[b]]\nk = 2\n[q]\nz = 1979-05-27',
      },
      data('TOML'),
      `[p] # p\nid = ${ID}\nv   = '1' # v\nold = 1\nn = [1]\nd.x = 1\n\n[[b]]\nk = 1`,
      `top = 1\n[p] # p\nid = ${ID}\nv   = '2' # v\nn = [1, 2]\nd.x = 1\nd.y = 2\n\n[[b]]\nk = 1\n\n[[b]]\nk = 2\n\n[q]\nz = 1979-05-27`,
    ],
    ['takes output', {}, ['I run `node -p [1]`', 'the stdout should be JSON:'], '[2]', '[1]', {}],
    ['refuses empty JSON outside of updating', { f: '1' }, data('JSON'), '', /The expected JSON cannot be read/],
  ]);

  describe('while updating', () => {
    updating();
    offers([['starts from nothing', { f: '{"a":[]}' }, data('JSON'), '', '{\n  "a": []\n}']]);
  });
});

describe('accepting changes', () => {
  updating();
  offers([
    [
      'starts from a row of empty cells',
      { ' a': '', $CWD: '' },
      CHANGES,
      [['']],
      [
        ['added', '<regexp:\\x20/>a'],
        ['added', '\\$CWD'],
      ],
    ],
    [
      'keeps rows that hold, and paths',
      { z1: '', demo: '', b: '' },
      CHANGES,
      [
        ['added', `z${N}`],
        ['removed', '$NAME'],
        ['added', 'gone'],
      ],
      [
        ['added', `z${N}`],
        ['added', '$NAME'],
        ['added', 'b'],
      ],
    ],
    ['refuses where nothing has changed', {}, CHANGES, [['', '']], /^FsUsageError: .*"no files should have changed"/],
  ]);
});
