import { expect } from 'chai';
import {
  assertContains,
  assertContent,
  assertExitStatus,
  assertFile,
  assertNoOutput,
  assertPermission,
  runCommand,
  within,
  assertNotContains,
  assertSame,
  assertTree,
  createTree,
  memoryFs,
} from '../../../src/index';
import { expectVerdicts, inWorkspace, verdict } from '../../support/direct';
import { scenarios, TEMPORARY } from '../../support/run';

const lacks = (text) =>
  text.includes('\n') ? `file "f" should not contain:\n${text}` : `file "f" should not contain "${text}"`;

describe('a negative on text', () => {
  /** The file, the forbidden text, and the reading that finds it. */
  const DOUBTFUL = [
    ['a\nb', 'a\\nb', 'with \\n as an escape'],
    ['a\tb', 'a\\tb', 'with \\t as an escape'],
    ['one\r\ntwo', 'one\ntwo', 'with CRLF line endings'],
    ['a\ndebugger\nb', '<regexp:^debugger$/>', 'with ^ and $ at each line'],
    ['a\naa\nb', '<regexp:^(a)\\1$/>', 'with ^ and $ at each line'],
    ['key=abc', '<regex:key=[a-z]+/>', 'as a placeholder'],
    ['key=abc', '<RegExp:key=[a-z]+>', 'as a placeholder'],
    ['debugger;', '<regexp:debugger />', 'without the space in its placeholder'],
    ['(debugger', '<regexp: debugger/>', 'without the space in its placeholder'],
    ['console.log', '<regexp:console\\\\.log/>', 'with one backslash for two'],
    ['SECRET', '<regexp:/secret/i/>', "as JavaScript's /…/ with flags"],
  ];

  it('says which reading found it, and offers spellings that have one reading each', async () => {
    for (const [f, text, how] of DOUBTFUL) {
      const message = await verdict({ f }, lacks(text));
      expect(message).to.include(`(read ${how})`);
      const ways = [...message.split('you mean:')[1].matchAll(/^ {2}[^:]+: +(.+)/gm)].map(([, way]) => way);
      expect(await verdict({ f }, lacks(ways[0])), ways[0])
        .to.include('should not contain')
        .and.not.include('(read ');
      expect(await verdict({ f }, lacks(ways[1])), ways[1]).to.equal('passes');
    }
  });

  it('combines readings', () =>
    expectVerdicts([
      [
        { f: 'a\r\ndebugger\r\n' },
        lacks('<regex:^debugger$ />'),
        /line 2: debugger \(read as a placeholder, and without the space.*each line, and with CRLF/,
      ],
      [{ f: 'a\r\nb' }, lacks('a\\nb'), /as an escape, and with CRLF/],
      [{ f: 'a\nb\r\nc' }, lacks('a\nb\nc'), /CRLF/],
      [{ f: Buffer.from('\ufeffa\r\nb', 'utf16le') }, lacks('a\nb'), /UTF-16LE \(read with CRLF/],
      [{ f: 'v12.js' }, lacks('v<regexp:^\\d+$/>.js'), /without the anchors that could never match/],
      [{ f: 'a\n\nb\n' }, lacks('<regexp:^$/>'), /line 2/],
      [{ f: 'x' }, lacks('<regex:(/>'), /is not a regular expression/],
    ]));

  it('passes where it is true in every reading', () =>
    expectVerdicts([
      [
        { f: 'a\ndebugger\nkey=abc\n' },
        ...[
          '\\n',
          '\\t',
          'a\\nkey',
          'a\nkey',
          '<regexp:^bugger$/>',
          '<regexp:[^a-z=\\n]/>',
          '<regexp:\\$/>',
          '<regexp: />',
        ].map(lacks),
        ...['<regex:\\d/>', '<regexp:key\\ />', '<regexp:(?-m)^debugger/>', '<regexp:^$CWD$/>'].map(lacks),
        'passes',
      ],
      [
        { f: 'a b\nc\n' },
        ...[' +$', ' {2,}', ' $', ' \\n', '(?m)^ ', '\\n ', ' *x', '^$'].map((one) => lacks(`<regexp:${one}/>`)),
        'passes',
      ],
      [{ f: 'a\nb' }, (workspace) => assertNotContains(workspace.locate('f'), 'a\\nb'), 'passes'],
      [{ f: 'a\nb' }, (workspace) => assertNotContains(workspace.locate('f'), 'a\r\nb'), 'passes'],
    ]));
});

describe('a check that wants text', () => {
  it('takes it as it is written, and names the reading in which it would hold', () =>
    expectVerdicts([
      [
        { f: 'v12' },
        'file "f" should contain "v<regex:\\d+/>"',
        /does not contain[^]*another reading \(read as a placeholder\)[^]*v<regexp:\\d\+\/>/,
      ],
      [{ f: 'a\nb' }, 'file "f" should contain "a\\nb"', /does not contain[^]*an escape: +a<regexp:\\n\/>b/],
    ]));

  it('takes placeholders in exact content, and text that only looks like them', () =>
    expectVerdicts([
      [{ f: 'v12' }, 'there should be a file "f" with content:\nv<regexp:\\d+/>', 'passes'],
      [{ f: 'v12!' }, 'there should be a file "f" with content:\nv<regexp:\\d+/>', /does not fully match[^]*\+ !/],
      [{ f: 'v<regexp:\\d+/>' }, 'there should be a file "f" with content:\nv<regexp:\\d+/>', 'passes'],
      [{ f: '<regexp:(/>' }, 'there should be a file "f" with content:\n<regexp:(/>', 'passes'],
      [
        { f: 'v1' },
        'there should be a file "f" with content:\nv<regexp:1',
        /\+ v1\n\nIt was compared as plain text. The placeholder .* is never closed/,
      ],
    ]));
});

describe('a key that must be absent', () => {
  const f = '{"scripts":{"postinstall":"x"},"deps":{"@types/node":"1"},"devDeps":{},"bins":[{"dev":true},{"n":1}]}';
  const containing = (json) =>
    `there should be a file "f" with JSON containing:\n${json.replaceAll('ABSENT', '"<absent/>"')}`;

  it('is so in every reading, and in every value that is meant', () =>
    expectVerdicts(
      Object.entries({
        '{"deps":{"@types/*":ABSENT}}': /@types\/node.*should be absent.*read as a glob[^]*@types\/<regexp:\.\*\/>/,
        '{"scripts":{"{pre,post}install":ABSENT}}': /postinstall.*read as a glob/,
        '{"scripts":{"<regexp:\\\\w+install/>":ABSENT}}': /postinstall.*one backslash for two/,
        '{"deps":{"<regexp:^@types/>":ABSENT}}': /read as part of a key/,
        '{"scripts.postinstall":ABSENT}':
          /\$\.scripts\.postinstall: should be absent[^]*\{ "scripts": \{ "postinstall"/,
        '{"<regexp:(d|devD)eps/>":{"@types/node":ABSENT}}':
          /\(1 difference\)[^]*\$\.deps\["@types\/node"\]: should be absent/,
        '{"bins":[{"dev":ABSENT}]}': /\$\.bins\[0\]\.dev: should be absent/,
        '{"bins":[{"n":1,"dev":ABSENT}],"deps":{"@types/<regexp:\\*/>":ABSENT},"scripts<regexp:\\./>postinstall":ABSENT}':
          'passes',
        '{"<regexp:(d|devD)eps/>":{"react*":ABSENT},"scripts.build":ABSENT}': 'passes',
      }).map(([json, expected]) => [{ f }, containing(json), expected]),
    ));
});

describe('an operation', () => {
  it('refuses an argument of the wrong kind', () =>
    inWorkspace(async (workspace) => {
      const at = workspace.locate('.');
      await runCommand(workspace, 'node -e 0');
      for (const [call, phrase] of [
        [() => assertNotContains(at, /x/), 'Put a regular expression in a placeholder'],
        [() => assertPermission(at, '600', { not: true }), '"600" is not a mode'],
        [() => assertExitStatus(workspace, '0', { not: true }), 'whole number'],
        [
          () => assertNoOutput(workspace, 'sterr'),
          `"channel" must be 'output' or 'stdout' or 'stderr', not the string "sterr"`,
        ],
        [() => within(workspace, 1, () => false), 'returned false'],
      ])
        expect(await call().then(expect.fail, String))
          .to.include('FsUsageError')
          .and.include(phrase);
    }));
});

describe('text in output', () => {
  const { passes, fails } = scenarios({ options: { commands: true } }, [TEMPORARY]);
  const prints = (text) =>
    `When I run \`node -p "Buffer.from('${Buffer.from(text).toString('hex')}', 'hex').toString()"\``;

  it('may hold placeholders, in every sentence', () =>
    passes(
      prints('took 35ms\ndone'),
      'And I wait for the output to contain "<regexp:\\d+/>ms"',
      'Then the output should contain "<regexp:\\d+/>ms\\ndone"',
      'And the stdout should contain exactly:\ntook <regexp:\\d+/>ms\ndone',
      'And it should pass with "took <regexp:\\d+/>"',
      'And the output should match /took <regexp:\\d+/>ms/',
    ));

  it('may be meant as it stands', async () => {
    await passes(
      prints('a <regexp:\\d/> <regexp:('),
      'Then the output should contain "<regexp:\\d/>"',
      'And the output should contain "<regexp:("',
    );
    await passes(prints('a'), 'Then the output should not contain "<regexp:"');
    await fails([prints('<regexp:\\d/>'), 'Then the output should not contain "<regexp:\\d/>"'], 'read as plain text');
    await fails([prints('token=1'), 'Then the output should not contain "token=<regexp:\\d+>"'], 'never closed');
    await fails([prints('C:\\new\\temp'), 'Then the output should not contain "C:\\new\\temp"'], 'as they stand');
  });

  it('is forbidden by an expression in either normal form, and with its final newline', async () => {
    await fails([prints('oops'), 'Then the output should not match /oops\\n/'], 'but has "oops\\n"');
    await fails([prints('a\r\nb'), 'Then the output should not match /a\\nb/'], 'but has');
    await fails([prints('cafe\u0301'), 'Then the output should not match /caf\u00e9/'], 'but has');
    await passes(prints('a'), 'Then the output should not match /^$/');
  });

  it('is explained where it differs', async () => {
    await fails(
      [prints('took long'), 'Then the output should contain exactly "took <regexp:\\d+/>"'],
      'line 1 of the output',
      '+ took long',
    );
    await fails(
      [prints('took long'), 'Then the output should contain "took <regexp:\\d+/>"'],
      'does not contain "took <regexp:\\d+/>"',
    );
    await fails([prints('a\r\nb'), 'Then the output should not contain:\na\nb'], 'read with CRLF');
    await fails([prints('a\r\nb'), 'Then the output should not match:\na\nb'], 'but has "a\\r\\nb"');
  });
});

describe('the explanation of a failure', () => {
  it('looks at all of a large file', async () => {
    const f = `${'filler line\n'.repeat(1_750_000)}first\nsecond\n`;
    for (const first of ['first', '<regexp:f[i]rst/>']) {
      expect(await verdict({ f }, `file "f" should contain:\n${first}\nother`)).to.include(
        'It stops matching at line 2 of the pattern, line 1750002 of the file:\n- other\n+ second',
      );
    }
  });

  /** The message of a check during which "f" goes from one content to the other, after so many reads. */
  function changing([before, after], check, reads = 1) {
    const memory = memoryFs();
    let left = reads;
    async function* read(path) {
      try {
        yield* memory.read(path);
      } finally {
        if (path === '/f' && --left === 0)
          await (after === undefined ? memory.remove(path) : memory.write(path, Buffer.from(after)));
      }
    }
    return inWorkspace(
      async (workspace) => {
        await createTree(workspace.locate('.'), { f: before, g: after ?? '' });
        return check((path) => workspace.locate(path)).then(expect.fail, ({ message }) => message);
      },
      { defaultFilesystem: () => ({ ...memory, read }) },
    );
  }

  it('shows what was checked, where a small file has changed since', async () => {
    expect(await changing(['old', 'new'], (at) => assertContent(at('f'), 'new'))).to.include('- new\n+ old');
    expect(await changing(['old', 'new'], (at) => assertContains(at('f'), 'new'))).to.include('The file holds:\n  old');
    expect(await changing(['old', 'new'], (at) => assertNotContains(at('f'), 'old'))).to.include('line 1: old');
    expect(await changing(['old', 'new'], (at) => assertTree(at('.'), '- f: new\n- g'))).to.match(/- new\n +\+ old/);
  });

  it('says so, where it has to read the file again', async () => {
    const CHANGED = 'The file has changed since it was checked, and is as expected now.';
    const large = (end) => `${'x'.repeat(5 << 20)}\n${end}`;
    expect(await changing(['old', 'new'], (at) => assertSame(at('f'), at('g')))).to.include(CHANGED);
    expect(await changing(['old', undefined], (at) => assertSame(at('f'), at('g')))).to.include('has gone since');
    expect(await changing([large('old'), large('new')], (at) => assertContent(at('f'), large('new')))).to.include(
      CHANGED,
    );
    expect(await changing([large('old'), large('new')], (at) => assertContains(at('f'), 'new'))).to.include(CHANGED);
    expect(await changing([large('old'), large('new')], (at) => assertNotContains(at('f'), 'old'))).to.include(
      'old (the file has changed since)',
    );
  });

  it('says that a missing file has appeared since', async () => {
    const memory = memoryFs();
    const stat = (path) => memory.stat(path).finally(() => memory.write('/f', Buffer.of()));
    const check = (workspace) => assertFile(workspace.locate('f')).then(expect.fail, ({ message }) => message);
    expect(await inWorkspace(check, { defaultFilesystem: { ...memory, stat } })).to.equal(
      '"f" does not exist\n\n"f" has appeared since it was looked for.',
    );
  });
});
