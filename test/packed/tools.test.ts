import fs from 'node:fs';
import { createRequire } from 'node:module';
import { expect } from 'chai';
import { catalog } from '../../src/addons';
import { exampleOf } from '../../src/core/steps/catalog';
import { blocksOf, scriptsOf } from '../support/docs';
import { bin, install, tarball } from '../support/packed';
import { THIS_PLATFORM } from '../support/platforms';
import { read, REPOSITORY, sandbox, write } from '../support/sandbox';

const PAGE = 'docs/how-to/other-runners.md';
const PASSED = /(Tests +|^ +)1 passed/m;
const FEATURE = `Feature: F
  Scenario: passes
    Given there is a file "$TEST_DIR/own"
    And the working directory is temporary
    And I remember the files
    And there is a file "a" with content:
      """
      one $CWD
      """
    When I save "b"
    Then there should be only these files:
      """
      - a: one <regexp:.+/>
      - b
      """
    And only these files should have changed:
      | added | a |
      | added | b |

  Scenario: differs
    Given there is no file "own"
    Then there should be only these files in "mem" fs:
      """
      - wanted
      """

  Scenario: sets up under Then
    * there is a file "set-up" in "mem" fs
    Then there should be no file "x"
    * there should be no file "x"
    And there is a file "x"
`;

function setUp(files, ...packages) {
  install(tarball(), ...packages);
  expect(fs.existsSync('node_modules/@cucumber/cucumber')).to.equal(false);
  write({
    ...Object.fromEntries(files.map((name) => [name, scriptsOf(PAGE)[name]])),
    'features/f.feature': FEATURE,
    own: 'original',
  });
}

function expectOnePassAndTwoFailures(output) {
  expect(output)
    .to.include('1 passed')
    .and.include('2 failed')
    .and.include('- wanted   missing')
    .and.include('Then there should be a file "x"');
  expect([read('own'), fs.readdirSync(sandbox.tmp).filter((name) => name.startsWith('cucumber-fs'))]).to.deep.equal([
    'original',
    [],
  ]);
}

/** Makes a sentence of the installed copy newer, so that these tests need none that is. */
function makeNewer(id) {
  const path = 'node_modules/cucumber-fs/dist/bundle.js';
  const changed = read(path).replace(new RegExp(`(IDS = \`[^\`]*) ${id}(?=\\s)`), '$1');
  expect(changed.length).to.equal(read(path).length - id.length - 1);
  fs.writeFileSync(path, changed);
}

const OWN_STEP = 'Then there should be a file "mine"';
const NEWER_STEP = 'Then there should be a directory "."';

/** Gives a function that runs steps with the `steps` option, and with definitions of the user's own. */
function suiteOf(supportFile, imports, run) {
  makeNewer('directory-exists');
  return (steps, option, definitions = '') => {
    write({
      'features/f.feature': `Feature: F\nScenario: S\n${steps.join('\n')}`,
      [supportFile]: `import { FsManager } from 'cucumber-fs';\n${imports}
        new FsManager({ steps: ${JSON.stringify(option)} }).register(runner);\n${definitions}`,
    });
    return run();
  };
}

/** From the runner's message, as the docs quote it, to a passing run. */
async function expectCollisionToLeadToId(suite, quotedStep, missingStep) {
  const own = `runner.Then('there should be a file "mine"', () => {});`;
  const collision = await suite([OWN_STEP], {}, own);
  expect(collision).to.match(quotedStep);
  const [message, text] = quotedStep.exec(collision);
  expect(read(`${REPOSITORY}/${PAGE}`)).to.include(message.split(/[.:]/)[0]);
  const [, id] = / {3}\((.*)\)$/m.exec((await bin('cucumber-fs', 'steps', text)).stdout);
  const ownNewer = `runner.Then('there should be a directory "mine"', () => {});`;
  expect(await suite([OWN_STEP, 'And there should be a directory "mine"'], { exclude: [id] }, own + ownNewer)).to.match(
    PASSED,
  );

  expect(await suite([NEWER_STEP], {})).to.include(missingStep);
  expect(await suite([NEWER_STEP], { add: ['directory-exists'] })).to.match(PASSED);
}

async function expectOtherPlatformToSkip(suite, parameter) {
  const sentence = `the platform is not ${THIS_PLATFORM}`;
  const definitions = `import { workspaceOf } from 'cucumber-fs';
    runner.Given('mine', (${parameter}) => workspaceOf(${parameter.replace(/[{}]/g, '')}).step('${sentence}'));`;
  for (const step of [sentence, 'mine']) {
    const steps = ['Given there is a file "own"', `And ${step}`, OWN_STEP];
    expect(await suite(steps, { add: ['platform'] }, definitions))
      .to.include('1 skipped')
      .and.not.include('failed');
    expect(read('own')).to.equal('original');
  }
}

describe('other tools', function () {
  this.timeout(600_000);
  const load = (name) => createRequire(`${sandbox.project}/`)(name);

  it('playwright-bdd runs the steps', async () => {
    setUp(['playwright.config.mjs', 'features/steps.mjs'], 'playwright-bdd@9', '@playwright/test@1');
    expect(await bin('bddgen')).to.include({ status: 0 });
    const { output } = await bin('playwright', 'test', '--reporter', 'list');
    expectOnePassAndTwoFailures(output);
    // The message has all there is to show.
    expect(output).not.to.match(/attachment #\d+: (differences|actual tree)/);

    const imports = "import { createBdd } from 'playwright-bdd'; const runner = createBdd();";
    const suite = suiteOf('features/steps.mjs', imports, async () => {
      const generated = await bin('bddgen');
      return (generated.status === 0 ? await bin('playwright', 'test') : generated).output;
    });
    await expectCollisionToLeadToId(
      suite,
      /Multiple definitions matched scenario step\.\nStep: (.*) #/,
      'Missing step definitions',
    );
    await expectOtherPlatformToSkip(suite, '{ $testInfo }');
  });

  async function quickpickleSuite(...packages) {
    const vitest = async () => (await bin('vitest', 'run')).output;
    setUp(['vitest.config.mjs', 'setup.mjs'], ...packages, 'vitest@3');
    expectOnePassAndTwoFailures(await vitest());
    return suiteOf('setup.mjs', "import * as runner from 'quickpickle';", vitest);
  }

  it("quickpickle runs the steps, and lets the user's win", async () => {
    const suite = await quickpickleSuite('quickpickle@1');
    expect(
      await suite([OWN_STEP, NEWER_STEP], {}, `runner.Then('there should be a file {string}', () => {});`),
    ).to.match(PASSED);
    // The fallback keeps what it had before the newer sentence, and takes no more.
    const fallback = 'runner.Then(/.*/, () => {}, -1);';
    expect(await suite(['Then there should be a directory "mine"', OWN_STEP], {}, fallback)).to.include(
      'there should be a file "mine" (#4)',
    );
    await expectOtherPlatformToSkip(suite, 'world');
  });

  it('quickpickle without priorities runs the steps of the first release', async () => {
    // That version imports pixelmatch without depending on it.
    const suite = await quickpickleSuite('quickpickle@1.10', 'pixelmatch');
    await expectCollisionToLeadToId(suite, /More than one step which matches: '(.*)'/, 'Undefined. Implement');
  });

  it("Cucumber's language service knows and completes them", async () => {
    install(tarball(), '@cucumber/language-service@1', '--ignore-scripts');
    const service = load('@cucumber/language-service');
    const adapter = new (load('@cucumber/language-service/wasm').WasmParserAdapter)(
      'node_modules/@cucumber/language-service/dist',
    );
    await adapter.init();
    const glue = JSON.parse(blocksOf(PAGE).find(({ language }) => language === 'json').code)['cucumber.glue'].at(-1);
    const folder = glue.replace('/*.js', '');
    const sources = fs
      .readdirSync(folder)
      .map((name) => ({ languageName: 'javascript', uri: name, content: read(`${folder}/${name}`) }));
    const { expressionLinks, errors, registry } = new service.ExpressionBuilder(adapter).build(sources, []);
    const expressions = expressionLinks.map(({ expression }) => expression);
    expect(errors).to.deep.equal([]);

    const steps = [
      ...catalog.steps().flatMap(exampleOf),
      'Given there is a file "a \\"b\\"" in "mem" file system',
      'Given pigs fly',
    ];
    const undefinedSteps = service.getGherkinDiagnostics(`Feature: F\nScenario: S\n${steps.join('\n')}\n`, expressions);
    expect(undefinedSteps.map(({ message }) => message)).to.deep.equal(['Undefined step: pigs fly']);

    const index = service.jsSearchIndex(service.buildSuggestions(registry, [], expressions));
    const items = service.getGherkinCompletionItems(
      'Feature: F\nScenario: S\nThen snapshot',
      { line: 2, character: 13 },
      index,
    );
    expect(items.map(({ label }) => label)).to.include('directory {string} should match the snapshot {string}');
  });
});
