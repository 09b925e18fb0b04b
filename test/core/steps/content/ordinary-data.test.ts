import { expectVerdicts } from '../../../support/direct';

const data = (format, how, text) => `there should be a file "f" with ${format} ${how}:\n${text}`;
const LARGE = `# ${'x'.repeat(140_000)}\n`;

describe('ordinary data files', () => {
  it('match a bare placeholder against a number or a boolean, as it is spelled', () =>
    expectVerdicts(
      ['', LARGE].flatMap((start) => {
        const f = `${start}sha: 01234567\nbig: 1e3\non: True\nnone: null`;
        return [
          [
            { f },
            data('YAML', 'containing', 'sha: <regexp:[0-9a-f]{8}/>\nbig: <regexp:1e\\d/>\non: T<regexp:.+/>'),
            'passes',
          ],
          [{ f }, data('YAML', 'containing', 'sha: <regexp:\\d{7}/>'), /\$\.sha: is 1234567/],
          [{ f }, data('YAML', 'containing', 'sha: "<regexp:\\d+/>"'), /\$\.sha: is 1234567/],
          [{ f }, data('YAML', 'containing', 'none: <regexp:.*/>'), /\$\.none: is null/],
        ];
      }),
    ));

  it('may have empty YAML documents, and long keys, whatever their size', () =>
    expectVerdicts(
      ['', LARGE].flatMap((start) => [
        [
          { f: `${start}---\n# none\n---\na: 1\n---\n---\nb: 2\n---\n` },
          data('YAML', 'content', 'a: 1\n---\nb: 2'),
          'passes',
        ],
        [{ f: `${start}a: 1\n---\nnull` }, data('YAML', 'content', 'a: 1'), /2 documents/],
        [{ f: `${start}${'k'.repeat(1100)}: 1` }, data('YAML', 'content', '<regexp:k+/>: 1'), 'passes'],
      ]),
    ));

  it('may repeat the key "//" in JSON, and no other', () => {
    const f = '{ "//": "a", "name": "x", "//": "b" }';
    return expectVerdicts([
      [{ f }, data('JSON', 'containing', '{ "name": "x" }'), 'passes'],
      [{ f }, data('JSON', 'content', f), 'passes'],
      [{ f }, data('JSON', 'content', f.replace('"b"', '"c"')), /is "b", expected "c"/],
      [{ f: '{ "/": 1, "/": 1 }' }, data('JSON', 'containing', '{ "/": 1 }'), /is there twice/],
    ]);
  });

  it('are called empty where they are', () =>
    expectVerdicts(
      ['', ' \n'].map((f) => [{ f }, data('JSON', 'content', '{}'), '"f" cannot be read as JSON: it is empty.']),
    ));
});
