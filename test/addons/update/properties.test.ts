import fs from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import { holds } from '../../support/property';
import { runFeature } from '../../support/run';
import { isWindows, write } from '../../support/sandbox';
import { updates } from '../../support/updating';

const AWKWARD = [
  '"""',
  '```',
  '\\"\\"\\"',
  '\\`\\`\\`',
  '<x>',
  '$CWD',
  '<regexp:',
  '/>',
  '|',
  '\\',
  'n',
  '#',
  ' ',
  'é',
  'val',
];
const textOf = (pieces, maxLength) => fc.array(fc.constantFrom(...pieces), { maxLength }).map((all) => all.join(''));
const content = textOf([...AWKWARD, '\n', '\n', '\n', '\t', '"'], 12);
const names = fc.uniqueArray(
  textOf(
    AWKWARD.filter((piece) => !(isWindows ? /[/\\"<>| ]/ : /\//).test(piece)),
    3,
  ).filter(Boolean),
  { minLength: 1, maxLength: 3 },
);
const layout = fc.record({
  indent: fc.constantFrom('', '  ', '\t'),
  end: fc.constantFrom('\n', '\r\n'),
  fence: fc.constantFrom('"""', '```'),
  isOutline: fc.boolean(),
  hasLastEnd: fc.boolean(),
});

/** Updates the block, and sees that the bytes around it stay. */
async function updatesBlock({ indent, end, isOutline, hasLastEnd }, steps, block, setting) {
  const head = ['Feature: F', 'Scenario: S', ...steps].map((line) => indent + line + end).join('');
  const tail = (isOutline ? `${end}Examples:${end}| x |${end}| val |` : '') + (hasLastEnd ? end : '');
  const { text } = await updates(head + block.map((line) => indent + line).join(end) + tail, setting);
  expect([text.slice(0, head.length), text.slice(text.length - tail.length)]).to.deep.equal([head, tail]);
  expect(text.endsWith('\n')).to.equal(hasLastEnd);
  expect(text.replaceAll(end, ''), text).not.to.match(/[\r\n]/);
  return text;
}

function fill(files) {
  fs.rmSync('out', { recursive: true, force: true });
  write({ 'out/': '', ...Object.fromEntries(files.map((name) => [`out/${name}`, ''])) });
}

describe('after an update the run passes, and a second update changes nothing', () => {
  it('for content, which a change then fails', () =>
    holds(25, layout, content, fc.constantFrom([], ['<x>', 'old']), async (form, text, old) => {
      write({ a: text });
      const steps = ['Then there should be a file "a" with content:'];
      const updated = await updatesBlock(form, steps, [form.fence, ...old, form.fence], {});
      write({ a: `?${text}` });
      expect((await runFeature(updated)).problems).to.have.length(1);
    }));

  it('for a tree', () =>
    holds(15, layout, names, fc.constantFrom([], ['- <x>', '- old # note']), async (form, files, old) => {
      fill(files);
      await updatesBlock(
        form,
        ['Then there should be only these files in "out":'],
        [form.fence, ...old, form.fence],
        {},
      );
    }));

  it('for a table of changes', () =>
    holds(15, layout, names, async (form, files) => {
      const steps = [
        'Given I empty it',
        'And I remember the files in "out"',
        'When I fill it',
        'Then only these files should have changed:',
      ];
      const after = ({ When }) => {
        When('I empty it', () => fill([]));
        When('I fill it', () => fill(files));
      };
      const text = await updatesBlock(form, steps, ['| added | <x> |', '# note', '| added | old |'], { after });
      expect(text).to.include('# note');
    }));
});
