// What tests of steps need of the machine.
import { spawnSync } from 'node:child_process';
import { capability, needs } from './capabilities';
import { inTemporary } from './run';

/** For a suite of `onDiskAndInMemory`: memory has links and modes wherever it runs. */
export const needsOnDisk = (setting, ...names) => (setting === inTemporary ? needs(...names) : needs());

const GETS_A_TERMINAL = `
  const child = require(${JSON.stringify(require.resolve('@lydell/node-pty'))}).spawn(process.execPath, ['-p', 'process.stdout.isTTY']);
  let shown = '';
  child.onData((text) => (shown += text).includes('true') && process.exit(0));
  child.onExit(() => setTimeout(() => process.exit(1), 500));
  setTimeout(() => process.exit(1), 20000);`;

export const TERMINAL = capability(
  'a terminal',
  () => spawnSync(process.execPath, ['-e', GETS_A_TERMINAL], { stdio: 'ignore' }).status === 0,
);
