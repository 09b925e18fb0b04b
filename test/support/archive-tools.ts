// Archives made and read by the real tools.
import { spawnSync } from 'node:child_process';
import { program } from './capabilities';
import { write } from './sandbox';

export function attemptShell(script) {
  return spawnSync('sh', ['-ec', script], {
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C.UTF-8', COPYFILE_DISABLE: '1' },
  });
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

export const ARCHIVERS = [
  'sh',
  program('zip', '-v'),
  program('unzip', '-v'),
  program('bsdtar', '--version'),
  program('python3', '--version'),
  // Only GNU's has this option.
  program('tar', '--show-defaults'),
];

export const COMPRESSORS = ['zstd', 'pzstd', 'xz', 'bzip2', 'brotli'].map((name) => program(name, '--help'));
