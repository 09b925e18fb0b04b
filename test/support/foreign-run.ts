// Runs of the built package with a support file that fakes parts of Node. Each is a new process, so nothing is loaded yet.
import { catalog } from '../../src/addons';
import { exampleOf } from '../../src/core/steps/catalog';
import { has } from './capabilities';
import { STRACE, TERMINAL } from './commands';
import { CUCUMBER, start } from './process';
import { write } from './sandbox';
import { slowed } from './slowdown';

/** Turns on the sentences of every add-on. */
export const EVERY_OPTION = Object.fromEntries(
  catalog.addons.flatMap(({ option }) => (option ? [[option, true]] : [])),
);

/** Each scenario is a list of lines. */
export function runWithSupport(support, scenarios) {
  const feature = Object.entries(scenarios).flatMap(([name, lines]) => [`Scenario: ${name}`, ...lines]);
  write({
    'features/support/steps.js': `const { Before, After, Given } = require('@cucumber/cucumber');\n${support}`,
    'features/test.feature': ['Feature: Test', ...feature].join('\n'),
  });
  return start([CUCUMBER], { timeout: slowed(55_000), killSignal: 'SIGKILL' }).ended;
}

export const block = (text) => ['"""', ...text.split('\n'), '"""'];

const BUILD = `
    - app.js: console.log(1)
    - manifest.json: '{"hash":"3f2b8c1e","files":["app.js"]}'`;
const FIXTURE = [
  'Given there are these files:',
  ...block(`- notes.txt: hello\n- dist:${BUILD}\n- expected:${BUILD}`),
  'And file "notes.txt" was modified at "1980-01-01T00:00:00Z"',
];
const LINK = 'And there is a symlink "latest" to "dist"';
const CAT = 'When I run `node -e "process.stdin.pipe(process.stdout)"` interactively';
const HELLO = 'When I run `node -p "process.argv[1]" hello`';
const SAVES = `Given there is a file "save.js" with content "const fs = require('fs'); fs.writeFileSync('new', ''); fs.renameSync('new', 'notes.txt')"`;
const PREPARATIONS = [
  [/^(wherever-|before-or-after)/, [SAVES]],
  [/^(nothing-written-outside|replaced-atomically)$/, [SAVES, 'And commands are traced', 'When I run `node save.js`']],
  [/-toml-containing$/, ['Given there is a file "Cargo.toml" with content:', ...block('[package]\nname = "demo"')]],
  [/^(unchanged-in|not-rewritten)$/, ['Given I remember the files in "dist"']],
  [/^(changes-in|rewritten)$/, ['Given I remember the files in "dist"', 'And there is no file "dist/app.js"']],
  [/^(press|pipe-in-file)$/, [CAT]],
  [/^screen-/, [`${HELLO} in a terminal`]],
  [/^unchanged$/, ['Given I remember the files']],
  [/^(stop|terminate)-named-command$/, ['When I run `node dist/app.js` in the background']],
  [
    /^(send-signal|terminate-command)/,
    [
      'Given there is a file "server.js" with content "process.stdin.resume()"',
      'When I run `node server.js` interactively',
    ],
  ],
  [/^changes$/, ['Given I remember the files', 'And there is no file "notes.txt"']],
  [/^(type|close-stdin|stop-command)$/, [CAT]],
  [/^output-data/, [`When I run \`node -p "JSON.stringify({ name: 'demo' })"\``]],
  [
    /^wait-for-output-of-one/,
    ['Given there is a file "main.js" with content:', ...block('console.log("hello")'), 'When I run `node main.js`'],
  ],
  [/^(wait-for-(output|stream)|exit-(status|code)|pass-or-fail|output-)/, [HELLO]],
];
// These need files from outside the scenario, or a step after them.
const LEFT_OUT =
  /^(fault-for-commands|open-|owner$|platform|temporary-directory-with-packages$|(screen-)?snapshot$|output-snapshot|aruba-)/;

const NEEDS = [
  [/symlink|link:/, 'links'],
  [/perm|executable/, 'modes'],
  [/terminal|screen/, TERMINAL],
  [/following (commands|script)/, 'sh'],
  [/traced|written outside|atomically/, STRACE],
  [/signal/, 'signals that can be caught'],
];

/** A scenario for the example of each step, as far as this machine can run it. */
export function examples(sets) {
  const isPossible = ({ example }) => NEEDS.every(([words, capability]) => !words.test(example) || has(capability));
  const steps = catalog.steps(sets).filter((step) => !LEFT_OUT.test(step.id) && isPossible(step));
  return Object.fromEntries(
    steps.map((step) => [
      step.id,
      [
        'Given the working directory is temporary',
        ...FIXTURE,
        ...(has('links') ? [LINK] : []),
        ...(PREPARATIONS.find(([ids]) => ids.test(step.id))?.[1] ?? []),
        ...exampleOf(step),
      ],
    ]),
  );
}
