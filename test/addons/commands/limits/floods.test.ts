import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import { decodeRaw, encodeRaw } from '../../../../src/core/util/raw-text';
import { foldBytes, foldLoneReturns, foldText } from '../../../../src/core/match/text/line-endings';
import { Capture } from '../../../../src/addons/commands/capture';
import { CUCUMBER, link, node } from '../../../support/process';
import { holds } from '../../../support/property';
import { scenarios, TEMPORARY } from '../../../support/run';
import { read, sandbox, write } from '../../../support/sandbox';
import { slowed } from '../../../support/slowdown';
import { secondsOf, timingSupport } from '../../../support/step-times';

const MiB = 1 << 20;
const block = (step, text) => `${step}\n"""\n${text}\n"""`;

function filled(size, unit, start = '', end = '') {
  const bytes = Buffer.alloc(size, unit, 'latin1');
  bytes.write(start, 'latin1');
  bytes.write(end, size - end.length, 'latin1');
  return bytes;
}

/** Each case is steps, of which only the last fails, and a phrase of its message. */
async function expectOrdinaryFailures(cases, options = { commands: true }) {
  const scenarioOf = (steps) =>
    ['Scenario: S', 'there is a file "$TEST_DIR/to-undo"', TEMPORARY.replace('Given ', ''), ...steps].join('\n* ');
  link();
  write({
    'features/support.mjs': `import { FsManager } from 'cucumber-fs'; new FsManager(${JSON.stringify(options)}).register();`,
    'features/timing.mjs': timingSupport(),
    'features/floods.feature': `Feature: F\n${cases.map((row) => scenarioOf(row.slice(0, -1))).join('\n')}`,
  });
  const { status, signal } = await node('--max-old-space-size=512', CUCUMBER, '--format', 'json:report.json');
  expect({ status, signal }).to.deep.equal({ status: 1, signal: null });
  const { elements } = JSON.parse(read('report.json'))[0];
  expect(elements).to.have.length(cases.length);
  elements.forEach(({ steps }, i) => {
    const { result } = steps.findLast(({ hidden }) => !hidden);
    const which = String(cases[i].at(-2));
    expect(result.error_message?.slice(0, 2000), which).to.include(cases[i].at(-1));
    expect(result.error_message.length, which).to.be.below(20_000);
    expect(secondsOf(result, i), which).to.be.below(slowed(10));
  });
  expect(fs.existsSync('to-undo')).to.equal(false);
  expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
}

describe('a flood ends in an ordinary failure, under a heap of 512 MB', function () {
  this.timeout(slowed(120_000));
  const BOTH =
    'const bytes = fs.readFileSync(process.argv[1]); process.stdout.write(bytes); process.stderr.write(bytes)';
  const flood = (name, then = '') => `\`node -e "${BOTH}; ${then}" $TEST_DIR/${name}\``;

  it('of output, under each sentence', () => {
    write({ nul: Buffer.alloc(16 * MiB) });
    const run = `I run ${flood('nul')}`;
    return expectOrdinaryFailures([
      [
        'I run `node -e "process.stdout.write(Buffer.alloc(17e6))"`',
        'the output should not contain "x"',
        'past the limit of 16 MiB',
      ],
      [run, 'the output should contain "x"', 'does not contain "x"'],
      [run, 'the output should contain exactly "x"', 'The first difference is at byte offset 0'],
      [run, 'the output should match /x/', 'does not match /x/'],
      [run, 'the output should not match /./', 'but has "\\x00"'],
      [run, 'the stderr should not contain anything', 'should be empty'],
      [run, 'the exit status should be 1', 'expected exit status 1'],
      [run, 'within 0.5 seconds, the output should contain "x"', 'does not contain "x"'],
      [`${run} in the background`, 'I wait for the output to contain "x"', 'ended before its output contained'],
      [`I successfully run ${flood('nul', 'process.exitCode = 3')}`, 'exited with status 3'],
      [`I successfully run ${flood('nul', 'setTimeout(() => {}, 60000)')} for up to 1 second`, 'timed out'],
    ]);
  });

  const OUTPUTS = {
    newlines: ['the output should contain exactly "x"', 'is not the expected text', '\n'],
    'CRLF line endings': ['the output should match /x/', 'does not match', '\r\n'],
    'invalid UTF-8': ['the output should match /x/', 'does not match', '\xc3\xa9\xff\xff'],
    'colour codes': ['the output should contain "x"', 'does not contain', '\x1b[31;1m\xff'],
    'one escape sequence that never ends': ['the output should contain "x"', 'does not contain', ';a', '\x1b]'],
  };
  for (const [kind, [step, phrase, ...content]] of Object.entries(OUTPUTS)) {
    it(`of ${kind}, from several commands`, () => {
      write({ flood: filled(16 * MiB, ...content) });
      const runs = Array(3).fill(`I run ${flood('flood')}`);
      return expectOrdinaryFailures([['I ignore line endings', ...runs, step, phrase]]);
    });
  }

  it("of escapes and colour codes, in Aruba's view, in the raw one, and as data", () => {
    write({ flood: filled(16 * MiB, '..\x1b[31m\\n\\e[1m\r\n\xff', 'up'), text: filled(16 * MiB, 'a', '"', '"') });
    const run = `I run ${flood('flood')}`;
    const waits = 'I wait for the stdout to contain "u<regexp:p/>"';
    const negatives = ['the output should not contain "31"', 'the output should not match /3[1]/'];
    const cases = [
      [run, run, 'the output should contain "x"', 'does not contain'],
      [run, 'the output should match /x/', 'does not match'],
      [run, block('the output should contain exactly:', 'x\\n'), 'is not the expected text'],
      [run, ...negatives, 'the output should not contain "[31m"', 'with its colour codes'],
      [run, waits, waits, 'needs a later occurrence'],
      [run, 'the output should be 1 byte long', 'is 33,554,432 bytes long'],
      [`I run ${flood('text')}`, block('the stdout should be JSON:', '"x"'), '~ $: is "aaaa'],
    ];
    return expectOrdinaryFailures(cases, { aruba: true });
  });

  const data = (format, text) => block(`there should be a file "$TEST_DIR/big" with ${format} content:`, text);
  const CONTENT = [
    ['file "$TEST_DIR/big" should contain "x"', 'does not contain'],
    ['file "$TEST_DIR/big" should contain "x<regexp:y/>"', 'does not contain'],
    [block('there should be a file "$TEST_DIR/big" with content:', 'x'), 'does not have the expected content'],
    [block('there should be these files in "$TEST_DIR":', '- big: x<regexp:y/>'), 'content differs'],
    [data('JSON', '1'), 'cannot be read as JSON'],
  ];
  const FILES = {
    NULs: [['\0'], [...CONTENT, [data('YAML', '1'), 'limit of 32 MiB']]],
    'one line': [['a'], CONTENT],
    'CRLF line endings': [['\r\n'], [['I ignore line endings', ...CONTENT[3]]]],
    'lone CRs': [['\r'], [CONTENT[4]]],
    'blank lines': [
      ['\n', '', '}'],
      [
        [data('NDJSON', '1'), 'line 60000000, column 1'],
        [data('TOML', ''), 'limit of 32 MiB'],
      ],
    ],
    'one string': [['\x7f', '"', '"'], [[data('JSON', '"x"'), '~ $: is "\\x7f\\x7f']]],
    'one key': [['\x7f', '{"', '":1}'], [[data('JSON', '{}'), '+ $["\\x7f\\x7f']]],
    'one string of escapes': [['\\n', '["', '"]'], [[data('JSONC', '[]'), '+ $[0]: unexpected, is "\\n\\n']]],
    'one number': [['1'], [[data('JSON', '1'), '~ $: is 1111']]],
    'one exponent': [['1', '1e'], [[data('JSON', '1'), 'limit of 1,000 digits']]],
    spaces: [[' '], [[data('JSON', '1'), 'limit of 1,000,000 spaces in a row']]],
  };
  for (const [kind, [content, cases]] of Object.entries(FILES)) {
    it(`of ${kind}, in a file of 60 MB`, () => {
      write({ big: filled(60e6, ...content) });
      return expectOrdinaryFailures(cases);
    });
  }

  it('of one value, or of nothing, in YAML and TOML of 30 MB', () => {
    const cases = [
      ['YAML', ['a', '"', '"'], '~ $: is "aaaa'],
      ['YAML', ['a', '"', '": 1'], '+ $["aaaa'],
      ['YAML', ['1'], '~ $: is 1111'],
      ['YAML', ['f', '0x'], 'limit of 1,000 digits'],
      ['YAML', ['\\n', '["', '"]'], 'limit of 1,500,000 YAML marks'],
      ['YAML', ['\n'], 'limit of 1,500,000 line breaks'],
      ['YAML', ['\0'], 'it has a NUL'],
      ['YAML', [' a', '%A'], 'this directive is too long'],
      ['YAML', ['a', '!', ' b'], 'a tag is too long'],
      ['TOML', ['1', 'a='], '+ $.a: unexpected, is 1111'],
      ['TOML', ['=1'], 'unexpected end of key'],
    ];
    cases.forEach(([, content], i) => write({ [i]: filled(30e6, ...content) }));
    const step = (format, i) => data(format, format === 'YAML' ? '{}' : '').replace('big', i);
    return expectOrdinaryFailures(cases.map(([format, , phrase], i) => [step(format, i), phrase]));
  });

  it('of packages, in a lock file of 20 MB', () => {
    const entry = (i) =>
      `\n  '@scope/name-${i}@1.0.0':\n    resolution: {integrity: sha512-${'A'.repeat(86)}==}\n    engines: {node: '>=18'}\n` +
      `    dependencies:\n${[1, 2, 3, 4].map((n) => `      dependency-${n}: ${n}.2.3\n`).join('')}`;
    write({ big: `packages:${Array.from({ length: 70_000 }, (_, i) => entry(i)).join('')}` });
    expect(fs.statSync('big').size).to.be.above(20e6);
    const last = (node) =>
      data('YAML', `packages: {'@scope/name-69999@1.0.0': {engines: {node: '${node}'}}}`).replace(
        'content',
        'containing',
      );
    return expectOrdinaryFailures([[last('>=18'), last('>=20'), '.engines.node: is ">=18", expected ">=20"']]);
  });

  it('of strings, each a difference', () => {
    write({ big: JSON.stringify(Array(900_000).fill('\x7f'.repeat(61))) });
    return expectOrdinaryFailures([[data('JSON', '[]'), '900,000 differences']]);
  });

  it("of newlines and of invalid UTF-8, under Aruba's sentences", () => {
    write({ lines: filled(60e6, '\n'), invalid: filled(60e6, '\xff') });
    const cases = [
      ['the file "$TEST_DIR/lines" should match /x/', '59,999,979 more lines'],
      ['the file "$TEST_DIR/invalid" should contain exactly "x"', 'does not have the expected content'],
    ];
    return expectOrdinaryFailures(cases, { aruba: true });
  });

  it('of long lines, in each of many files', () => {
    const names = Array.from({ length: 80 }, (_, i) => `f${i}`);
    write({ line: Buffer.concat([Buffer.from('€'), Buffer.alloc(4 * MiB, 'a')]), 'many/': '' });
    for (const name of names) fs.linkSync('line', `many/${name}`);
    const tree = block(
      'there should be these files in "$TEST_DIR/many":',
      names.map((name) => `- ${name}: x<regexp:y/>`).join('\n'),
    );
    return expectOrdinaryFailures([[tree, '80 differences']]);
  });
});

describe('work that is done in pieces', () => {
  const { fails } = scenarios({ options: { commands: true } }, [TEMPORARY]);

  const counts = (from, length, prefix = '') =>
    `When I run \`node -p "Array.from({ length: ${length} }, (_, i) => '${prefix}' + (${from} + i)).join('\\n')"\``;

  it('keeps the end of every stream in the attachment, and short ones whole', async () => {
    const { attachments } = await fails(
      [counts(1, 1e6), counts(1, 1000, 'small'), counts(2_000_001, 1e6), 'Then the output should contain "x"'],
      '(999,970 earlier lines)\n    2999971\n',
    );
    const { body } = attachments.find(({ fileName }) => fileName === 'commands.txt');
    expect(body.length).to.be.at.most(4 * MiB);
    for (const part of ['    1000000\n', 'stdout:\n    small1\n', '    small1000\n', '    3000000\n  stderr: (empty)'])
      expect(body.includes(part), part).to.equal(true);
  });

  it('drops the same colour codes wherever a chunk ends', () => {
    const bytes = Buffer.from('\x1b[31;1mé\x1b]8;;link\x1b\\ a\x9b0m\x1b]0;title\x9c Û😀\x1b\x1b[m');
    for (let at = 0; at <= bytes.length; at++) {
      const capture = new Capture();
      capture.add(bytes.subarray(0, at));
      capture.bytes();
      capture.add(bytes.subarray(at));
      expect(capture.bytes().toString()).to.equal('é a Û😀');
    }
  });

  it('folds the same line endings wherever a block ends', () => {
    for (let before = 65_536 - 8; before <= 65_536; before++) {
      const text = `${'a'.repeat(before)}\r\r\n\n\r\n\rb\r`;
      expect(foldText(text)).to.equal(text.replaceAll('\r\n', '\n'));
      expect(foldBytes(Buffer.from(text)).toString()).to.equal(text.replaceAll('\r\n', '\n'));
      expect(foldLoneReturns(text)).to.equal(text.replace(/\r(?!\n)/g, '\n'));
    }
  });

  it('decodes as Node does, and loses no byte', () => {
    const edges = fc.constantFrom(...Buffer.from('00417f808f909fa0b2bfc0c1c2dfe0edeff0f4f5ff', 'hex'));
    return holds(5000, fc.array(edges, { maxLength: 8 }), fc.string({ unit: 'binary' }), async (list, text) => {
      const bytes = Buffer.from(list);
      const whole = Buffer.concat([bytes, Buffer.of(0xff), Buffer.from(text)]);
      expect(encodeRaw(decodeRaw(whole))).to.deep.equal(whole);
      expect(decodeRaw(whole).endsWith(`\udcff${text}`)).to.equal(true);
      const start = decodeRaw(whole).slice(0, -text.length - 1);
      expect(start.isWellFormed()).to.equal(isUtf8(bytes));
      expect(start.replace(/\p{Cs}/gu, '')).to.equal(bytes.toString().replaceAll('\ufffd', ''));
    });
  });
});
