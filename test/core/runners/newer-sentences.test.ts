import { expect } from 'chai';
import { generatedFiles } from '../../../scripts/generated';
import { listSteps } from '../../../src/cli/steps';
import { catalog } from '../../../src/addons';
import { entries } from '../../../src/core/steps/entries/sentences';
import { FIRST_RELEASE } from '../../../src/addons/first-release';
import { sentence } from '../../../src/core/steps/sentence';
import { assertion } from '../../../src/core/steps/step';
import { run, scenarios } from '../../support/run';
import { read } from '../../support/sandbox';

describe("the first release's sentences", () => {
  // A wider pattern can collide with a suite's own under another runner. Give the new words a new id instead.
  it('keep their ids and patterns', () => {
    const steps = catalog.steps();
    const now = [...FIRST_RELEASE].map((id) => `${id} ${steps.find((step) => step.id === id)?.sentence.pattern}`);
    const released = read(`${__dirname}/first-release-patterns.txt`).trimEnd().split('\n');
    // Whether a group captures does not change which steps match.
    const plain = (line) => line.replaceAll('(?:', '(');
    expect(now.map(plain)).to.deep.equal(released.map(plain));
  });

  it('are each found by "cucumber-fs steps" from the text of a step', () => {
    for (const text of ['there is a file "x"', 'Given there is a file "x" in "y" fs', '* there is a file "a"'])
      expect(
        listSteps(text)
          .join('\n')
          .match(/(?<= {3}\().*(?=\)$)/gm),
        text,
      ).to.deep.equal(['create-file']);
  });
});

describe('a newer sentence', () => {
  const STEP = 'Then pigs should fly';
  const newer = assertion({
    id: 'pigs',
    sentence: sentence`pigs should fly`,
    summary: 'They do.',
    example: 'pigs should fly',
    run() {},
  });
  beforeEach(() => entries.steps.push(newer));
  afterEach(() => entries.steps.pop());
  const statusOf = async (setting, step = STEP) => (await run([step], setting)).steps[0].status;

  it('is marked in the reference and in the list', () => {
    expect(generatedFiles()['docs/steps.md']).to.include('`pigs`, *newer*. ').and.include('`absent`. ');
    expect(listSteps('pigs').join('\n')).to.include('(pigs, newer)').and.include("steps: { add: ['ID'] }");
    expect(listSteps('create-symlink').join('\n')).not.to.include('newer');
  });

  it('is there under Cucumber, where "add" changes nothing', async () => {
    for (const steps of [{}, { add: [] }, { add: ['absent'] }, { add: 'all' }])
      expect(await statusOf({ options: { steps } })).to.equal('PASSED');
    expect(await statusOf({ options: { steps: { include: ['absent'], add: ['pigs'] } } })).to.equal('UNDEFINED');
  });

  const MOVES = {
    'the builder is gone': undefined,
    'it builds by another name': {},
    'it builds something else': { buildStepDefinitions: () => ({ stepDefinitions: [{}] }) },
    'it throws': { buildStepDefinitions: () => expect.fail() },
  };
  for (const [move, supportCodeLibraryBuilder] of Object.entries(MOVES)) {
    // Without its builder, a run is told from the one before by `Given`.
    const runner = (cucumber) => ({
      ...cucumber,
      Given: (...args) => cucumber.Given(...args),
      supportCodeLibraryBuilder,
    });

    it(`is opt-in where ${move}`, async () => {
      const withSteps = (steps) => statusOf({ runner, options: { steps } });
      for (const steps of [{}, { add: ['absent'] }, { add: 'all', exclude: ['pigs'] }])
        expect(await withSteps(steps)).to.equal('UNDEFINED');
      for (const steps of [{ add: ['pigs'] }, { add: 'all' }, { include: ['pigs'] }])
        expect(await withSteps(steps)).to.equal('PASSED');

      await scenarios({ runner }).fails(
        ['Then there should be no file "a"', 'And within 1 second, pigs should fly'],
        `"pigs should fly" is opt-in. Set the option steps: { add: ['pigs'] }`,
      );
      const after = (cucumber) => ['pigs should fly', 'there is a file "a"'].map((it) => cucumber.Given(it, () => {}));
      expect(await statusOf({ runner, after })).to.equal('PASSED');
      expect((await run(['Given there is a file "a"'], { runner, after })).message).to.include(
        'Multiple step definitions match',
      );
    });
  }
});
