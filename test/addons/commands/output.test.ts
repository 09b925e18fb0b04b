import { expect } from 'chai';
import { started } from '../../support/commands';
import { files, scenarios, TEMPORARY } from '../../support/run';
import { read } from '../../support/sandbox';

const hex = (text) => `Buffer.from('${Buffer.from(text).toString('hex')}','hex')`;
const writes = (out, err = '') => `process.stdout.write(${hex(out)});process.stderr.write(${hex(err)})`;
const prints = (out, err = '', status = 0) => `When I run \`node -e "${writes(out, err)};process.exitCode=${status}"\``;
/** Stays open, and runs each line that is typed. */
const opens = (out, err) =>
  `When I run \`node -e "${writes(out, err)};process.stdin.on('data',(d)=>eval(''+d))"\` interactively`;
const says = (out, err) => `And I type "${writes(out, err)}"`;
const ENDS = 'And I close the stdin stream';

const ours = scenarios({ options: { commands: true, variables: { N: '2' } } }, [TEMPORARY]);
const aruba = scenarios({ options: { aruba: true } });
const hasty = scenarios({ options: { commands: true, commandTimeout: 0.3 } }, [TEMPORARY]);

/** Every check holds after `given`; then each row, a check and what its message says, fails. */
async function verdicts({ passes, fails }, given, holding, ...failing) {
  await passes(...given, ...holding.map((step) => `Then ${step}`));
  for (const [step, ...phrases] of failing) await fails([...given, `Then ${step}`], ...phrases);
}

describe('the output of one command', () => {
  it('is apart from that of the others', () =>
    verdicts(
      ours,
      [prints('first\n', 'noise\n'), 'And I run `node -p "2"`'],
      [
        'the stderr of the last command should be empty',
        'stderr of the last command should not contain anything',
        'the stderr should not be empty',
        'the output from "node -p \\"$N\\"" should contain exactly "2"',
        'the output of the last command should not match /first/',
        'the stderr should match /\\Anoise\\z/',
        'stdout should not match /noise/',
        'output should match /noise/',
        'the exit code should not be 1',
      ],
      ['the output of the last command should contain "first"', 'The output of the last command does not contain'],
      ['the stdout should match /noise/', 'The stdout does not match /noise/'],
      ['the stderr of the last command should not be empty', 'should not be empty', 'stderr: (empty)'],
      ['the stdout from "node -p 2" should not contain "x"', 'No command "node -p 2" has been run', '\n  node -p "2"'],
    ));

  it('does not wait for the others', () =>
    ours.passes(
      'When I run `node -p 1`',
      opens('server'),
      'Then the output from "node -p 1" should not contain "server"',
      'And the stderr from "node -p 1" should be empty',
    ));

  it('is compared as data', () =>
    verdicts(
      ours,
      [prints('{"n":0}\n'), prints('\x1b[1m{"n": 1, "s": "a\\nb"}\x1b[0m\n', 'warning\n')],
      [
        'the stdout of the last command should be JSON:\n{ "s": "a\\nb", "n": 1 }',
        'the stdout of the last command should be YAML containing:\ns: <regexp:a\\sb/>\nother: <absent/>',
        'the stdout should be NDJSON:\n{"n":0}\n{"n":1,"s":"a\\nb"}',
        'the stdout should be NDJSON containing:\n{"n":1}',
      ],
      ['the stdout of the last command should be JSON:\n{ "n": 1 }', 'is not the expected JSON', '+ $.s: unexpected'],
      ['the stdout should be NDJSON containing:\n{"n":2}', 'has no item'],
      ['the output should be JSON:\n1', 'The output cannot be read as JSON: line 2', '2 commands', 'includes stderr'],
    ));

  it('is written to a snapshot, but not while it still changes', async () => {
    const check = 'the stdout should match the snapshot "snapshots/out.txt"';
    await ours.fails([prints('a\n'), `Then ${check}`], 'does not exist');
    process.env.CUCUMBER_FS_UPDATE = '1';
    try {
      await ours.passes(prints('\x1b[1ma\x1b[0m\n', 'other'), `Then ${check}`);
      await ours.fails(
        [
          'When I run `node -e "setInterval(console.log, 5, 1)"` in the background',
          'And I wait for the output to contain "1"',
          `Then within 0.2 seconds, ${check}`,
        ],
        'still changing',
      );
    } finally {
      delete process.env.CUCUMBER_FS_UPDATE;
    }
    expect(read('snapshots/out.txt')).to.equal('a\n');
    await ours.fails([prints('a'), `Then ${check}`], 'The stdout (+) does not match the snapshot');
  });
});

describe('a wait for output', () => {
  const waits = (text, what = 'the output') => `And I wait for ${what} to contain "${text}"`;

  it('needs a later occurrence the second time', async () => {
    for (const text of ['built', 'built <regexp:\\d+/>', '<regexp:\\d+/>', '<regexp:(?<=t )\\d/>']) {
      const first = [opens('built 1'), waits(text)];
      await ours.passes(...first, says('\nbuilt 2'), waits(text));
      await ours.fails([...first, says('!'), ENDS, waits(text)], 'again', 'needs an occurrence from after that');
      await ours.fails([prints('built 1'), waits(text), waits(text)], 'again', 'needs a later occurrence');
    }
  });

  it('counts in each stream, as they grow apart', async () => {
    const first = [opens('', 'built'), waits('built')];
    await ours.passes(...first, says('built'), waits('built'), says('', 'built'), waits('built', 'stderr'));
    await ours.fails([...first, says('more of the other stream'), ENDS, waits('built')], 'contained "built" again');
    await ours.fails([...first, ENDS, waits('built', 'the stderr')], 'its stderr contained "built" again');
    await ours.fails([...first, ENDS, waits('built', 'the stdout')], /its stdout contained "built"\n/);
  });

  it('takes different texts in any order, and each command anew', () =>
    ours.passes(
      prints('one two', 'three'),
      ...['three', 'two', 'one two', 'one', 'twothree'].map((text) => waits(text)),
      prints('one'),
      waits('one'),
    ));

  it('can be for an earlier command', async () => {
    const given = [
      files({ 'server.js': "setTimeout(console.error, 100, 'up'); process.stdin.resume()" }),
      'When I run `node server.js` in the background',
      prints('down'),
    ];
    await ours.passes(
      ...given,
      waits('up', 'the stderr from "node server.js"'),
      'Then the output from "node server.js" should contain "up"',
    );
    await hasty.fails([...given.slice(0, 2), waits('up', 'the stdout from "node server.js"')], 'the stdout did not');
  });

  it('is suggested by a check that times out at a prompt', () =>
    hasty.fails(
      [opens('Name?'), started('Name?'), 'Then the output should contain "Name?"'],
      'I wait for the output to contain "TEXT"',
    ));
});

describe('colour codes', () => {
  const RED = prints('a \x1b[31mred\x1b[0m b\n');
  const ABOUT_CODES = [
    ...['\\e[', '\\x1b[', '\\033', '\\u001b', '[31m', '<regexp:\\e/>', '<regexp:\\[\\d+m/>'].map(
      (t) => `contain "${t}"`,
    ),
    ...['\\e\\[', '\\x1b', '\\033|\\d\\d', '\\[[0-9;]*m', '[\\x00-\\x08\\x0e-\\x1f]'].map(
      (source) => `match /${source}/`,
    ),
    'contain exactly "a \\e[31mred\\e[0m b"',
  ];

  it('are found by a negative that is about them', async () => {
    const negatives = ABOUT_CODES.map((check) => `Then the output should not ${check}`);
    for (const step of negatives) await ours.fails([RED, step], 'in the output with its colour codes');
    await ours.passes(prints('a red b\n'), ...negatives);
  });

  it('are not found by chance', () =>
    verdicts(
      ours,
      [RED],
      [
        ...['31', 'm', '[', '0m', 'C:\\example'].map((text) => `the output should not contain "${text}"`),
        ...['\\d', '[^a-z\\s]', '.{10}'].map((source) => `the output should not match /${source}/`),
      ],
    ));

  it('are named where a positive check needs them', async () => {
    for (const check of ['contain "\\e[32m"', 'contain "[31m"', 'match /\\[\\d+m/', ABOUT_CODES.at(-1)])
      await ours.fails([RED, `Then the output should ${check}`], '"I keep colour codes"');
    await ours.fails([RED, 'And I wait for the output to contain "\\e["'], '"I keep colour codes"');
    const { message } = await ours.fails([RED, 'Then the output should contain "31"'], 'does not contain');
    expect(message).not.to.include('colour');
  });

  it('are compared where they are kept', async () => {
    await verdicts(
      ours,
      ['Given I keep color codes', RED, 'And I wait for the output to contain "\\e[0m"'],
      [
        'the output should contain exactly:\na \\e[31mred\\e[0m b',
        'the output should contain "<regexp:\\e\\[3\\d/>mred"',
        'the output should match /\\e\\[31m/',
        'the output should not contain "\\e[32m"',
      ],
      ['the output should contain "a red"', 'With its colour codes', 'a \\x1b[31mred'],
      ['the output should not contain:\n\\e[', 'should not contain'],
    );
    await verdicts(
      ours,
      ['Given I keep colour codes', prints('\\e[31m C:\\example')],
      [],
      ['the output should contain "\\e[31m"', 'has no colour codes'],
      ['the output should not contain "C:\\example"', 'with \\e as it stands'],
    );
  });
});

describe("Aruba's checks of output", () => {
  it('read escapes in doc strings and in the output, and only with the option', async () => {
    const given = [prints('a\tb\\nc\r\n\x1b[31md\x1b[0m\n')];
    await verdicts(
      aruba,
      given,
      [
        'the output should contain exactly:\na\\tb\nc\nd\\n',
        'the output should contain:\nb\\nc',
        'the output should contain "\\e[31md"',
        'the output should match /^c$/',
        'the output should match /c\\\\nd/',
      ],
      ['the output should not contain:\na\\tb', "with Aruba's escapes"],
      ['the output should not match /^c/', 'as Aruba sees it'],
      ['the output should contain exactly:\na\\tb\nc\ne\\n', '  c\n- e\n+ d'],
      ['the output should contain "\\e[32m"', 'I keep colour codes'],
    );
    await ours.fails([...given, 'Then the output should contain:\na\\tb'], 'does not contain');
  });

  it('put all of stdout before all of stderr, or the streams of each command together', () =>
    verdicts(
      aruba,
      [prints('o1\n', 'e1\n'), prints('o2\n')],
      ['the output should contain exactly "o1\\no2\\ne1"', 'the output should contain exactly "o1\\ne1\\no2"'],
      ['the output should not contain "o2\\ne1"', 'as Aruba sees it'],
      ['the output should not contain "e1\\no2"', 'should not contain'],
    ));

  it('drop final newlines as Aruba does', async () => {
    await verdicts(
      aruba,
      [prints('a\n\n', '\n')],
      ['the stdout of the last command should contain exactly "a"', 'the stderr should not contain anything'],
      ['the stdout should contain exactly "a"', 'is not the expected text'],
      ['the stderr should not be empty', 'should not be empty'],
    );
    await ours.fails([prints('\n'), 'Then the output should be empty'], 'should be empty');
  });

  it('look for each line of a table, in the channel that is named', () =>
    verdicts(
      aruba,
      [prints('one\ntwo\n', 'three\n')],
      [
        'the output should contain all of these lines:\n| three |\n| |\n| on |',
        'the stderr should not contain all of these lines:\n| one |\n| two |',
      ],
      [
        'the stdout should contain all of these lines:\n| three |\n| one |\n| four |',
        'lacks 2 of 3',
        '"three"',
        '"four"',
      ],
      ['the stdout should not contain all of these lines:\n| four |\n| two |', 'has 1 of 2 lines', 'line 2: two'],
      ['the stdout should contain all of these lines:\n| |', 'would check nothing'],
    ));

  it('measure the last command, in bytes or in characters', () =>
    verdicts(
      aruba,
      [prints('earlier'), prints('€\n', '\x1b[m')],
      ['the output should be 7 bytes long', 'the output should be 5 bytes long', 'the stderr should be 3 bytes long'],
      ['the output should be 6 bytes long', 'is 7 bytes long (5 characters), expected 6 bytes'],
    ));

  it('apply "not" to the output, and never to the status', () =>
    verdicts(
      aruba,
      ['When I run `node -p 1`', prints('', 'no "x"\n', 2)],
      [
        'it should not fail with "1"',
        'it should not fail with exactly:\nno',
        'it should fail with "no "x""',
        'it should fail with regexp:\n^no.+"$',
        'it should not fail with regex:\n1',
        'the exit status of `node -p 1` should be 0',
      ],
      ['it should not pass with "other"', 'exited with status 2, expected exit status 0'],
      ['it should pass matching:\nno', 'exited with status 2'],
      ['it should fail matching:\n1', 'does not match /1/'],
      ['the exit status of `node -p 1` should be 2', 'exited with status 0'],
    ));
});
