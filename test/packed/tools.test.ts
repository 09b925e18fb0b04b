import fs from 'node:fs';
import { createRequire } from 'node:module';
import { expect } from 'chai';
import { EVERY_SET, exampleOf, stepsOf } from '../../src/steps';
import { blocksOf, scriptsOf } from '../support/docs';
import { bin, install, tarball } from '../support/packed';
import { read, sandbox, write } from '../support/sandbox';

const PAGE = 'docs/runners.md';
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
    Then there is a file "x"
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

describe('other tools', function () {
  this.timeout(600_000);
  const load = (name) => createRequire(`${sandbox.project}/`)(name);

  it('playwright-bdd runs the steps', async () => {
    setUp(['playwright.config.mjs', 'features/steps.mjs'], 'playwright-bdd@9', '@playwright/test@1');
    expect(await bin('bddgen')).to.include({ status: 0 });
    const { output } = await bin('playwright', 'test', '--reporter', 'list');
    expectOnePassAndTwoFailures(output);
    expect(output).to.include('actual tree');
  });

  it('quickpickle runs the steps', async () => {
    setUp(['vitest.config.mjs', 'setup.mjs'], 'quickpickle@1', 'vitest@3');
    expectOnePassAndTwoFailures((await bin('vitest', 'run')).output);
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
      ...stepsOf(EVERY_SET).flatMap(exampleOf),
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
