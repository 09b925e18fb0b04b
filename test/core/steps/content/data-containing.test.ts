import { expectVerdicts } from '../../../support/direct';
import { inTemporary, put, scenarios, TEMPORARY } from '../../../support/run';

const row = (how, actual, expected, message) => [
  { f: actual },
  `there should be a file "f" with ${how}:\n${expected}`,
  message,
];
const contains = (...rest) => row('JSON containing', ...rest);
const only = (line) => `"f" does not contain the expected JSON (1 difference)\n\n${line}`;

describe('empty lists and maps in contained data', () => {
  it('mean empty, at any depth', () =>
    expectVerdicts([
      contains('{"a": [], "b": {}, "c": 1}', '{"a": [], "b": {}}', 'passes'),
      contains('{"errors": ["boom"]}', '{"errors": []}', only('~ $.errors: is ["boom"], expected []')),
      contains('{"a": {"b": {"c": 1}}}', '{"a": {"b": {}}}', only('~ $.a.b: is {"c": 1}, expected {}')),
      contains('{"a": {}}', '{"a": []}', only('~ $.a: is {}, expected []')),
      contains('[{"id": 1, "a": [2]}]', '[{"id": 1, "a": []}]', only('~ $[0].a: is [2], expected []')),
      contains('[[1], []]', '[[]]', 'passes'),
      contains('[{"a": 1}]', '[{}]', only('- $: has no item {}; it is [{"a": 1}]')),
      contains('{"a1": [1], "a2": []}', '{"a<regexp:\\d/>": []}', 'passes'),
      contains('[]', '[]', 'passes'),
      contains('[1]', '[]', only('~ $: is [1], expected []')),
      row('TOML containing', '[a]\nb = 1', '[a]', /~ \$\.a: is {"b": 1}, expected {}/),
    ]));

  it('are an error where they would check nothing', () =>
    expectVerdicts([
      ...[
        ['JSON', '{}'],
        ['JSONC', '{ /* all */ }'],
        ['TOML', ''],
        ['TOML', '# a = 1'],
        ['YAML', '{}'],
        ['YAML', ''],
        ['YAML', '%YAML 1.2\n--- # a: 1\n  # b\n...'],
      ].map(([format, text]) =>
        row(
          `${format} containing`,
          '',
          text,
          `The expected ${format} is empty, so it would check nothing. List a key, or assert an empty document with "with ${format} content:".`,
        ),
      ),
      row('JSON content', '{}', '{}', 'passes'),
      row('TOML content', '# a', '', 'passes'),
      row('YAML containing', '', '--- null', 'passes'),
    ]));
});

describe('"<absent/>"', () => {
  it('says that a key is not there', () =>
    expectVerdicts([
      contains('{"a": {"b": 1}}', '{"a": {"c": "<absent/>"}, "toString": "<absent/>"}', 'passes'),
      contains('{"a": {"b": 1}}', '{"a": {"b": "<absent/>"}}', only('+ $.a.b: should be absent, is 1')),
      contains('{"a": null}', '{"a": "<absent/>"}', only('+ $.a: should be absent, is null')),
      contains('{"a": "<absent/>"}', '{"a": "<absent/>"}', only('+ $.a: should be absent, is "<absent/>"')),
      contains('{}', '{"a": {"b": "<absent/>"}}', only('- $.a: missing, expected {"b": "<absent/>"}')),
      contains('{"a": []}', '{"a": {"b": "<absent/>"}}', /is \[\], expected/),
      contains('[{"a": 1}, {"b": 1}]', '[{"a": "<absent/>", "b": 1}]', 'passes'),
      contains('[{"id": 1, "a": 2}]', '[{"id": 1, "a": "<absent/>"}]', only('+ $[0].a: should be absent, is 2')),
      row('YAML containing', 'a: 1', 'a: <absent/>', /\$\.a: should be absent/),
      row('TOML containing', 'a.b = 1', 'a.b = "<absent/>"', /\$\.a\.b: should be absent/),
    ]));

  it('lets no key match a placeholder', () =>
    expectVerdicts([
      contains('{"a": 1}', '{"x<regexp:.*/>": "<absent/>"}', 'passes'),
      contains('{"x1": 1, "x2": 2}', '{"x<regexp:.*/>": "<absent/>"}', /\$\.x1: should be absent.*\n.*\$\.x2: should/),
      contains('{"x1": 1}', '{"x1": 1, "x<regexp:.*/>": "<absent/>"}', only('+ $.x1: should be absent, is 1')),
      contains('{"x1": 1}', '{"x1": "<absent/>", "x<regexp:.*/>": 1}', only('+ $.x1: should be absent, is 1')),
    ]));

  it('means the same in an exact comparison', () =>
    expectVerdicts([
      row('JSON content', '{"a": 1}', '{"a": 1, "b": "<absent/>"}', 'passes'),
      row('JSON content', '{"b": 1}', '{"b": "<absent/>"}', /\(1 difference\)\n\n\+ \$\.b: should be absent, is 1$/),
      row('JSON content', '{"a": 1}', '{"b": "<absent/>"}', /\$\.a: unexpected/),
    ]));

  it('is an error where it cannot mean that, even if the file has the same text', () =>
    expectVerdicts([
      ...[
        ['"<absent/>"', '$'],
        ['{"a": [1, "<absent/>"]}', '$.a[1]'],
        ['{"a": {"<absent/>": 1}}', '$.a'],
        ...['x <absent/>', '<absent>', '<absent />', '<Absent/>', '</absent>', '<absent/', ' <absent/>'].map((text) => [
          `{"a": "${text}"}`,
          '$.a',
        ]),
      ].map(([text, path]) =>
        contains(
          text,
          text,
          RegExp(` at ${path.replace(/\W/g, '\\$&')}\\. Only "<absent/>" as the whole value of a key`),
        ),
      ),
      row('YAML content', '{}', 'a: !Ref <absent/>', /Only "<absent\/>" as the whole value/),
      contains('{}', '{"a": <absent/>}', /goes inside a quoted string/),
      contains('{"a": "x", "b": 1}', '{"a": "<regexp:x|y", "b": "<absent/>"}', /A placeholder is not closed before/),
    ]));

  it('is plain text from a placeholder or a variable', async () => {
    await expectVerdicts([
      contains('{"a": "<absent/>"}', '{"a": "<regexp:</>absent/>"}', 'passes'),
      contains('["<absent/>"]', '["<regexp:<absent/>/>"]', 'passes'),
      contains('{}', '{"a": "<regexp:</>absent/>"}', /\$\.a: missing/),
      contains('["absent", "<absentee/>"]', '["absent", "<absentee/>"]', 'passes'),
    ]);
    await scenarios({ options: { variables: { V: '<absent/>' } } }, [TEMPORARY]).fails(
      [put({ f: '{}' }), 'Then there should be a file "f" with JSON containing:\n{"a": "$V"}'],
      '$.a: missing',
    );
  });
});

describe('"#" in expected YAML', () => {
  it('is an error where it cuts text off', () =>
    inTemporary.fails(
      [put({ f: 'color:' }), 'Then there should be a file "f" with YAML containing:\ncolor: #fff'],
      'line 1, column 8: YAML cuts off "#" and what follows as a comment',
      'For a value, put it in quotes.\n\n',
    ));

  it('is a comment before a space, on a line of its own, and in the file', () =>
    expectVerdicts([
      row('YAML content', 'a: 1 #one\nb: "#fff"', '#first\na: 1 # one\nb: "#fff"', 'passes'),
      row('YAML content', 'a: "x #y"', 'a: |-\n  x #y', 'passes'),
      row('YAML content', 'a: x', 'a: x #<regexp:\\d/>', /YAML cuts off/),
    ]));
});
