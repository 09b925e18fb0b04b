import { expectVerdicts } from '../../../support/direct';

const data = (how, actual, expected, message) => [
  { f: actual },
  `there should be a file "f" with ${how}:\n${expected}`,
  message,
];

describe('verdicts on data', () => {
  it('compare numbers by value, and nothing else as one', () =>
    expectVerdicts([
      data('JSON content', '[1000, 1e10, 0e5, -1.5]', '[10e2, 10000000000, -0.0, -15e-1]', 'passes'),
      data('JSON content', '[100, 1e10]', '[10, 1e1]', /is not the expected JSON \(2 differences\)/),
      data('YAML content', '[0x10, 0o7, 1.0]', '[16.0, 7e0, 1]', 'passes'),
      data('YAML content', '[yes, 2024-01-01]', '["yes", "2024-01-01"]', 'passes'),
      data(
        'YAML content',
        'a: !!timestamp 2024-01-01T00:00:00.1Z',
        'a: !!timestamp 2024-01-01T00:00:00.2Z',
        /1 difference/,
      ),
      data('YAML content', '10: a', '"10": a', 'passes'),
      data('YAML content', '<<: [{a: 1}, 2]', 'a: 1', /2 differences/),
      data('YAML content', '{a: 1}: 1', '1', /a key is a list or a map/),
      data('NDJSON content', '[1,\r2]', '\ufeff[1, 2]', 'passes'),
      data('JSON content', '"\ufeff"', '"\ufeff"', 'passes'),
    ]));

  it('check every pattern first, and show only the place of a fault', () =>
    expectVerdicts([
      ...['"<regexp:(/>"', '["<regexp:(/>"]', '{"a": "<regexp:(/>"}', '{"<regexp:(/>": 1}'].map((text) =>
        data('JSON content', 'not JSON', text, /^The placeholder/),
      ),
      data(
        'JSON content',
        `["${'a'.repeat(70)}" "“${'b'.repeat(70)}"]`,
        '1',
        `"f" cannot be read as JSON: line 1, column 75: comma expected.\n\n  ${'a'.repeat(58)}" "“${'b'.repeat(58)}`,
      ),
      data(
        'JSON containing',
        '[1, 2, 3]',
        '[2, 5]',
        '"f" does not contain the expected JSON (1 difference)\n\n- $: has no item 5; it is [1, 2, 3]',
      ),
      data(
        'JSON containing',
        '[{"a": 1, "b": 1, "c": 1}, {"a": 1, "b": 2, "c": 2}, 7]',
        '[{"a": 1, "b": 1, "c": 3}]',
        /\n\n~ \$\[0\]\.c: is 1, expected 3$/,
      ),
      data('JSON containing', '[7]', '[{"a": 1, "b": 1}]', /has no item/),
      data('JSON containing', '{"a": 1, "b": 1}', '{"<regexp:z/>": 1}', /missing/),
    ]));
});
