import fs from 'node:fs';
import { expect } from 'chai';
import { createWorkspace } from '../../../../src/index';
import { nearestSentences } from '../../../../src/addons/suggestions/nearest';
import { OTHER_PLATFORMS, THIS_PLATFORM } from '../../../support/platforms';
import { fails, passes, run, TEMPORARY } from '../../../support/run';
import { read, sandbox, write } from '../../../support/sandbox';
import { update } from '../../../support/updating';

const [OTHER] = OTHER_PLATFORMS;

describe('the platform is', () => {
  it('lets the scenario go on where it holds', () =>
    passes(
      `Given the platform is ${THIS_PLATFORM}`,
      ...OTHER_PLATFORMS.map((name) => `And the platform is not ${name}`),
      'Then there should be no file "a"',
    ));

  it('skips the rest otherwise, and cleans up as after a pass', async () => {
    write({ a: 'mine' });
    for (const ending of [`not ${THIS_PLATFORM}`, ...OTHER_PLATFORMS]) {
      const { steps, message } = await run(
        ['Given there is a file "a"', TEMPORARY, `And the platform is ${ending}`, 'Then there should be a file "b"'],
        { options: { keep: 'failed' } },
      );
      expect([message, ...steps.map(({ status }) => status)].join()).to.equal(',PASSED,PASSED,SKIPPED,SKIPPED');
      expect([read('a'), fs.readdirSync(sandbox.tmp)]).to.deep.equal(['mine', []]);
    }
  });

  it('is refused as a check', async () => {
    for (const name of [THIS_PLATFORM, OTHER]) {
      const { message } = await fails(
        `Then the platform is ${name}`,
        'could never fail',
        `Given the platform is ${name}`,
      );
      expect(message).not.to.include('To check');
    }
    await fails(`Then within 1 second, the platform is ${OTHER}`, /takes an assertion.*checks nothing\.\s*$/);
  });

  it('fails in workspace.step, where nothing could skip', async () => {
    const phrase = `This is for ${OTHER}, not for ${THIS_PLATFORM}, and workspace.step cannot skip`;
    await passes((workspace) => workspace.step(`the platform is ${THIS_PLATFORM}`));
    await fails((workspace) => workspace.step(`the platform is ${OTHER}`), phrase);

    const workspace = createWorkspace();
    await workspace.step(`the platform is not ${OTHER}`);
    const error = await workspace.step(`the platform is ${OTHER}`).catch((thrown) => thrown);
    await workspace.close();
    expect(error.message).to.include(phrase);
  });

  it('leaves an update to the scenarios that run', async () => {
    write({ a: 'new' });
    const check = (text) => `Then there should be a file "a" with content:\n"""\n${text}\n"""\n`;
    const feature = (text) =>
      `Feature: F\nScenario: skipped\nGiven the platform is ${OTHER}\n${check('theirs')}` +
      `Scenario: rows\nGiven the platform is <name>\n${check(text)}Examples:\n| name |\n| ${OTHER} |\n| ${THIS_PLATFORM} |\n| ${OTHER} |\n`;
    const { text, message, warnings } = await update(feature('old'));
    expect([message, text]).to.deep.equal(['', feature('new')]);
    expect(warnings).to.include('Updated 1 step.').and.not.include('Did not update');
  });

  it('is undefined with a misspelt name, and suggests the right one', async () => {
    const { steps, warnings } = await run(['Given the platform is not Widnows']);
    expect(steps[0].status).to.equal('UNDEFINED');
    expect(warnings).to.include('Nearest sentences:\n  the platform is not Windows');

    for (const [text, names] of Object.entries({
      'the platform is linux': 'Linux',
      'the platform is "win32"': 'Windows',
      'the OS is Mac OS X': 'macOS',
      "the operating system isn't darwin": 'not macOS',
      'I am on Windows': 'Windows',
      'the platform is Plan9': 'Linux,macOS,Windows',
      'I am on the login page': '',
    })) {
      const suggested = nearestSentences(text).map((one) => one.text.replace('the platform is ', ''));
      expect(suggested.join(), text).to.equal(names);
    }
  });
});
