import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect } from 'chai';
import { createTree, FsUsageError, memoryFs, osFs } from '../../../../src/index';
import { needs } from '../../../support/capabilities';
import { attempt, inWorkspace } from '../../../support/direct';
import { files, inTemporary, onDiskAndInMemory, put, scenarios, TEMPORARY } from '../../../support/run';
import { isWindows, write } from '../../../support/sandbox';
import { needsOnDisk } from '../../../support/step-needs';

const only = (tree) => `Then there should be only these files:\n${tree}`;
const has = (tree) => `Then there should be these files:\n${tree}`;
const create = (tree) => `Given there are these files:\n${tree}`;

onDiskAndInMemory('trees', (setting) => {
  const { passes, fails } = setting;

  it('read every way of writing a directory', () =>
    passes(
      put({ 'a/': '', 'b/': '', 'c/': '', 'd/': '', 'e/f/g': '', 'e/h': '', 'i/': '', 'j/k': '' }),
      only(
        '- a:\n- b: {}\n- c: []\n- d/\n- ./e//f/g\n- e/:  # a comment\n    - h\n#- gone\n- i \'type:"Dir"\'\n- j: [k]',
      ),
    ));

  it('take a name as typed', () =>
    passes(
      put({
        '1.10': '007',
        true: 'null',
        null: '',
        '__proto__/a': '',
        '@types/[id].tsx': '',
        '#x': '',
        "it 'is'": '',
        'a#b': '',
      }),
      only(
        '- 1.10: 007\n- true: null\n- null: ""\n- __proto__/a\n- "@types":\n  - "[id].tsx"\n- "#x"\n- it \'is\'\n- a#b',
      ),
    ));

  it('expand aliases', () => passes(put({ 'a/x': '', 'b/x': '' }), only('- a: &same\n  - x\n- b: *same')));

  needsOnDisk(setting, 'links', 'modes').it('report every difference at once, laid out as a tree', async () => {
    const { message } = await fails(
      [
        create(
          '- assets/main.js\n- assets/logo.svg\n- run.sh\n- page: "one\\ntwo\\n"\n- kind/\n- link \'link:"page"\'\n- deep/er/ok',
        ),
        'Then there should be only these files:\n- run.sh \'perm:"0755"\'\n- assets:\n  - logo.svg\n  - main.<regexp:[0-9a-f]{8}/>.js\n- page: |\n    one\n    2\n- kind\n- link \'link:"other"\'\n- deep/er/ok',
      ],
      'differences',
    );
    expect(message.trim()).to.equal(`The working directory is not the expected tree (6 differences)

  assets/
-   main.<regexp:[0-9a-f]{8}/>.js   missing
+   main.js                         unexpected
~ kind/                             is a directory, expected a file
~ link                              links to "page", expected "other"
~ page                              content differs
      @@ line 1
        one
      - 2
      + two
~ run.sh                            permission is 0644, expected 0755
  (5 entries match)

To accept what is there, use:
  - run.sh 'perm:"0644"'
  - assets:
    - logo.svg
    - main.js
  - page: |
      one
      two
  - kind:
  - link 'link:"page"'
  - deep/er/ok

CUCUMBER_FS_UPDATE=all writes what is there into the feature.`);
  });

  it('are exact at every level, unless a directory has "..."', async () => {
    const there = put({ a: '', 'd/b': '', 'd/e/c': '' });
    await passes(there, only('- a\n- d:\n  - ...'), only('- d/b\n- d/e/c\n- ...'), has('- d/e/'), has('- d:\n  - b'));
    await fails([there, only('- a\n- d:')], '+   b ', '+   e/');
    await fails([there, only('- ...\n- d:\n  - b')], '+   e/   unexpected');
    await fails([there, only('- a\n- d:\n  - ...\n  - e:')], '+     c   unexpected');
    await fails([there, only('- "..."\n- ...')], '- ...   missing');
    await fails([there, only('')], '(2 differences)');
    await fails([there, has('- d:\n  - gone\n- d:\n  - b')], 'gone   missing');
    await fails([there, has('- a:')], 'is a file, expected a directory');
    await fails([there, has('- a/b')], 'is a file, expected a directory');
    await fails([there, has('- d: text')], 'is a directory, expected a file');
    await fails([there, has('- a \'link:"x"\'')], 'is a file, expected a symlink');
    await passes(only(''), only('[]'));
    await fails('Then there should be only these files in "gone":\n', '"gone" does not exist');
  });

  it('keep "..." in the tree to paste', () =>
    fails(
      [put({ a: '', 'd/b': '', 'd/c': '' }), only('- d:\n  - b\n  - ...')],
      /use:\n {2}- a\n {2}- d:\n {4}- b\n {4}- \.\.\.\n\n/,
    ));

  needsOnDisk(setting, 'links').it('list a link and never enter it', async () => {
    const there = create('- d/f: x\n- to-d \'link:"d"\'\n- to-f \'link:"d/f"\'');
    await passes(there, has('- to-d\n- to-f \'link:"<regexp:.*/>/f" mode:"Symlink" perm:"0777"\''));
    await fails([there, has('- to-d/f')], 'is a symlink, expected a directory');
    await fails([there, has('- to-f: x')], 'is a symlink, expected a file');
  });

  needsOnDisk(setting, 'modes').it('check flags as exact sets', async () => {
    const there = create('- t \'mode:"Sticky|Dir" perm:"0777"\':\n- s \'mode:"Setuid"\'\n- f');
    await passes(
      there,
      only('- t/   \'type:"Dir" perm:"1777" mode:"Dir | Sticky"\'\n- s \'perm:"4644" type:""\'\n- f \'mode:""\''),
    );
    await fails([there, has('- t \'mode:"Dir"\':')], 'mode is "Dir|Sticky", expected "Dir"');
    await fails([there, has('- f \'mode:"Setgid"\'')], 'mode is "", expected "Setgid"');
    await fails([there, has('- f \'type:"Irregular"\'')], 'type is "", expected "Irregular"');
    await fails([there, has('- t \'perm:"0700"\':\n- t:')], 'permission is 1777, expected 0700');
    await fails([there, has('- t:\n- t \'perm:"0700"\':')], 'permission is 1777, expected 0700');
  });

  it('match the whole content', async () => {
    await passes(
      put({ f: 'v12\n', g: '世界', h: 'a #b' }),
      has('- f: "v<regexp:\\d+/>\\n"\n- g: 世界\n- h: |-\n    a #b'),
      has('- f: |\n    v12'),
    );
    await fails([put({ f: 'v12 ' }), has('- f: v<regexp:\\d+/>')], 'content differs');
    await fails([put({ f: '世界!' }), has('- f: 世界')], '+ 世界!');
    await fails([put({ f: 'x' }), has('- f: ""')], '+ x');
  });

  it('pair names one to one, by content and children too', async () => {
    const there = put({ 'a.js': 'one', 'b.js': 'two', 'x1/p': '', 'x2/q': '' });
    await passes(
      there,
      only('- <regexp:./>.js: two\n- <regexp:./>.js: <regexp:.*/>\n- x<regexp:./>/q\n- x<regexp:./>/p'),
      has('- <regexp:./>.js\n- <regexp:a/>.js'),
      has('- <regexp:./>.js\n- a.js'),
    );
    await fails([there, has('- <regexp:a.*/>\n- a.js')], '"a.js" fits, but another entry needs it');
    await fails([there, has('- <regexp:./>.js\n- <regexp:./>.js\n- <regexp:./>.js')], 'missing');
    await fails([there, has('- <regexp:a/>')], 'missing');
    await fails([there, has('- <regexp:./>.js: one\n- <regexp:./>.js: one')], '~ b.js');
    await fails([there, only('- <regexp:./>.js\n- x1/p\n- x2/q')], '+ b.js');
    await fails([there, has('- x<regexp:./>:\n  - p\n  - q')], 'missing');
    await fails(
      [put({ 'x1/p': '', 'x1/extra': '', 'x2/q': '' }), only('- x<regexp:./>/q\n- x<regexp:./>/p')],
      'extra   unexpected',
    );
  });

  it('blame the closest candidate', async () => {
    await fails(
      [put({ a: 'unrelated', b: 'version 2', 'c/': '' }), has('- <regexp:./>: version 1')],
      '~ b',
      '+ version 2',
    );
    await fails(
      [put({ 'a/z': '', 'b/p': '', 'b/q': '' }), has('- <regexp:./>:\n  - p\n  - q\n  - r')],
      '(1 difference)',
      '  b/\n-   r',
    );
    await fails([put({ a: 'x', b: 'x' }), only('- <regexp:./>\n- <regexp:a/>: y')], '(1 difference)', '~ a');
  });

  it('leave out what is ignored, and say so where it is listed', async () => {
    const there = put({ a: '', 'b.log': '', 'keep.log': '', 'tmp/x': '', 'd/tmp': '', 'B.LOG.txt': '' });
    await passes(
      there,
      'Given I ignore these files:\n# logs\n*.log\n!keep.log\ntmp/',
      'And I ignore these files:\n| /a |',
      only('- keep.log\n- d/tmp\n- B.LOG.txt'),
      'And there should be 2 files matching "*.log"',
    );
    await fails([there, 'Given I ignore files matching "*.log"', has('- b.log')], 'the ignore rules leave it out');
    await fails('Given I ignore files matching ""', 'nothing would be ignored');
  });

  it('hint at a near name', async () => {
    await fails([put({ 'README.md': '' }), has('- REDME.md')], 'did you mean "README.md"?');
    await fails([put({ 'README.md': '' }), only('- readme.md')], '"README.md" differs in letter case');
  });

  it('create content as typed, over what is there', () =>
    passes(
      put({ 'd/kept': 'k', 'd/f': 'old' }),
      create('- d/f: a<regexp:\\d/>\n- g: <regexp:open'),
      only('- d/kept: k\n- d/f: "a\\x3cregexp:\\\\d/>"\n- g: "\\x3cregexp:open"'),
    ));

  needsOnDisk(setting, 'links').it('are never created through a link', async () => {
    const there = create('- outside: o\n- l \'link:"outside"\'\n- dir/\n- door \'link:"dir"\'');
    const tryIt = async (workspace) =>
      expect((await attempt(workspace, 'there are these files:', '- first\n- door/x'))?.message).to.include(
        '"door" is a symlink, where a directory is to be',
      );
    await passes(there, tryIt, create('- l: new'), only('- l: new\n- outside: o\n- dir/\n- door'));
  });

  it('are created from an object too', () =>
    passes(
      (workspace) => createTree(workspace.locate('out'), { 'a/b': 'x', a: { c: Buffer.from('y') }, empty: {} }),
      only('- out:\n  - a/b: x\n  - a/c: y\n  - empty/'),
    ));

  it('write nothing where one cannot be created', async () => {
    const bad = {
      '- <regexp:a/>': 'has a placeholder',
      '- ...': 'cannot be created',
      '- a/../../b': '".."',
      '- /etc/x': 'is absolute',
      '- p \'mode:"NamedPipe"\'': 'NamedPipe cannot be created',
      '- l \'type:"Symlink"\'': 'needs a target',
      '- l \'link:"a" perm:"0644"\'': 'no permission',
      '- l \'link:".."\'\n- l/x': 'listed twice',
      '- dir': '"dir" is a directory, where a file is to be',
    };
    for (const [tree, phrase] of Object.entries(bad)) {
      const tryIt = async (workspace) =>
        expect((await attempt(workspace, 'there are these files:', `- first\n${tree}`))?.message).to.include(phrase);
      await passes(create('- dir/'), tryIt, only('- dir/'));
    }
    await fails((workspace) => createTree(workspace.locate('.'), { '../x': '' }), '".."');
    await fails((workspace) => createTree(workspace.locate('.'), { a: null }), 'must be a string');
  });
});

describe('trees', () => {
  const { passes, fails } = inTemporary;

  const MISTAKES = {
    '- a\n- @types:': ['Line 2', '- "@types":'],
    '- [id].tsx': ['- "[id].tsx"'],
    '- [id]': ['- "[id]"'],
    '- [id]:\n  - a': ['- "[id]":'],
    '- {a: b}': ['not as a name'],
    '- *.js': ['- "*.js"'],
    '- #x': ['- "#x"'],
    '- a #1.txt': ['cuts off', '- "a #1.txt"'],
    '- a: #fff': ['- a: "#fff"'],
    '- !a b': ['tag', '- "!a b"'],
    '- &a b': ['anchor', '- "&a b"'],
    '- @t.<regexp:\\d/> \'perm:"0755"\':': ['- "@t.<regexp:\\d/> \'perm:\\"0755\\"\'":'],
    '- "@t" \'perm:"0755"\':': ['- "@t \'perm:\\"0755\\"\'":'],
    '- a: {"b": 1}': ['must be quoted', '- a: "{\\"b\\": 1}"'],
    '- a:\n  b:': ['Line 2', 'two keys'],
    '- x\n- a\n  - b': ['Line 2', 'no ":"'],
    '- x\n- a\n  - b:\n    - c': ['Line 2', 'no ":"'],
    '- a:\n    - b\n   - c': ['Line 3', 'not indented as the other entries'],
    '- a:\n    b': ['Line 2', 'must start with "- "'],
    '- a: one\n    two': ['needs "|"'],
    'a:\n  - b': ['each entry must start with "- "'],
    'a.txt': ['each entry must start with "- "'],
    '- a\n-': ['Line 2', 'no name'],
    '- ""': ['names nothing'],
    '- "a\\0"': ['NUL'],
    '- a\n---\n- b': ['one YAML document'],
    '- a:\n\t- b': ['Line 2', 'indented with a tab'],
    '- a:\n\u00a0\u00a0- b': ['Line 2', 'no-break space'],
    '- “@types”:': ['typographic quotes'],
    '- a: ‘text’': ['typographic quotes'],
    '- a ‘perm:“0755”’': ['typographic quotes'],
    "- a 'perm:“0755”'": ['typographic quotes'],
    '- …': ['three dots'],
    '- ...:': ['takes no ":"'],
    '- a perm:"0755"': ['not quoted as tags are'],
    "- a 'perm:0755'": ['"perm:0755" is not a tag'],
    '- a \'perm:"0755" junk\'': ['"junk" is not a tag'],
    '- a \'prem:"0755"\'': ['Did you mean "perm"?'],
    '- a \'perm:"493"\'': ['Line 1', 'write 0755'],
    '- a \'perm:"1" perm:"2"\'': ['given twice'],
    '- a \'mode:"Sticy"\'': ['Did you mean "Sticky"?'],
    '- a \'type:"Sticky"\'': ['Put it in the "mode" tag'],
    '- a \'link:""\'': ['needs a target'],
    '- a \'link:"b"\': text': ['A link has no content'],
    '- a \'link:"b"\':': ['never entered'],
    '- a/: text': ['A directory has no content'],
    '- a\n- b\n- ./a': ['Line 3', '"a" is listed twice.'],
    '- a/b\n- a': ['as a file and as a directory'],
    '- a \'perm:"0755"\':\n- a \'perm:"0700"\':': ['different "perm" tags'],
    '- a\n- b.<regexp:\\d>\n- <regexp:c/>': ['Line 2', 'never closed'],
    '- a\n- b: <regexp:(/>': ['Line 2', 'not a regular expression'],
    '- ../a': ['".."'],
    '# nothing': ['would check nothing'],
    '- ...': ['would check nothing'],
  };
  for (const [tree, phrases] of Object.entries(MISTAKES))
    it(`explain ${JSON.stringify(tree)}`, () => fails(has(tree), ...phrases));

  it('refuse an exact tree of only "..."', () => fails(only('- ...'), 'would check nothing'));

  it('take a variable as a plain name, and the ignore option', () =>
    scenarios({ options: { variables: { V: '[a] #b' }, ignore: ['*.log'] } }, [TEMPORARY]).passes(
      files({ '[a] #b': '[a] #b', $V: '', 'a #b': '', 'x.log': '' }),
      only('- $V: $V\n- \\$V\n- "a #b"'),
      'Given I ignore files matching "$V"',
      only('- \\$V\n- "a #b"'),
    ));

  needs('named pipes').it('see pipes and devices', async () => {
    const there = () => execFileSync('mkfifo', ['p']);
    await passes(there, only('- p \'mode:"NamedPipe"\''));
    await fails([there, only('- q')], '- p \'type:"NamedPipe"\'');
    await passes('Then there should be these files in "/dev":\n- null \'mode:"CharDevice|Device"\'');
  });

  needs('any bytes in a name').it('see names that are not UTF-8', async () => {
    const there = () => [
      fs.mkdirSync(Buffer.from('caf\xe9', 'latin1')),
      fs.writeFileSync(Buffer.from('caf\xe9/\xff', 'latin1'), 'x'),
    ];
    await passes(there, only('- "caf\\udce9":\n  - "\\udcff": x'));
    await fails([there, only('- caf\ufffd/')], '+ caf\\udce9/');
  });

  it('name a backslash or a normal form', async () => {
    const backslashed = [files({ 'a/b': '' }), has('- a\\b')];
    await (isWindows ? passes(...backslashed) : fails(backslashed, 'backslash'));
    await fails([files({ 'e\u0301': '' }), has('- \u00e9')], 'Unicode normal form');
  });

  describe('on a filesystem without modes', () => {
    const modeless = () => {
      const memory = memoryFs();
      return { ...memory, stat: (path) => memory.stat(path).then((stat) => stat && { ...stat, mode: undefined }) };
    };
    const setting = { defaultFilesystem: modeless };
    const there = put({ 'run.sh': 'new', 'd/a': '', extra: '' });
    const { fails } = scenarios({ options: setting }, [there]);
    const REFUSED = 'does not support permissions here';

    it('report every other difference too', async () => {
      const tree = only('- run.sh \'perm:"0755"\': old\n- d \'mode:"Dir"\':\n  - a\n  - gone');
      const { message } = await fails(tree, REFUSED, /d\/ +permission cannot be checked\n- +gone +missing\n\+ extra/);
      expect(message).to.match(
        /- old\s+\+ new\s+~ run.sh +permission cannot be checked\s+\(1 entry matches\)\s*$/,
        message,
      );
    });

    it('never pass, nor count as a difference, for a tag that cannot be checked', async () => {
      await fails(has('- <regexp:r.*/> \'perm:"0644"\''), REFUSED, /run.sh +permission cannot be checked\s*$/);
      await inWorkspace(async (workspace) => {
        there(workspace);
        const error = await attempt(workspace, 'there should be only these files:', '- run.sh \'perm:"0644"\'');
        expect(error).to.be.instanceOf(FsUsageError);
      }, setting);
    });

    needs('modes').it('do the same for the executable bit of a snapshot', async () => {
      write({ 'snapshots/s/run.sh': 'new' });
      fs.chmodSync('snapshots/s/run.sh', 0o755);
      await fails('Then directory "." should match the snapshot "snapshots/s"', REFUSED, /extra +unexpected/, 'run.sh');
    });
  });

  it('cut a long report, and attach the whole with the actual tree', async () => {
    const many = files(Object.fromEntries(Array.from({ length: 500 }, (_, i) => [`file-${i}`, ''])));
    const { message, attachments } = await fails(
      [many, only('- other')],
      '(501 differences)',
      'more lines',
      'The whole is attached',
    );
    expect(message.split('\n').length).to.be.below(180);
    expect(attachments.map(({ fileName }) => fileName)).to.deep.equal(['differences.txt', 'actual tree.txt']);
    for (const { body, mediaType } of attachments)
      expect([body.match(/file-\d+/g).length, mediaType]).to.deep.equal([500, 'text/plain;charset=utf-8']);
  });

  it('read only what a contained tree names', async () => {
    const listed = [];
    const counting = { ...osFs(), list: (path) => listed.push(path) && osFs().list(path) };
    await scenarios({ options: { defaultFilesystem: counting } }, [TEMPORARY]).passes(
      put({ '1/2': '', '3/4': '' }),
      has('- 1/2\n- 3/'),
      // Where case is ignored, the directories above are listed, for the spelling of their names.
      (workspace) => expect(listed.filter((path) => path.startsWith(workspace.locate('.').path))).to.deep.equal([]),
    );
  });
});
