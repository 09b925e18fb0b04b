// Archives made and read by the real tools.
import { spawnSync } from 'node:child_process';
import { isLinux, write } from './sandbox';

export function attemptShell(script) {
  return spawnSync('sh', ['-ec', script], { encoding: 'utf8', env: { ...process.env, LC_ALL: 'C.UTF-8' } });
}

export function shell(script) {
  const { status, stdout, stderr } = attemptShell(script);
  if (status !== 0) throw new Error(`${script}\n${stdout}${stderr}`);
  return stdout;
}

/** Gives the shell command that runs the program. */
export function python(program) {
  write({ 'make.py': `import struct, zipfile, zlib\n${program}` });
  return 'python3 -W ignore make.py';
}

const hasTools =
  isLinux && ['zip', 'unzip', 'bsdtar', 'python3'].every((tool) => attemptShell(`command -v ${tool}`).status === 0);

export const describeWithTools = (name, define) => (hasTools ? describe : describe.skip)(name, define);
