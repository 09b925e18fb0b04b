// Files and heaps here are about an eighth of the stated 64 MiB and 512 MB, which keeps the tests quick.
import fs from 'node:fs';
import { expect } from 'chai';
import { limits } from '../../../../src/core/util/limits';
import { withLimits } from '../../../support/direct';
import { CUCUMBER, link, node } from '../../../support/process';
import { inTemporary, put, runFeature } from '../../../support/run';
import { read, write } from '../../../support/sandbox';
import { slowed } from '../../../support/slowdown';

const SIZE = 8e6;
const filled = (unit) => unit.repeat(SIZE / unit.length);
const featureOf = (scenarios) =>
  `Feature: F\n${scenarios.map((steps) => ['Scenario: S', 'current directory is temporary', ...steps].join('\n* ')).join('\n')}`;

function cucumber(heap, scenarios, ...args) {
  link();
  write({
    'features/support.mjs': "import { FsManager } from 'cucumber-fs'; new FsManager({ commands: true }).register();",
    'features/heap.feature': featureOf(scenarios),
  });
  return node(`--max-old-space-size=${heap}`, CUCUMBER, ...args);
}

describe('millions of matches', function () {
  this.timeout(slowed(120_000));
  const utf32 = (text) => Buffer.from(Uint32Array.from(`\ufeff${text}`, (one) => one.codePointAt(0)).buffer);

  it('are replaced within a small heap', async () => {
    const cases = [
      ['a', 'b', filled('a line with a few matches\n'), filled('b line with b few mbtches\n')],
      ['<regexp:[a-c]/>', 'é', filled('abc€'), filled('ééé€')],
      ['<regexp:(?<=€)a+/>\\n', 'b\\n', filled('aaaaa€aa\r\n'), 'aaaaa€b\r\n'.repeat(SIZE / 10)],
      ['€', '😀', utf32('€'.repeat(SIZE / 4)), utf32('😀'.repeat(SIZE / 4))],
    ];
    cases.forEach(([, , given, expected], i) => write({ [`given${i}`]: given, [`snapshots/${i}`]: expected }));
    const scenarios = cases.map(([pattern, text], i) => [
      `I copy "$TEST_DIR/given${i}" to "big"`,
      `I replace "${pattern}" with "${text}" in "big"`,
      `file "big" should match the snapshot "snapshots/${i}"`,
    ]);
    const { status, output } = await cucumber(80, scenarios);
    expect(status, output).to.equal(0);
  });

  it('are masked within a small heap, by several masks and as the temporary path', async () => {
    const [paths, rows] = [50_000, 500_000];
    write({
      'write.js': `require('fs').writeFileSync('big', (process.cwd() + '\\r\\n').repeat(${paths}) + 'aaaa1€bbbX\\r\\n'.repeat(${rows}))`,
      'snapshots/big': '$CWD\r\n'.repeat(paths) + 'XXXXN€Y\r\n'.repeat(rows),
    });
    const masks = { a: 'X', '<regexp:\\d/>': 'N', '<regexp:b+X/>': 'Y', X: 'not masked twice', C: 'nor in part' };
    const { status, output } = await cucumber(80, [
      [
        'I successfully run `node $TEST_DIR/write.js`',
        ...Object.entries(masks).map(([pattern, text]) => `I mask "${pattern}" as "${text}"`),
        'file "big" should match the snapshot "snapshots/big"',
      ],
    ]);
    expect(status, output).to.equal(0);
  });

  it('are refused where the result is past its limit', () =>
    withLimits({ replacedCharacters: 10 }, async () => {
      const { passes, fails } = inTemporary;
      const REFUSAL = '"f" would grow past the limit of 10 characters';
      const REPLACE = 'When I replace "a" with "bb" in "f"';
      write({ 'snapshots/f': '' });
      await passes(put({ f: 'aaaaa' }), REPLACE, 'Then file "f" should contain "bbbbbbbbbb"');
      await fails([put({ f: 'aaaaa.' }), REPLACE], REFUSAL);
      await fails(
        [put({ f: 'aaaaa.' }), 'And I mask "a" as "bb"', 'Then file "f" should match the snapshot "snapshots/f"'],
        REFUSAL,
      );
    }));
});

describe('many failures', function () {
  this.timeout(slowed(120_000));
  const LINE = `€${'x'.repeat(390)}\n`;
  const sizeOf = (texts) => texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0);
  const inReport = (kind) =>
    read('report.ndjson')
      .trim()
      .split('\n')
      .flatMap((line) => JSON.parse(line)[kind] ?? []);
  const PRINTS = [
    'I run `node -p "fs.readFileSync(process.argv[1]) + 0" $TEST_DIR/big`',
    'the output should contain "y"',
  ];
  beforeEach(() => write({ big: LINE.repeat(10_000), other: LINE.replace('x', 'y').repeat(10_000) }));

  it('of large output and large files fit a small heap with every report, and each says what is wrong', async () => {
    const kinds = {
      'does not contain "y"': PRINTS,
      'does not match the snapshot': ['file "$TEST_DIR/big" should match the snapshot "other"'],
      'should not contain': ['file "$TEST_DIR/big" should not contain "<regexp:x{20}/>"'],
    };
    const cases = Array(20).fill(Object.entries(kinds)).flat();
    const formats = ['json:report.json', 'html:report.html', 'message:report.ndjson'].map((one) => `--format=${one}`);
    const { status, stdout } = await cucumber(
      192,
      cases.map(([, steps]) => steps),
      ...formats,
    );
    expect(status).to.equal(1);
    expect(stdout).to.include('60 scenarios (60 failed)').and.include('attachments are at their limit of 16 MiB');
    const messages = inReport('testStepFinished').flatMap(({ testStepResult }) => testStepResult.message ?? []);
    cases.forEach(([phrase], i) => expect(messages[i]).to.include(phrase));
    expect(fs.statSync('report.html').size).to.be.above(limits.attachmentBytes);
  });

  it('share one limit on attachments among parallel workers', async () => {
    const { status } = await cucumber(512, Array(8).fill(PRINTS), '--parallel=2', '--format=message:report.ndjson');
    expect(status).to.equal(1);
    const attached = sizeOf(inReport('attachment').map(({ body }) => body));
    expect(attached).to.be.within(limits.attachmentBytes, limits.runAttachmentBytes);
  });

  it("keep the start and the end of a message that is past the run's limit", () =>
    withLimits({ runMessageBytes: 20_000 }, async () => {
      const CRASHES = `I successfully run \`node -e "console.log(fs.readFileSync(process.argv[1]) + 0); console.error('last' + ' words'); process.exitCode = 3" $TEST_DIR/big\``;
      write({ big: LINE.repeat(29) });
      const { problems } = await runFeature(featureOf([[CRASHES], [CRASHES]]), { options: { commands: true } });
      const [whole, cut] = problems.map(({ message }) => message);
      expect(whole.split(LINE)).to.have.length(30);
      expect(cut).to.match(/exited with status 3[^]*messages are at their limit[^]*last words/);
      expect(cut.length).to.be.below(limits.shortMessageLength + 200);
    }));
});
