// `npm test` typed into bash on a real terminal, which is then interrupted as a user would.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { program } from './capabilities';
import { isRunning, PLAIN_TERMINAL } from './commands';
import { until } from './process';
import { sandbox, write } from './sandbox';

export const SHELL_IN_TERMINAL = [PLAIN_TERMINAL, 'bash', program('npm', '--version')];

/** For a support file. Each process of the run notes itself, so that a test can wait for the last. */
export const HANGING_STEP = `
(await import('node:fs')).writeFileSync(process.env.HOME + '/pid-' + process.pid, '');
(await import('@cucumber/cucumber')).Given('it waits for the user', { timeout: -1 }, async () => {
  (await import('node:fs')).writeFileSync(process.env.HOME + '/ready-' + Math.random(), '');
  await new Promise((resolve) => setTimeout(resolve, 50_000));
});
`;

export const INTERRUPTIONS = {
  'Ctrl-C': (terminal) => terminal.write('\x03'),
  async 'Ctrl-C again and again'(terminal) {
    for (const pause of [1, 5, 10, 20, 40, 80]) await delay(pause, terminal.write('\x03'));
  },
  'a hang-up': (terminal) => terminal.destroy(),
};

const notes = (kind) => fs.readdirSync(sandbox.home).filter((name) => name.startsWith(`${kind}-`));

/** Interrupts once so many scenarios wait for the user. Gives what the terminal showed, once all the run has ended. */
export async function interruptNpmTest(script, interrupt, scenarios = 1) {
  for (const name of [...notes('pid'), ...notes('ready')]) fs.rmSync(path.join(sandbox.home, name));
  write({
    [`${sandbox.home}/package.json`]: JSON.stringify({ scripts: { test: `cd ${sandbox.project} && ${script}` } }),
  });
  const own = Object.entries(process.env).filter(([name]) => !name.startsWith('npm_'));
  const env = { ...Object.fromEntries(own), npm_config_script_shell: 'bash', npm_config_update_notifier: 'false' };
  const terminal = require('@lydell/node-pty').spawn('bash', ['--norc', '-i'], { cwd: sandbox.home, env });
  let shown = '';
  terminal.onData((text) => (shown += text));
  const closed = new Promise((resolve) => terminal.onExit(resolve));
  try {
    terminal.write('npm test\r');
    await until(() => notes('ready').length >= scenarios).catch((error) =>
      Promise.reject(new Error(shown, { cause: error })),
    );
    await interrupt(terminal);
    await until(() => !notes('pid').some((name) => isRunning(Number(name.slice('pid-'.length)))));
  } finally {
    terminal.kill('SIGKILL');
    await closed;
  }
  return shown;
}
