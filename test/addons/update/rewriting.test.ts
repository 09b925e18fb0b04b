import fs from 'node:fs';
import { expect } from 'chai';
import { assertContent, workspaceOf } from '../../../src/index';
import { needs } from '../../support/capabilities';
import { runFeature } from '../../support/run';
import { sandbox, unprivileged, write } from '../../support/sandbox';
import { featurePath, refuses, update, updates } from '../../support/updating';

const CHECK = 'Then there should be a file "a.txt" with content:';
const docString = (lines, fence = '"""') => [fence, ...lines, fence].map((line) => line && `      ${line}`).join('\n');
const step = (lines, sentence = CHECK, fence = '"""') => `    ${sentence}\n${docString(lines, fence)}\n`;
const feature = (...steps) => `Feature: F\n  Scenario: S\n${steps.join('')}`;
const outline = (steps, ...rows) =>
  `Feature: F\n  Scenario Outline: S\n${steps}    Examples:\n${rows.map((row) => `      | ${row} |\n`).join('')}`;
const acting = (act) => ({ after: ({ When }) => When('I act', act) });
const ACT = '    When I act\n';

describe('an update of a doc string', () => {
  it('fills an empty one, and lists the steps at their new lines', async () => {
    write({ 'a.txt': 'one\n\n  two' });
    const { text, warnings } = await updates(feature(step([]), step(['old'])));
    expect(text).to.equal(feature(step(['one', '', '  two']), step(['one', '', '  two'])));
    expect(warnings).to.match(/Updated 2 steps.*\n.*test.feature:3 {2}there should be a file.*\n.*test.feature:9 /);
  });

  it('empties one', async () => {
    write({ 'a.txt': '' });
    expect((await updates(feature(step(['old'])))).text).to.equal(feature(step([])));
  });

  it('changes no other byte', async () => {
    write({ 'a.txt': 'kept\n\nnew é\nshallow' });
    const around = (line) =>
      Buffer.concat([
        Buffer.from('\ufeff# language: de\r\n# '),
        Buffer.from([0xe9, 0xff]),
        Buffer.from(
          '\nFunktionalität: F \r\n\tRegel: R\r\n\t\tSzenario: S\r\n\t\t\tDann there should be a file "a.txt" with content:\t\r\n' +
            `\t\t\t# why\r\n\t\t\t\`\`\` text \r\n\t\t\tkept\n\t\t\t\r\n\t\t\t${line}\r\n shallow\r\n  \`\`\` `,
        ),
      ]);
    expect((await updates(around('old'))).bytes).to.deep.equal(around('new é'));
  });

  for (const fence of ['"""', '```']) {
    it(`gives back delimiters and their escapes, between ${fence}`, async () => {
      const lines = ['"""', '  ```js', 'a """ b """', '\\"\\"\\"', '\\`\\`\\`', '""" \\"\\"\\"', '\\"\\"\\"\\" """'];
      write({ 'a.txt': lines.join('\n') });
      const { text } = await updates(feature(step([], CHECK, fence)));
      expect(text).to.include(`:\n      ${fence}\n`);
      write({ 'a.txt': lines.join('\n').replace('\\"\\"\\"', '"""') });
      expect((await runFeature(text)).problems).to.have.length(1);
    });
  }

  it('waits out "within" first', async () => {
    const within = (seconds) => CHECK.replace('Then', `Then within ${seconds} seconds,`);
    const late = acting(() => {
      write({ 'a.txt': 'early' });
      setTimeout(() => write({ 'a.txt': 'late' }), 50);
    });
    const holding = feature(ACT, step(['late'], within(20)));
    expect(await update(holding, late)).to.include({ text: holding, message: '' });
    expect((await update(feature(ACT, step([], within(0.4))), late)).text).to.include('late');
  });

  it('keeps the names of an Outline that still hold', async () => {
    const steps = (lines) =>
      step(['to <who>!', 'id <n> of 1', '<who>s', 'v2'], CHECK.replace(/Then.*?be/, 'Given there is')) + step(lines);
    const rows = ['who | n', 'Al | 1', 'Bo Bo | 22'];
    const { text } = await updates(outline(steps(['<who>s', 'hello <who>', 'no <n> of 1', 'v1']), ...rows));
    expect(text).to.equal(outline(steps(['to <who>!', 'id <n> of 1', '<who>s', 'v2']), ...rows));
  });

  it("keeps an Outline from filling in a name that is the file's own text", async () => {
    write({ 'a.txt': '<b>bold</b>' });
    const { text } = await updates(outline(step([]), 'b', 'x', 'y'));
    write({ 'a.txt': 'xbold</b>' });
    expect((await runFeature(text)).problems).to.have.length(2);
  });

  it('rewrites a Background once, where its runs agree', async () => {
    write({ 'a.txt': 'new' });
    const withBackground = (lines) =>
      `Feature: F\n  Background:\n${step(lines)}${'  Scenario: S\n    Then there should be a file "a.txt"\n'.repeat(2)}`;
    const { text, warnings } = await updates(withBackground([]));
    expect(text).to.equal(withBackground(['new']));
    expect(warnings).to.include('Updated 1 step.');
  });

  needs('links', 'modes').it('keeps the mode, follows a link, and leaves nothing else', async () => {
    write({ 'a.txt': 'new', 'real/x.feature': feature(step([])) });
    fs.chmodSync('real/x.feature', 0o660);
    const after = () => {
      fs.rmSync(featurePath());
      fs.symlinkSync(`${sandbox.project}/real/x.feature`, featurePath());
    };
    expect((await update('', { after })).text).to.equal(feature(step(['new'])));
    expect(fs.lstatSync(featurePath()).isSymbolicLink()).to.equal(true);
    expect(fs.statSync('real/x.feature').mode & 0o777).to.equal(0o660);
    expect([fs.readdirSync('real'), fs.readdirSync(sandbox.tmp)]).to.deep.equal([['x.feature'], []]);
  });

  it('is made after undo has put the feature file back', async () => {
    write({ 'a.txt': 'new' });
    const changing = step(['# more'], 'When I append to "../../test.feature":');
    expect((await updates(feature(step([]), changing))).text).to.equal(feature(step(['new']), changing));
  });

  it('lists snapshots with the steps', async () => {
    write({ 'a.txt': 'new' });
    const { warnings } = await updates(
      feature(step([]), '    And file "a.txt" should match the snapshot "snapshots/a"\n'),
    );
    expect(warnings).to.match(/Updated 1 step and 1 snapshot.*\n.*test.feature:3 .*\n {2}snapshots\/a\n/);
  });
});

describe('an update of a table', () => {
  const changes = (...rows) =>
    feature(
      '    Given I remember the files\n',
      ACT,
      '    Then only these files should have changed:\n',
      rows.map((row) => `\t${row}`).join('\r\n'),
    );
  const adding = (...names) => ({
    before: () => names.forEach((name) => fs.rmSync(name, { force: true })),
    ...acting(() => write(Object.fromEntries(names.map((name) => [name, ''])))),
  });

  it('keeps the rows that hold, the comments between them, and a missing final newline', async () => {
    const { text } = await updates(
      changes('|added|<regexp:\\d+/>.js|', '# why', '| added | gone |', '', '# last', '| added | b |'),
      adding('1.js', 'b', 'c'),
    );
    expect(text).to.equal(
      changes('|added|<regexp:\\d+/>.js|', '# why', '', '# last', '| added | b |\n\t| added | c              |'),
    );
  });

  it('fails where no row is left', async () => {
    await refuses(changes('| added | a |'), 'not rewritten', adding());
  });
});

describe('an update leaves alone', () => {
  beforeEach(() => write({ 'a.txt': 'new' }));

  it('negatives and "contain" checks', async () => {
    await refuses(feature(step(['new'], 'Then file "a.txt" should not contain:')), 'should not contain');
    await refuses(feature(step(['old'], 'Then file "a.txt" should contain:')), 'does not contain');
    await refuses(feature(step(['- b.txt'], 'Then there should be these files:')), 'missing');
  });

  it("a user's own step, also with our sentence", async () => {
    const after = ({ Then }) =>
      Then('there should be a file {string} with content:', function (path, text) {
        return assertContent(workspaceOf(this).locate(path), text);
      });
    await refuses(feature(step(['old'])), 'a.txt', { after });
  });

  it('a step whose block a hook replaced', async () => {
    const after = ({ BeforeStep }) =>
      BeforeStep(({ pickleStep }) => void (pickleStep.argument.docString.content = 'x'));
    await refuses(feature(step(['{{template}}'])), 'a hook or wrapper gave it another block', { after });
  });

  for (const [rows, phrase] of [
    [['a', 'b'], /its runs disagree. The run of \S+:13 needs other text/],
    [['old', 'b'], /its runs disagree. The run of \S+:13 passes as it is/],
    [
      ['a', 'old', 'old'],
      /its runs disagree. It passes here as it is, and in the run of \S+:13 it fails with:\n\n +"a.txt"/,
    ],
  ]) {
    it(`an Outline whose rows give ${rows}`, async () => {
      const steps = step(['<x>'], 'Given there is a file "a.txt" with content:') + step(['old']);
      const { message, problems } = await refuses(outline(steps, 'x', ...rows), 'its runs disagree');
      expect(message).to.match(phrase);
      expect(problems).to.have.length(1);
    });
  }

  it('a step that a retry disagrees on', async () => {
    let attempts = 0;
    const after = ({ When }) => {
      When('I act', () => write({ 'a.txt': attempts++ === 0 ? 'new' : 'old' }));
      When('it is a retry', () => expect(attempts).to.be.above(1));
    };
    const text = feature(ACT, step(['old']), '    And it is a retry\n');
    const { statuses } = await refuses(text, 'its runs disagree', { after, runtime: { retry: 2 } });
    expect(statuses.slice(-3)).to.deep.equal(['PASSED', 'FAILED', 'SKIPPED']);
  });

  it('a file that changed before its first scenario, or before the step', async () => {
    const text = feature(ACT, step([]));
    const beforeAll = ({ BeforeAll, When }) => {
      BeforeAll(() => fs.appendFileSync(featurePath(), '# mine\n'));
      When('I act', () => {});
    };
    for (const [setting, added] of [
      [{ after: beforeAll }, '# mine\n'],
      [acting(() => fs.appendFileSync(featurePath(), '\n')), '\n'],
    ]) {
      const result = await update(text, setting);
      expect(result.message).to.include('not rewritten: the feature file has changed since the run read it');
      expect(result.text).to.equal(text + added);
    }
  });

  it('a file that changed after the step, and fails the run', async () => {
    const text = feature(step([]), ACT);
    const error = await update(
      text,
      acting(() => fs.appendFileSync(featurePath(), '# mine\n')),
    ).catch((e) => e);
    expect(String(error.cause ?? error)).to.include('could not update a failing step');
    expect(fs.readFileSync(featurePath(), 'utf8')).to.equal(`${text}# mine\n`);
  });

  unprivileged('a read-only file', async () => {
    await refuses(feature(step([])), 'cannot be written', { after: () => fs.chmodSync(featurePath(), 0o444) });
  });

  it('a step that fails with its new block too', async () => {
    let looks = 0;
    const variables = { FILE: () => (write({ 'a.txt': `look ${looks++}` }), 'a.txt') };
    const text = feature(step([], CHECK.replace('a.txt', '$FILE')));
    await refuses(text, 'it fails with the new doc string too', { options: { variables } });
  });
});
