import fs from 'node:fs';
import { expect } from 'chai';
import { write } from '../../../support/sandbox';
import { slowed } from '../../../support/slowdown';

import { block, expectOrdinaryFailures, filled, MiB } from '../../../support/floods';

describe('a flood in a file ends in an ordinary failure, under a heap of 512 MB', function () {
  this.timeout(slowed(120_000));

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
