import { expect } from 'chai';
import { files, runFeature, scenarios } from '../../support/run';

const options = { aruba: true };

describe('single quotes, with the option aruba', () => {
  const SAYS = [files({ 'say.js': String.raw`console.log('say "hi", it\'s C:\\')` }), 'When I run `node say.js`'];
  const { passes, fails } = scenarios({ options }, SAYS);

  const checks = [
    `the output should[ not] contain 'say "hi"'`,
    String.raw`the output should[ not] contain 'say \"hi\", it\'s'`,
    String.raw`the stdout should[ not] contain exactly '<regexp:\w+/> "hi", it\'s C:\'`,
    `the output from 'node say.js' should[ not] contain "it's"`,
    `the output from "node say.js" should[ not] contain '"hi"'`,
    `the output from 'node say.js' should[ not] contain:\n"hi"`,
    `the output from 'node say.js' should[ not] match /'s/`,
    `within 0.1 seconds, the output should[ not] contain '"hi"'`,
  ];
  for (const check of checks) {
    it(`stand for double ones: ${check.split('\n')[0]}`, async () => {
      await passes(`Then ${check.replace('[ not]', '')}`);
      await fails(`Then ${check.replace('[ not]', ' not')}`, /should not (contain|match|be exactly)/);
    });
  }

  it('work in actions', () =>
    passes(
      'When I run `node -e "process.stdin.pipe(process.stdout)"` interactively',
      `And I type 'a "b"\\nc'`,
      `And I wait for stdout to contain '"b"'`,
      'And I close the stdin stream',
      'Then the output of the last command should contain exactly:\na "b"\nc',
    ));

  it('are plain inside double ones', () => fails(`Then the output should contain "'hi'"`, `does not contain "'hi'"`));

  it('need the option', async () => {
    const feature = "Feature: F\n  Scenario: S\n    Then the output should contain 'a'\n";
    const { steps } = await runFeature(feature, { options: { commands: true } });
    expect(steps.map(({ status }) => status)).to.deep.equal(['UNDEFINED']);
  });
});

describe('a lone newline as an expression', () => {
  const { passes, fails } = scenarios({ options });

  it('asks for a second line of output', async () => {
    await passes('When I run `node -p 1`', 'Then the output should not match /\\n/');
    await fails(['When I run `node -p 1`', 'Then the output should match /\\n/'], 'does not match');
    await fails(['When I run `node -p 1`', 'Then the output should not match /1\\n/'], 'should not match');
  });
});

describe("Aruba's tags", () => {
  const tagged = (tags, steps, setting = { options }) =>
    runFeature(`${tags}\nFeature: F\n  Scenario: S\n${steps.map((step) => `    ${step}\n`).join('')}`, setting);
  const prints = (expression) => `When I run \`node -p "${expression}"\``;

  it('keep colour codes', async () => {
    const steps = [prints("'a' + String.fromCharCode(27) + '[31mb'"), 'Then the output should contain "ab"'];
    expect((await tagged('', steps)).message).to.equal('');
    expect((await tagged('@keep-ansi-escape-sequences', steps)).message).to.include('does not contain "ab"');
    expect((await tagged('@keep-ansi-escape-sequences', steps, { options: { commands: true } })).message).to.equal('');
  });

  it('mock the home directory', async () => {
    // On Windows, USERPROFILE is the working directory without the tag too.
    const both = prints('process.env.USERPROFILE + process.env.XDG_RUNTIME_DIR');
    const steps = [both, 'Then the output should contain exactly "${CWD}${CWD}"'];
    expect((await tagged('@mocked-home-directory', steps)).message).to.equal('');
    expect((await tagged('', steps)).message).to.include('is not the expected text');
  });

  it("take back Bundler's variables", async () => {
    const steps = [prints('process.env.BUNDLE_GEMFILE'), 'Then the output should contain exactly "undefined"'];
    process.env.BUNDLE_GEMFILE = 'Gemfile';
    try {
      expect((await tagged('@disable-bundler', steps)).message).to.equal('');
      expect((await tagged('', steps)).message).to.include('+ Gemfile');
    } finally {
      delete process.env.BUNDLE_GEMFILE;
    }
  });

  it('announce the commands', async () => {
    expect((await tagged('@announce-output', [prints('6 * 7')])).warnings).to.match(
      /\$ node -p "6 \* 7"[^]*stdout:\s+42/,
    );
    expect((await tagged('@announce', ['Given an empty file "a"'])).warnings).to.include('ran no command');
    expect((await tagged('@announcements @no-clobber', [prints('6 * 7')])).warnings).to.equal('');
  });
});
