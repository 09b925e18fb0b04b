import { expect } from 'chai';
import { needs } from '../../support/capabilities';
import { TERMINAL } from '../../support/commands';
import { write } from '../../support/sandbox';
import { refuses, updates } from '../../support/updating';

const RUN = 'When I run `node print.js`';
const FILES = {
  'out/a.txt': 'text',
  'a.json': JSON.stringify({ tag: '<x>', quotes: '"""' }),
  'a.yaml': 'tag: <x>\n',
  'a.toml': 'tag = "<x>"\n',
  'print.js': 'console.log(JSON.stringify({ tag: "<x>" }))',
};
const setting = { options: { commands: true } };
const feature = (steps) => `Feature: F\nScenario: S\n${steps.join('\n')}\n"""\n"""\nExamples:\n| x |\n| value |\n`;

describe('an empty doc string is filled in, also in an Outline', () => {
  beforeEach(() => write(FILES));

  for (const steps of [
    ['Then there should be only these files in "out":'],
    ['Then there should be a file "a.json" with content:'],
    ['Then there should be a file "a.json" with base64 content:'],
    ['Then there should be a file "a.json" with hex content:'],
    ...['JSON', 'JSONC', 'NDJSON'].map((format) => [`Then there should be a file "a.json" with ${format} content:`]),
    ['Then there should be a file "a.yaml" with YAML content:'],
    ['Then there should be a file "a.toml" with TOML content:'],
    ['Then within 0.1 seconds, there should be a file "a.json" with JSON content:'],
    [RUN, 'Then it should pass with exactly:'],
    [RUN, 'Then the stdout should contain exactly:'],
    [RUN, 'Then the output of the last command should contain exactly:'],
    [RUN, 'Then the output should be JSON:'],
    [RUN, 'Then the output should be JSONC:'],
    [RUN, 'Then stdout from "node print.js" should be YAML:'],
  ]) {
    it(steps.at(-1), async () =>
      expect((await updates(feature(steps), setting)).warnings).to.include('Updated 1 step'),
    );
  }

  needs(TERMINAL).it('Then the screen should be:', async () => {
    const steps = ['When I run `node print.js` in a terminal', 'Then the screen should be:'];
    expect((await updates(feature(steps), setting)).text).to.include('"tag"');
  });

  it('with a caution where a command has failed', async () => {
    const steps = ['When I run `node -e process.exit(3)`', 'Then there should be a file "a.json" with content:'];
    expect((await updates(feature(steps), setting)).warnings).to.include(
      'with content:   (after `node -e process.exit(3)` exited with status 3)',
    );
  });

  it('but not with what no doc string can hold', async () => {
    write({ 'a.bin': Buffer.from([0, 255]) });
    await refuses(feature(['Then there should be a file "a.bin" with content:']), 'binary, or not UTF-8');
  });

  it('but not where the runner does not tell the place', async () => {
    // Hooks that get no feature, as under the other runners.
    const runner = (cucumber) => ({
      ...cucumber,
      Before: (options, hook) =>
        cucumber.Before(options, function ({ pickle }) {
          return hook.call(this, { pickle, gherkinDocument: { comments: [] } });
        }),
    });
    await refuses(feature(['Then there should be a file "a.json" with content:']), 'only cucumber-js tells', {
      runner,
    });
  });
});
