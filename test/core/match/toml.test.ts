import { spawnSync } from 'node:child_process';
import { expect } from 'chai';
import fc from 'fast-check';
import { parseToml } from '../../../src/core/match/data/formats/toml/parse';
import { SyntaxProblem } from '../../../src/core/match/data/syntax-problem';
import { capability, needs } from '../../support/capabilities';
import { cases } from '../../support/property';

// Each number, date and time is written as the reader's one spelling of it.
const TOMLLIB = `
import datetime, decimal, json, sys, tomllib
def plain(v):
    if isinstance(v, dict): return {'map': sorted([k, plain(x)] for k, x in v.items())}
    if isinstance(v, list): return [plain(x) for x in v]
    if isinstance(v, str): return {'string': v}
    if isinstance(v, bool): return str(v).lower()
    if isinstance(v, (datetime.datetime, datetime.time)):
        day = v.date().isoformat() if isinstance(v, datetime.datetime) else ''
        zone = v.isoformat()[-6:].replace('+00:00', 'Z') if v.tzinfo else ''
        return day + v.strftime('T%H:%M:%S.%f').rstrip('0') + zone
    if isinstance(v, datetime.date): return v.isoformat()
    number = decimal.Decimal(v).normalize(decimal.Context(prec=99))
    if not number.is_finite(): return str(number).replace('-NaN', 'NaN')
    sign, digits, power = number.as_tuple()
    return '-' * sign + ''.join(map(str, digits)) + f'e{power}' if number else '0'
def read(text):
    try: return plain(tomllib.loads(text, parse_float=decimal.Decimal))
    except tomllib.TOMLDecodeError: return 'refused'
print(json.dumps([read(text) for text in json.loads(sys.stdin.buffer.read())]))
`;

function plain(data) {
  if (data.type === 'list') return data.items.map(plain);
  if (data.type !== 'map') return data.type === 'string' ? { string: data.value } : data.value;
  return { map: [...data.entries.keys()].sort().map((key) => [key, plain(data.entries.get(key))]) };
}

function read(text) {
  try {
    return plain(parseToml(text));
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error;
    return 'refused';
  }
}

const among = (text) => fc.constantFrom(...text.split('|'));
const valid = among(
  'true|false|0|-0|+1|1_000|9007199254740993|0.10000000000000000001|1e3|1_0.0_1E-0_2|0xdead_BEEF|0o17|0b1_0|inf|-inf|+nan|-nan|' +
    '2024-02-29|2024-01-01T10:00:00|2024-01-01 10:00:00Z|2024-01-01t10:00:00.500z|2024-01-01T10:00:00-00:00|' +
    '2024-01-01T10:00:00.000001+05:30|10:00:00|10:00:00.250|""|\'\'|"a = 1 # [é"|\'\\\'|"\\"\\\\"|"\\u00e9\\n"|' +
    `"""\na = 1\n"" \\""" b"""""|'''a''''|'''\n[b]\n'''|"""a\\\n  b"""|""""""`,
);
const invalid = among(
  '01|1_|1__0|_1|1._0|1_.0|1e_1|0_1|1.|.5|1e|0x|0x_1|-0x1|0X1|0o8|0b2|True|Inf|word|1 2|2023-02-29|2024-13-01|2024-1-1|24:00:00|' +
    '10:60:00|10:00:00Z|10:00:00.|2024-01-01T|2024-01-01Z|2024-01-01T10:00:00+24:00|"open|"\\q"||1]|1}|=1',
);
const key = fc
  .array(among('a|b|c|1|2024-01-01|true|__proto__|constructor|"a"|\'a.b\'|"= 1"|""|a-b'), {
    minLength: 1,
    maxLength: 2,
  })
  .chain((names) => among('.| . ').map((dot) => names.join(dot)));
const few = (arbitrary) => fc.array(arbitrary, { maxLength: 3 });
const { pair } = fc.letrec((tie) => ({
  leaf: fc.oneof({ arbitrary: valid, weight: 12 }, invalid),
  pair: fc.tuple(key, among('=| = '), tie('value')).map((parts) => parts.join('')),
  value: fc.oneof(
    { maxDepth: 2 },
    { arbitrary: tie('leaf'), weight: 3 },
    fc.tuple(few(tie('value')), among(',|, # 1, "\n |\n,')).map(([items, comma]) => `[${items.join(comma)}]`),
    few(tie('pair')).map((pairs) => `{${pairs.join(', ')}}`),
  ),
}));
const header = fc.tuple(key, fc.boolean()).map(([name, isList]) => (isList ? `[[${name}]]` : `[${name}]`));
const line = fc.tuple(fc.oneof(pair, pair, header), among("|| # it's = 1")).map((parts) => parts.join(''));

const PYTHON = capability("Python's tomllib", () => spawnSync('python3', ['-c', 'import tomllib']).status === 0);

describe('TOML', () => {
  needs(PYTHON).it("is read as Python's tomllib reads it", () => {
    const texts = fc.sample(
      fc.array(line, { maxLength: 5 }).map((lines) => lines.join('\n')),
      cases(3000),
    );
    const { stdout } = spawnSync('python3', ['-c', TOMLLIB], { input: JSON.stringify(texts), maxBuffer: 2 ** 28 });
    const expected = JSON.parse(stdout);
    expect(expected.filter((data) => data !== 'refused').length).to.be.within(texts.length / 4, texts.length * 0.9);
    texts.forEach((text, i) => expect(read(text), text).to.deep.equal(expected[i]));
  });
});
