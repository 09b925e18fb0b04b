import { inTemporary, put, scenarios, TEMPORARY } from '../../../support/run';

describe('data files', () => {
  const { passes, fails } = inTemporary;
  const check = (how, actual, expected) => [
    put({ f: actual }),
    `Then there should be a file "f" with ${how}:\n${expected}`,
  ];

  const EQUAL = [
    [
      'JSON content',
      '{"a":1.0,"b":[100,-0,0.010,true,null],"__proto__":{}}',
      '{"__proto__": {}, "b": [1e2, 0, 1E-2, true, null], "a": 1}',
    ],
    [
      'JSON content',
      '{"main.3f.js":"a\\"1","main.js":2}',
      '{"main.<regexp:\\w+/>.js": "a<regexp:"\\d/>", "main.js": 2}',
    ],
    ['JSON content', '{"a":1,"b":1}', '{"<regexp:./>": 1, "<regexp:a/>": 1}'],
    ['JSON content', '{"a":1,"b":2}', '{"<regexp:./>": 2, "<regexp:\\w/>": 1}'],
    ['JSON containing', '{"a":[1,{"x":1,"y":2},3,1],"b":2}', '{"a": [{"x": 1}, 1]}'],
    ['NDJSON content', '{"a":1}\r\n\r\n[2]\r\n', '{ "a": 1 }\n[ 2 ]'],
    [
      'YAML content',
      'base: &b {x: 0x10, y: 1}\nuse: {<<: *b, y: 2.50}\nn: ~\ns: "1"\n',
      'use: {x: 16, y: 2.5}\nbase: {y: 1, x: 16}\nn:\ns: !!str 1',
    ],
    ['YAML content', 'a: 1\n---\nb: !Ref x\n', 'a: 1\n---\nb: !Ref x'],
    ['YAML content', 'a: {<<: [{x: 1}, {x: 2, y: 2}]}\n200: .inf', 'a: {x: 1, y: 2}\n200: .Inf'],
    ['YAML containing', 'a: |\n  v12\nb: 2\n', 'a: |\n  v<regexp:\\d+/>'],
  ];
  for (const [how, actual, expected] of EQUAL)
    it(`${how} accepts ${JSON.stringify(actual)}`, () => passes(...check(how, actual, expected)));

  const DIFFERENT = [
    [
      'JSON content',
      '{"id":9007199254740993}',
      '{"id":9007199254740992}',
      '$.id: is 9007199254740993, expected 9007199254740992',
    ],
    ['YAML content', 'id: 9007199254740993', 'id: 9007199254740992', 'is 9007199254740993'],
    ['YAML content', 'x: 0.10000000000000000001', 'x: 0.1', 'is 0.10000000000000000001'],
    ['JSON content', '[10,-1,0.1,101]', '[1,1,1,11]', '(4 differences)'],
    ['JSON content', '{"a":1,"b-c":2}', '{"a":1,"d":3}', '- $.d: missing, expected 3\n+ $["b-c"]: unexpected, is 2'],
    ['JSON content', '[1,2]', '[1]', '$[1]: unexpected'],
    ['JSON content', '[1]', '[1,2]', '$[1]: missing'],
    ['JSON content', '["1",true,null,[],{},"null"]', '[1,"true",false,{},[],null]', '(6 differences)'],
    ['JSON content', '{"n":12}', '{"n":"<regexp:\\d+/>"}', 'is 12, expected "<regexp:\\d+/>"'],
    ['JSON content', '"x12"', '"<regexp:\\d+/>"', '$: is "x12"'],
    ['JSON content', '"A"', '"a"', 'letter case'],
    ['JSON content', '{"a1":1}', '{"a<regexp:\\d/>":2}', '$.a1: is 1, expected 2'],
    ['JSON containing', '{"a":1}', '{"a":1,"<regexp:./>":1}', 'missing'],
    ['JSON containing', '{"a":1}', '{"<regexp:a/>":1,"<regexp:./>":1}', 'missing'],
    ['JSON containing', '{}', '{"a":null}', '$.a: missing, expected null'],
    ['JSON containing', '{}', '{"toString":{}}', 'missing'],
    ['JSON containing', '[1,2]', '[2,1]', 'order counts'],
    ['JSON containing', '[1,2]', '[1,1]', 'has no item 1'],
    ['JSON containing', '[{"id":1,"v":"a"},{"id":2,"v":"b"}]', '[{"id":2,"v":"c"}]', '$[1].v: is "b", expected "c"'],
    ['JSON containing', '[{"id":1},3]', '[{"id":2}]', 'has no item {"id": 2}'],
    ['NDJSON content', '1\n2', '2\n1', '$[0]: is 1, expected 2'],
    ['YAML content', 'a: !Sub x', 'a: !Ref x', 'is !Sub "x", expected !Ref "x"'],
    ['YAML content', 'a: 1\n---\nb: 2', 'a: 1', '2 documents'],
    ['YAML content', '1\n---\n2', '[1, 2]', '2 documents'],
    ['YAML content', 'a: {"<<": {x: 1}}', 'a: {x: 1}', '$.a.x: missing'],
    ['YAML containing', '', 'a: 1', '$: is null'],
    ['JSON content', '{\n  "a": 1,\n}', '{}', '"f" cannot be read as JSON: line 3, column 1'],
    ['JSON content', '{} // note', '{}', 'invalid comment token'],
    ['JSON content', '{} {}', '{}', 'end of file expected'],
    ['JSON content', '', '{}', 'it is empty.'],
    ['JSON content', '{"a":1,"a":2}', '{"a":2}', 'column 8: the key "a" is there twice'],
    ['YAML content', 'a: 1\na: 2', 'a: 2', 'line 2, column 1: the key "a" is there twice'],
    ['YAML content', '[a]: 1', 'a: 2', 'a key is a list or a map'],
    ['YAML content', 'a: *b', 'a: 2', 'has no anchor'],
    ['YAML content', 'a:\n\tb: 1', 'a: 2', 'line 2, column 1: tabs are not allowed'],
    ['NDJSON content', '1\n{\n3', '1', 'line 2, column 2'],
    ['JSON content', Buffer.from('"caf\xe9"', 'latin1'), '"café"', 'column 5: it is not valid UTF-8'],
    ['JSON content', Buffer.from('fffe310020', 'hex'), '1', 'ends inside a UTF-16LE character'],
    [
      'JSON content',
      '{}',
      '{\n "<regexp:a/>" 1}',
      'The expected JSON cannot be read: line 2, column 16: colon expected',
    ],
    ['JSON content', '{}', '{“a”: 1}', 'Typographic quotes'],
    ['JSON content', '{}', '{"a": <regexp:\\d/>}', 'inside a quoted string'],
    ['JSON content', '{}', '{"a": "<regexp:\\d"}', 'never closed'],
    ['JSON containing', '{}', '{"a": [{"<regexp:(/>": 1}]}', 'not a regular expression'],
    ['JSON containing', '{}', '{"a": ["<regexp:(/>"]}', 'not a regular expression'],
  ];
  for (const [how, actual, expected, phrase] of DIFFERENT)
    it(`${how} says ${JSON.stringify(phrase)}`, () => fails(check(how, actual, expected), phrase));

  it('reads JSON and YAML as people save them', async () => {
    for (const [how, text] of [
      ['JSON content', '{\n\t"name": "café"\n}\n'],
      ['YAML content', '# Note\nname: café\n'],
    ]) {
      const utf16 = (from) => Buffer.from(from, 'utf16le');
      const forms = [
        `\ufeff${text}`,
        text.replaceAll('\n', '\r\n'),
        text.replaceAll('\n', '\r'),
        utf16(`\ufeff${text}`),
        utf16(`\ufeff${text}`).swap16(),
        utf16(text),
        utf16(text).swap16(),
      ];
      for (const form of forms) {
        await passes(...check(how, form, '{"name": "café"}'));
        await fails(check(how, form, '{"name": "tea"}'), 'is "café", expected "tea"');
      }
    }
  });

  it('fills in variables after parsing', () =>
    scenarios({ options: { variables: { V: 'C:\\new "x": #y' } } }, [TEMPORARY]).passes(
      ...check('JSON content', JSON.stringify({ 'C:\\new "x": #y': 'C:\\new "x": #y' }), '{"$V": "$V"}'),
      'Then there should be a file "f" with YAML content:\n$V: $V',
    ));
});
