import { expect } from 'chai';
import { assertData } from '../../../../src/index';
import { expectVerdicts, verdict } from '../../../support/direct';

const row = (how, actual, expected, message) => [
  { f: actual },
  `there should be a file "f" with ${how}:\n${expected}`,
  message,
];
const toml = (...rest) => row('TOML content', ...rest);

describe('JSONC', () => {
  it('has comments and trailing commas, and is otherwise JSON', () =>
    expectVerdicts([
      row(
        'JSONC content',
        '{ // "a\\\n"a": [1,], /* *\\/ */ "b": "//\\"",}',
        '{"a": [1], "b": "//\\"",} // x',
        'passes',
      ),
      row('JSONC containing', '{"a": 1, "b": "v2"} // x', '{"b": "v<regexp:\\d/>"}', 'passes'),
      row(
        'JSONC containing',
        '{/* "a": 1 */}',
        '{"a": 1}',
        /does not contain the expected JSONC.*\n\n- \$\.a: missing/,
      ),
      row('JSONC content', '{"a": 1, "\\u0061": 1}', '1', /the key "a" is there twice/),
      row('JSONC content', '9007199254740993', '9007199254740992', /is 9007199254740993/),
      row('JSONC content', '[,]', '[]', /column 2: value expected\.\n/),
      row('JSONC content', '1 /* open', '1', /unexpected end of comment/),
      row('JSONC content', '["\\\\q\\u12"]', '1', /column 2: invalid escape character/),
    ]));

  it('is suggested where JSON fails on either', () =>
    expectVerdicts([
      row(
        'JSON content',
        '{} // a',
        '{}',
        /^"f" .* JSON has no comments; to allow them, write JSONC in place of JSON\./,
      ),
      row('JSON content', '{"a": 1,\n}', '{}', /^"f" .* JSON has no trailing commas; .* JSONC/),
      row('JSON containing', '[1]', '[/* a */ 1]', /^The expected JSON .* no comments; .* JSONC/),
      row('JSON containing', '[1]', '[1,]', /^The expected JSON .* no trailing commas; .* JSONC/),
      row('JSON content', '{"a": }', '1', /value expected\.\n/),
      row('NDJSON content', '[1,]', '1', /value expected\.\n/),
    ]));
});

describe('TOML files', () => {
  it('are compared as data', () =>
    expectVerdicts([
      toml('[a]\nb = 0x10\n[[c]]\nd = 1_0.0', 'a.b = 16\nc = [{ d = 1e1 }]', 'passes'),
      toml('a = """\r\nx\r\ny"""\r\n', 'a = "x\\ny"', 'passes'),
      toml('a1 = "v2"', '"a<regexp:\\d/>" = "v<regexp:\\d/>"', 'passes'),
      toml('a = "v2"', "a = 'w<regexp:\\d/>'", /\$\.a: is "v2", expected "w<regexp:\\d\/>"/),
      toml('a = 9007199254740993', 'a = 9007199254740992', /is 9007199254740993, expected 9007199254740992/),
      toml('a = 0.10000000000000000001', 'a = 0.1', /is 0\.10000000000000000001/),
      toml('[__proto__]\na = 1', '', /\+ \$\.__proto__: unexpected, is {"a": 1}/),
      row('TOML containing', 'b = 1', '__proto__.a = 1', /\$\.__proto__: missing/),
    ]));

  it('tell dates and times apart', async () => {
    const groups = [
      ['2024-01-01T10:00:00Z', '2024-01-01 10:00:00.000+00:00', '2024-01-01t10:00z'],
      ['2024-01-01T11:00:00+01:00'],
      ['2024-01-01T10:00:00'],
      ['2024-01-01T10:00:00.0000000001Z'],
      ['2024-01-01T00:00:00'],
      ['2024-01-01'],
      ['"2024-01-01"'],
      ['10:00:00', '10:00:00.0'],
      ['10:00:00.0001'],
    ];
    const rows = groups.flatMap((group) =>
      groups.flatMap((other) =>
        other.map((value) => {
          const differs = `"f" is not the expected TOML (1 difference)\n\n~ $.a: is ${group[0]}, expected ${value}`;
          return toml(`a = ${group[0]}`, `a = ${value}`, group === other ? 'passes' : differs);
        }),
      ),
    );
    await expectVerdicts(rows);
  });

  it('name the place of a fault', () =>
    expectVerdicts([
      toml('a = 1\na = 2', '', /^"f" cannot be read as TOML: line 2, column 1: this key or table is there twice/),
      toml('a = { b = 123456, c = true, b = 1 }', '', /line 1, column 29: this key or table is there twice/),
      toml('a = 2023-02-29', '', /column 5: "2023-02-29" is not a number, a boolean, a date or a time/),
      toml('a = two words', '', /column 5: "two" .* has no quotes/),
      toml('', 'a = <regexp:\\d/>', /^The expected TOML .* goes inside a quoted string/),
      toml('', '<regexp:a/> = 1', /goes inside a quoted string/),
      toml('a =\u00a0"b"', '', /column 4: "\\xa0" is not .* This is a no-break space/),
      toml('# a\rb = 1\r', '', /column 4: .* A CR alone does not end a line/),
      toml('```toml\na = 1\n```', '', /This is a Markdown fence/),
      toml('a = “b”', '', /Typographic quotes/),
    ]));
});

describe('assertData', () => {
  it('takes each format, and names them for any other', async () => {
    const asserts = (format, text) =>
      verdict({ f: 'a = 1' }, (workspace) => assertData(workspace.locate('f'), format, text)).catch(
        ({ message }) => message,
      );
    expect(await asserts('TOML', 'a = 1.0')).to.equal('passes');
    expect(await asserts('TOML', 'a = 2')).to.include('is 1, expected 2');
    expect(await asserts('JSONC', '1')).to.include('cannot be read as JSONC');
    expect(await asserts('toml', '')).to.include('"toml" is not a format. Did you mean "TOML"?');
  });
});
