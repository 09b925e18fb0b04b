import { expect, use } from 'chai';
import { chaiFs } from '../../../src/addons/chai/plugin';
import {
  assertContains,
  assertFile,
  assertNotContains,
  assertTree,
  runCommand,
  waitForOutput,
  within,
} from '../../../src/index';
import { needs } from '../../support/capabilities';
import { js, STAYS, TERMINAL } from '../../support/commands';
import { onDiskAndInMemory, put, scenarios, TEMPORARY } from '../../support/run';
import { write } from '../../support/sandbox';
import { updates } from '../../support/updating';
import { strictly, warns } from '../../support/warnings';

const is = (text, value) => (workspace) => expect(workspace.expand(text)).to.equal(value);
const tree = (text) => `Then there should be these files:\n${text}`;
const contains = (text, path = 'a') => `Then file "${path}" should contain "${text}"`;
const json = (text, how = 'JSON containing') => `Then there should be a file "a" with ${how}:\n${text}`;
const SAME = 'must be the same text everywhere in this step';

onDiskAndInMemory('a capture', ({ passes, fails }) => {
  it('takes a name, in a check and in an action', () =>
    passes(
      put({ 'v1.2/main.ab-3.js': '' }),
      'Then there should be a file "v<capture:V:[\\d.]+/>/main.<capture:H/>.js"',
      is('$V $H', '1.2 ab-3'),
      'When I copy "v$V/<capture:STEM/>.$H.js" to "copy"',
      is('$STEM', 'main'),
    ));

  it('takes the first match in content, and may be taken anew', () =>
    passes(
      put({ a: 'id=1 id=2', b: 'x\nid=3\n' }),
      contains('id=<capture:N/>'),
      is('$N', '1'),
      'Then there should be a file "b" with content:\nx\nid=<capture:N/>\n',
      is('$N', '3'),
    ));

  it('reads content as the check does', () =>
    passes(
      put({ a: Buffer.from('\ufeffid=é1', 'utf16le'), b: 'x\r\ny=2\r\n' }),
      contains('id=<capture:A:\\pL\\d/>'),
      'Given I ignore line endings',
      'Then there should be a file "b" with content "x\\ny=<capture:B:.*/>\\n"',
      contains('<regexp:(x)(?=\\n)/><regexp:\\n/><capture:C:(y)=\\d(?!\\1)/>', 'b'),
      is('$A $B $C', 'é1 2 y=2'),
    ));

  it('is plain text afterwards', async () => {
    const given = [
      put({ a: '[<regexp:.*/> $CWD *]', b: 'other', c: '<regexp:.*/> $CWD *' }),
      contains('[<capture:X:.+/>]'),
    ];
    await passes(...given, 'Then there should be a file "c" with content "$X"', tree('- c: $X'));
    await fails([...given, contains('$X', 'b')], 'does not contain');
  });

  it('is one text within a pattern, a step and many files', async () => {
    const given = put({ a: 'x=y z=z', b: 'x-y-x-y', 'm.k.js': 'm.j.map m.k.map', 'n.js': 'm.j.map' });
    await passes(
      given,
      contains('<capture:A/>=<capture:A/>'),
      json('<capture:B/>-<capture:B/>', 'content').replace('"a"', '"b"'),
      is('$A $B', 'z x-y'),
    );
    await passes(given, contains('m.<capture:H/>.map', 'm.<capture:H/>.js'), is('$H', 'k'));
    await fails([given, contains('<capture:A/>=<capture:A/> ')], `A ${SAME}`, '"x" in "a"\n  "y" in "a"');
    for (const step of [
      'Then every file matching "*.js" should contain "<capture:H/>.map"',
      'Then for every file matching "*.js", file "$FILE" should contain "<capture:H/>.map"',
    ]) {
      await passes(given, step, is('$H', 'j'));
      await fails([given, put({ 'n.js': 'q.map' }), step], SAME, '"q" in "n.js"');
    }
  });

  it('in a tree comes from the entry that was paired', async () => {
    const given = put({ 'p-1/a.txt': 'kind=x id=1', 'p-1/b.txt': 'kind=y id=2', 'p-1/index.js': '', 'p-1/c3.js': '' });
    await passes(
      given,
      tree(
        '- p-<capture:V/>/<regexp:.*/>.txt: kind=y id=<capture:ID/>\n- p-<capture:V/>/index.js\n- p-<capture:V/>/<capture:C/>.js',
      ),
      is('$V $ID $C', '1 2 c3'),
    );
    await fails([given, tree('- p-<capture:V/>/b.txt: kind=y id=<capture:V/>')], SAME, 'in the name of "p-1"');
    await fails([given, tree('- p-1/<capture:N/>.txt')], 'exactly one entry, and 2 entries fit', 'a.txt\n  b.txt');
  });

  it('in data comes from the item or key that holds', async () => {
    const given = put({
      a: '{"list": [{"n": "a", "f": "1"}, {"n": "b", "f": "2"}], "m": {"x": false, "y": true}, "port": 80}',
    });
    await passes(
      given,
      json('{"list": [{"f": "<capture:F/>", "n": "b"}], "m": {"<capture:K/>": true}}'),
      json('port: <capture:PORT/>', 'YAML containing'),
      is('$F $K $PORT', '2 y 80'),
    );
    await fails([given, json('{"m": {"<capture:K/>": "<any/>"}}')], '2 entries fit');
    await fails([given, json('{"list": [{"n": "<capture:A/>", "f": "<capture:A/>"}]}')], SAME, '$.list[0].f');
    await fails([given, json('{"port": "<capture:P/>"}')], 'check it as YAML');
  });

  it('comes from a table of changes, and from lines', async () => {
    const changes = (...rows) => [
      'Given I remember the files',
      put({ 'm.1.js': 'b=2\na=1', 'n.2.js': '' }),
      `Then only these files should have changed:\n${rows.map((row) => `| added | ${row} |`).join('\n')}`,
    ];
    await passes(
      ...changes('<capture:A/>.<regexp:\\d/>.js', 'n.2.js'),
      'And file "m.1.js" should contain these lines in any order:\na=1\nb=<capture:B/>',
      is('$A $B', 'm 2'),
    );
    await fails(changes('m.<capture:A/>.js', 'n.<capture:A/>.js'), SAME);
    await fails(changes('<capture:A:.*/>', '<regexp:.*/>'), '2 entries fit');
  });

  it('is left unset by a try that fails', () =>
    passes(
      (workspace) => {
        put({ 'm.old.js': 'no' })(workspace);
        setTimeout(() => {
          workspace.nodeFs().rmSync(workspace.resolve('m.old.js'));
          put({ 'm.new.js': 'yes' })(workspace);
        }, 100);
      },
      'Then within 30 seconds, file "m.<capture:H/>.js" should contain "yes"',
      is('$H', 'new'),
    ));
});

describe('a capture', () => {
  const { passes, fails } = scenarios({ options: { commands: true, variables: { MINE: 'x' } } }, [
    TEMPORARY,
    put({ a: '{"k": "v"}' }),
  ]);

  needs('links').it('takes the target of a link', () =>
    passes(
      'Given there is a symlink "l" to "v1"',
      'Then there should be a symlink "l" to "v<capture:A/>"',
      tree(`- l 'link:"<capture:B/>"'`),
      is('$A $B', '1 v1'),
    ),
  );

  it('takes output, and each wait its own occurrence', () =>
    passes(
      js(`console.log('built 1; built 2;'); ${STAYS}`, ' in the background'),
      ...[1, 2].flatMap((n) => ['When I wait for the output to contain "built <capture:N/>;"', is('$N', `${n}`)]),
      js('console.log(JSON.stringify({ n: String($N + 1) }))'),
      'Then the stdout of the last command should be JSON:\n{ "n": "<capture:A/>" }',
      'And the stdout of the last command should contain exactly "{<capture:B:.*/>}"',
      'And it should pass with "\\"<capture:C/>\\""',
      is('$A $B $C', '3 "n":"3" n'),
    ));

  needs(TERMINAL).it('takes the screen', () =>
    passes(
      js("console.log('code: ab')", ' in a terminal'),
      'Then the screen should contain "code: <capture:A/>"',
      'And the screen should be:\n<capture:B/>: ab',
      is('$A $B', 'ab code'),
    ),
  );

  it("reaches a step of the user's own", async () => {
    let given;
    const after = ({ Then }) => Then('I get {string}', (text) => void (given = text));
    await scenarios({ after }, [TEMPORARY]).passes(put({ a: 'v7' }), contains('v<capture:V/>'), 'Then I get "$V"');
    expect(given).to.equal('7');
  });

  it('works in operations and chai, but not in their negatives', () =>
    passes(async (workspace) => {
      use(chaiFs);
      const at = workspace.locate('a');
      await assertFile(workspace.locate('<capture:A/>'));
      await assertContains(at, '"<capture:B/>"');
      await assertTree(workspace.locate('.'), { a: '{"k": "<capture:C/>"}' });
      await expect(at).to.include.content('<capture:D:\\W/>');
      await within(workspace, 5, async () => {
        await assertContains(at, '<capture:G:v/>');
        expect(workspace.expand('$G')).to.equal('v');
      });
      await runCommand(workspace, 'node -p 6*7');
      await waitForOutput(workspace, '<capture:E/>');
      expect(workspace.expand('$A $B $C $D $E')).to.equal('a k v { 42');
      for (const negative of [
        () => assertNotContains(at, 'x<capture:F/>'),
        () => expect(at).not.to.include.content('x<capture:F/>'),
      ])
        expect(await negative().catch(String)).to.include('A negative check has no text to capture as F');
    }));

  for (const [step, phrase] of [
    ['Then file "a" should not contain "x<capture:A/>"', 'A negative check'],
    ['Then there should be no file "x<capture:A/>"', 'A negative check'],
    [json('{"x<capture:A/>": "<absent/>"}'), 'Nothing can be captured where <capture:A/> stands'],
    ['Then there should be 1 file matching "<capture:A/>"', 'a glob cannot hold'],
    [contains('<capture:CWD/>'), 'is built in'],
    [contains('<capture:MINE/>'), 'is set by the option'],
    [contains('<capture:my-hash/>'), "cannot be a variable's name"],
    [contains('<capture:A:(/>'), 'is not a regular expression'],
    [contains('<capture:A:\\d+'), 'is never closed'],
    [contains('<capture:A/> $A'), 'gets its value once this step has passed'],
    ['When I replace "<capture:A/>" with "$A" in "a"', 'cannot capture'],
    ['Given I mask "<capture:A/>" as "x"', 'A mask cannot capture'],
    ['Given there is a file "<capture:A/>"', 'cannot be created'],
  ])
    it(`is refused in: ${step.split('\n')[0]}`, () => fails(step, phrase));

  it("is refused for the name of another step's variable", () =>
    fails(['Given the temp directory is temporary', contains('<capture:TEMP_DIR/>')], 'set by another kind of step'));

  it('is named where a later step misspells it', async () => {
    const given = [put({ a: 'k', b: 'x.y' }), contains('<capture:HASH/>')];
    await fails([...given, contains('$HSAH', 'b')], 'Did you mean ${HASH}?');
    await fails([...given, 'Then there should be a file "b" with content "<capture:A/>"'], 'as in <capture:A:.+/>');
    for (const name of ['$hash', '$HASH_old']) {
      const step = (text) => `Then there should be no file "${text}.js"`;
      const plain = name.replace('$', '<regexp:\\$/>');
      await warns({ given, step: step(name), says: 'Did you mean ${HASH}?', ways: [[plain, step(plain)]] });
    }
  });

  it('and the wildcards of data warn where a negative has them out of place', async () => {
    const given = [put({ 'm-1.js': 'in 12ms' })];
    for (const step of [
      'there should be no file "m-<any/>.js"',
      'there should be no file "m-<capture:H>.js"',
      'file "m-1.js" should not contain "in <number/>ms"',
    ])
      await warns({ given, step: `Then ${step}`, says: 'read as a placeholder' });
    await strictly().passes(...given, 'Then file "m-1.js" should not contain "<any/>"');
  });

  it('is plain in what is written, and so is a tag of XML', () =>
    passes(
      'Given there is a file "b" with content "<capture:A/> <capture:frame>"',
      'Then there should be a file "b" with content "<capture:A/> <capture:frame>"',
      contains(' <capture:frame>', 'b'),
      is('$A', '$A'),
    ));
});

describe('an update', () => {
  const feature = (step, block) =>
    `Feature: F\nScenario: S\n${step}\n"""\n${block}\n"""\nThen file "a" should contain "$H"\n`;
  const file = (how) => `Then there should be a file "a" with ${how}content:`;

  for (const [step, block, kept] of [
    [file(''), '{"file": "m.<capture:H/>.js", "ms": 1}', '{"file": "m.<capture:H/>.js", "ms": 2'],
    [
      file('JSON '),
      '{"file": "m.<capture:H:\\w+/>.js", "ms": "<number:1..3/>"}',
      '"m.<capture:H:\\w+/>.js", "ms": "<number:1..3/>"',
    ],
    ['Then there should be only these files in "d":', '- m.<capture:H/>.js', '- m.<capture:H/>.js\n'],
  ])
    it(`keeps a capture, and writes none by chance: ${step}`, async () => {
      write({ a: '{"file": "m.x1.js", "ms": 2, "raw": "<capture:Z/>", "any": "<any/>"}', 'd/m.x1.js': '', 'd/n': '' });
      const { text } = await updates(feature(step, block));
      expect(text).to.include(kept).and.not.include('<capture:Z');
    });
});

describe('"<any/>" and "<number/>"', () => {
  const { passes, fails } = scenarios({}, [
    TEMPORARY,
    put({ a: '{"n": 2.50, "big": -1e3, "z": 0, "s": "2", "nil": null, "o": {"k": []}}' }),
  ]);
  const holds = (key, value) => json(`{"${key}": "${value}"}`);

  it('match a whole value', () =>
    passes(
      ...['n', 's', 'nil', 'o'].map((key) => holds(key, '<any/>')),
      ...['<number/>', '<number:2.5..2.5/>', '<number:..3/>', '<number:2../>'].map((range) => holds('n', range)),
      holds('big', '<number:-1000..-1e3/>'),
      holds('z', '<number:0../>'),
    ));

  for (const [key, value, phrase] of [
    ['gone', '<any/>', '$.gone: missing'],
    ['s', '<number/>', 'is "2", expected "<number/>"'],
    ['nil', '<number/>', 'is null'],
    ['n', '<number:2.51../>', 'is 2.50, expected "<number:2.51../>"'],
    ['n', '<number:..2.49/>', 'is 2.50'],
    ['n', '<number:3..2/>', 'the lower first'],
    ['n', '<number:1-3/>', 'A range is two numbers'],
    ['s', 'v<number/>', 'stand for a whole value'],
    ['n', '<regexp:.+/>', 'For a number, write "<number/>"'],
  ])
    it(`fail for ${key}: ${value}`, () => fails(holds(key, value), phrase));
});
