import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { needs, program } from '../../support/capabilities';
import { link, node } from '../../support/process';
import { scenarios, TEMPORARY } from '../../support/run';
import { read, sandbox, write } from '../../support/sandbox';

const { passes } = scenarios({ options: { commands: true } }, [TEMPORARY]);
const aruba = scenarios({ options: { aruba: true } });

/** Of these names, a command has just the expected ones. */
const hasOnly = (names, expected) => [
  `When I successfully run \`node -p "JSON.stringify(process.env, '${names}'.split(','))"\``,
  `Then the stdout should be JSON:\n${JSON.stringify(expected)}`,
];
const each = (names, value) => Object.fromEntries(names.map((name) => [name, value]));

describe("a runner's state", () => {
  it('does not make node --test pass a failing project, under node:test', async () => {
    link();
    write({
      'inner.test.mjs': "import test from 'node:test'; test('inner', () => { throw new Error('broken'); });",
      'outer.test.mjs': `import test from 'node:test';
        import { createWorkspace } from 'cucumber-fs';
        test('outer', async (t) => {
          const workspace = createWorkspace({ commands: true });
          t.after(() => workspace.finish());
          await workspace.step('I run \`node --test inner.test.mjs\`');
          await workspace.step('the exit status should be 1');
          await workspace.step('the output should contain "broken"');
        });`,
    });
    const { status, output } = await node('--test', '--test-reporter=tap', 'outer.test.mjs');
    expect(status, output).to.equal(0);
    expect(output).to.include('ok 1 - outer');
  });

  it("is not inherited, unlike the user's own variables and what the scenario sets", () => {
    const state = [
      ...['NODE_TEST_CONTEXT', 'NODE_TEST_WORKER_ID', 'JEST_WORKER_ID', 'TEST_WORKER_INDEX', 'TEST_PARALLEL_INDEX'],
      ...['VITEST', 'VITEST_MODE', 'VITEST_POOL_ID', 'VITEST_WORKER_ID', 'TINYPOOL_WORKER_ID', 'TEST', 'FORCE_TTY'],
    ];
    const kept = ['NODE_ENV', 'VITEST_MAX_WORKERS', 'CUCUMBER_WORKER_ID'];
    Object.assign(process.env, each([...state, ...kept], '1'));
    return passes(
      'And I set the environment variable "JEST_WORKER_ID" to "7"',
      ...hasOnly([...state, ...kept], { ...each(kept, '1'), JEST_WORKER_ID: '7' }),
    );
  });

  it('does not include TEST outside Vitest', () => {
    process.env.TEST = 'mine';
    return passes(...hasOnly(['TEST'], { TEST: 'mine' }));
  });
});

describe("npm's paths", () => {
  const HOME = 'And the home directory is temporary';
  const SET = 'When I successfully run `npm config set init-license 0BSD`';
  const NPM = program('npm', '--version');
  const homes = {
    'a temporary home': (...steps) => passes(HOME, ...steps),
    'a mocked home': (...steps) => aruba.passes('Given a mocked home directory', ...steps),
  };
  beforeEach(() => {
    write({ npmrc: 'fund=false\n' });
    process.env.npm_config_update_notifier = 'false';
    process.env.NPM_CONFIG_USERCONFIG = path.join(sandbox.project, 'npmrc');
  });

  for (const [home, passesWithHome] of Object.entries(homes)) {
    needs(NPM).it(`do not lead npm out of ${home}`, async () => {
      process.env.Npm_Config_Cache = path.join(sandbox.project, 'cache');
      process.env['npm_config_logs-dir'] = path.join(sandbox.project, 'logs');
      await passesWithHome(SET, 'Then file "~/.npmrc" should contain "init-license=0BSD"');
      expect(read('npmrc')).to.equal('fund=false\n');
      expect(fs.readdirSync('.')).to.deep.equal(['npmrc']);
    });
  }

  it("are dropped in every spelling, as is git's, and its other settings are not", () => {
    const paths = [
      'GIT_CONFIG_GLOBAL',
      'NPM_CONFIG_PREFIX',
      'NPM_CONFIG_GLOBALCONFIG',
      'npm_config_init-module',
      'NPM_CONFIG_LOGS_DIR',
    ];
    const kept = ['NPM_CONFIG_CAFILE', 'npm_config_cache_max'];
    Object.assign(process.env, each([...paths, ...kept], 'x'));
    return passes(HOME, ...hasOnly([...paths, ...kept], each(kept, 'x')));
  });

  needs(NPM).it('count where the scenario sets them, or has no home of its own', async () => {
    await passes(
      'And I set the environment variable "NPM_CONFIG_USERCONFIG" to "$CWD/own"',
      HOME,
      SET,
      'Then file "own" should contain "init-license=0BSD"',
    );
    await passes(SET);
    expect(read('npmrc')).to.include('init-license=0BSD');
  });
});
