// Runs of the built package with a support file that fakes parts of Node. Each is a new process, so nothing is loaded yet.
import { EVERY_SET, exampleOf, stepsOf } from '../../src/steps';
import { CUCUMBER, start } from './process';
import { write } from './sandbox';

/** Each scenario is a list of lines. */
export function runWithSupport(support, scenarios) {
  const feature = Object.entries(scenarios).flatMap(([name, lines]) => [`Scenario: ${name}`, ...lines]);
  write({
    'features/support/steps.js': `const { Before, After, Given } = require('@cucumber/cucumber');\n${support}`,
    'features/test.feature': ['Feature: Test', ...feature].join('\n'),
  });
  return start([CUCUMBER], { timeout: 40_000, killSignal: 'SIGKILL' }).ended;
}

export const block = (text) => ['"""', ...text.split('\n'), '"""'];

const BUILD = `
    - app.js: console.log(1)
    - manifest.json: '{"hash":"3f2b8c1e","files":["app.js"]}'`;
const FIXTURE = [
  'Given there are these files:',
  ...block(`- notes.txt: hello\n- dist:${BUILD}\n- expected:${BUILD}`),
  'And there is a symlink "latest" to "dist"',
  'And file "notes.txt" was modified at "1960-01-01T00:00:00Z"',
];
const PREPARATIONS = [
  [/-toml-containing$/, ['Given there is a file "Cargo.toml" with content:', ...block('[package]\nname = "demo"')]],
  [/^(press|pipe-in-file)$/, ['When I run `cat` interactively']],
  [/^screen-/, ['When I run `echo hello` in a terminal']],
  [/^unchanged$/, ['Given I remember the files']],
  [/^(stop|terminate)-named-command$/, ['When I run `node dist/app.js` in the background']],
  [/^(send-signal|terminate-command)/, ['When I run `cat` interactively']],
  [/^changes$/, ['Given I remember the files', 'And there is no file "notes.txt"']],
  [/^(type|close-stdin|stop-command)$/, ['When I run `cat` interactively']],
  [/^output-data/, [`When I run \`echo '{"name":"demo"}'\``]],
  [
    /^wait-for-output-of-one/,
    ['Given there is a file "main.js" with content:', ...block('console.log("hello")'), 'When I run `node main.js`'],
  ],
  [/^(wait-for-(output|stream)|exit-(status|code)|pass-or-fail|output-)/, ['When I run `echo hello`']],
];
// These need files from outside the scenario.
const LEFT_OUT = /^(open-|owner$|temporary-directory-with-packages$|(screen-)?snapshot$|output-snapshot|aruba-)/;

/** A scenario for the example of each step. */
export function examples(sets = EVERY_SET) {
  const steps = stepsOf(sets).filter(({ id }) => !LEFT_OUT.test(id));
  return Object.fromEntries(
    steps.map((step) => [
      step.id,
      [
        'Given the working directory is temporary',
        ...FIXTURE,
        ...(PREPARATIONS.find(([ids]) => ids.test(step.id))?.[1] ?? []),
        ...exampleOf(step),
      ],
    ]),
  );
}
