// Updates by the built package, in processes of their own.
import fs from 'node:fs';
import { expect } from 'chai';
import { needs } from '../../support/capabilities';
import { blocksOf } from '../../support/docs';
import { CUCUMBER, link, node, start, until } from '../../support/process';
import { read, sandbox, write } from '../../support/sandbox';

const SUPPORT = `
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { When } from '@cucumber/cucumber';
import { FsManager } from 'cucumber-fs';
new FsManager({ commands: true }).register();
const marks = process.cwd() + '/../';
When('I mark {word}', (name) => fs.writeFileSync(marks + name, ''));
When('I await {word}', { timeout: 50000 }, async (name) => { while (!fs.existsSync(marks + name)) await setTimeout(10); });
When('I edit the feature', () => fs.appendFileSync('features/a.feature', '# mine\\n'));
`;

const check = (...lines) =>
  `Then there should be a file "a" with content:\n"""\n${lines.map((line) => `${line}\n`).join('')}"""\n`;
const given = (text) =>
  `Given the working directory is temporary\nAnd there is a file "a" with content:\n"""\n${text}\n"""\n`;

function updating(...args) {
  return start([CUCUMBER, ...args], { env: { ...process.env, NO_COLOR: '1', CUCUMBER_FS_UPDATE: 'all' } });
}

describe('an updating run', () => {
  beforeEach(() => {
    link();
    write({ 'features/support/fs.mjs': SUPPORT });
  });

  it('takes the steps of one file from several workers, and ends with one list', async () => {
    const scenario = (n, ...lines) =>
      `Scenario: ${n}\n${given(`${n}\nof two`)}And I mark m${n}\nAnd I await m${n ^ 1}\n${check(...lines)}` +
      `And file "a" should match the snapshot "snapshots/${n}"\n`;
    write({ 'features/a.feature': `Feature: F\n${[0, 1, 2, 3].map((n) => scenario(n)).join('')}` });
    const { status, output, stderr } = await updating('--parallel', '2').ended;
    expect(status, output).to.equal(0);
    expect(read('features/a.feature')).to.equal(
      `Feature: F\n${[0, 1, 2, 3].map((n) => scenario(n, n, 'of two')).join('')}`,
    );
    expect(stderr.match(/Updated .*/g)).to.deep.equal(['Updated 4 steps and 4 snapshots. Review the changes:']);
    expect(fs.readdirSync(sandbox.tmp, { recursive: true }).join()).not.to.include('updates.');
  });

  for (const [first, second] of [
    ['old', 'new'],
    ['new', 'old'],
  ]) {
    it(`fails where one worker finds "${first}", and then another "${second}"`, async () => {
      const feature =
        `Feature: F\nScenario Outline: S\n${given('<text>')}And I mark <own>\nAnd I await <turn>\n${check('old')}And I mark done\n` +
        `Examples:\n| text | own | turn |\n| ${first} | one | two |\n| ${second} | two | done |\n`;
      write({ 'features/a.feature': feature });
      const { status, output } = await updating('--parallel', '2').ended;
      expect(output).to.include('its runs disagree').and.not.include('Updated');
      expect([status, read('features/a.feature')]).to.deep.equal([1, feature]);
    });
  }

  it('fails where the file is edited after the step, and keeps the edit', async () => {
    const feature = `Feature: F\nScenario: S\n${check()}And I edit the feature\n`;
    write({ a: 'new', 'features/a.feature': feature });
    const { status, stderr } = await updating().ended;
    expect(stderr).to.match(/Did not update 1 failing step.*\n.*a.feature:3 .*\n.*has changed since/);
    expect([status, read('features/a.feature')]).to.deep.equal([1, `${feature}# mine\n`]);
  });

  needs('signals that can be caught').it('writes no feature after Ctrl-C, and says so', async () => {
    const feature = `Feature: F\nScenario: S\n${given('new')}${check()}And I mark here\nAnd I await never\n`;
    write({ 'features/a.feature': feature });
    const { child, ended } = updating();
    await until(() => fs.existsSync('../here'));
    child.kill('SIGINT');
    const { signal, stderr } = await ended;
    expect(stderr).to.include('the run was cut short');
    expect([signal, read('features/a.feature')]).to.deep.equal(['SIGINT', feature]);
    expect([fs.readdirSync('features').sort(), fs.readdirSync(sandbox.tmp)]).to.deep.equal([
      ['a.feature', 'support'],
      [],
    ]);
  });

  it('refuses Markdown', async () => {
    const feature = '# Feature: F\n## Scenario: S\n* Then there should be a file "a" with content:\n```\nold\n```\n';
    write({ a: 'new', 'features/a.feature.md': feature });
    const { status, output } = await updating().ended;
    expect(output).to.include('features in Markdown are not rewritten');
    expect([status, read('features/a.feature.md')]).to.deep.equal([1, feature]);
  });

  for (const page of ['docs/how-to/update-expectations.md']) {
    it(`gives what ${page} shows`, async () => {
      const { code } = blocksOf(page).find(({ code }) => code.includes('# written by the update'));
      const whole = `Feature: F\nScenario: S\n${code}`;
      const emptied = whole.replace(/(# written by the update\n(?:.*\n)*? +"""\n)[^]*?( +"""\n)/g, '$1$2');
      expect(emptied).not.to.equal(whole);
      write({ 'features/a.feature': emptied });
      const { status, output } = await updating().ended;
      expect([status, read('features/a.feature')], output).to.deep.equal([0, whole]);
      expect((await node(CUCUMBER)).status).to.equal(0);
    });
  }
});
