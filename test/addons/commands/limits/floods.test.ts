import { isUtf8 } from 'node:buffer';
import { expect } from 'chai';
import fc from 'fast-check';
import { decodeRaw, encodeRaw } from '../../../../src/core/util/raw-text';
import { foldBytes, foldLoneReturns, foldText } from '../../../../src/core/match/text/line-endings';
import { Capture } from '../../../../src/addons/commands/capture';
import { holds } from '../../../support/property';
import { scenarios, TEMPORARY } from '../../../support/run';
import { write } from '../../../support/sandbox';
import { slowed } from '../../../support/slowdown';
import { block, expectOrdinaryFailures, filled, MiB } from '../../../support/floods';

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
