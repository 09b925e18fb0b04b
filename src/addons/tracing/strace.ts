// How a program is started under strace.
import { delimiter } from 'node:path';
import { FsUsageError } from '../../core/util/errors';
import { childProcess } from '../../core/util/libraries';
import * as calls from '../../core/filesystem/machine/calls';
import { join } from '../../core/filesystem/paths';
import type { Program } from '../commands/child';
import { requireProgram } from '../commands/executable-lookup';
import { SYSTEM_CALLS } from './system-calls';

const OPTIONS = [
  // The program stays our child, and strace gets a session of its own, where no signal for the program reaches it.
  '-DDD',
  '--follow-forks',
  // Other calls do not stop the program.
  '--seccomp-bpf',
  // Each descriptor comes with its real path. Every name is in hexadecimal, and no content is logged.
  ...['-y', '-xx', '-s', '0'],
  '-q',
  // An expression, since no processor has all of these calls.
  ...['-e', `trace=/^(${[...SYSTEM_CALLS.keys(), 'io_uring_setup'].join('|')})$`],
  // What goes through io_uring does not show. Without it a program makes ordinary calls, as it does in Docker.
  ...['-e', 'inject=io_uring_setup:error=ENOSYS'],
];

const TO_SKIP = 'To skip this scenario elsewhere, start it with:\n  Given the platform is Linux';
const LONGEST_TRIAL_MS = 10_000;

const tried = new Set<string>();

/** Fails with the reason, unless strace can trace a program here. */
function tryOut(strace: string, log: string): void {
  const { error, status, stderr } = childProcess().spawnSync(strace, [...OPTIONS, '-o', log, '/bin/sh', '-c', ':'], {
    encoding: 'utf8',
    timeout: LONGEST_TRIAL_MS,
    killSignal: 'SIGKILL',
  });
  if (status === 0 && calls.stat(log) && calls.readText(log).includes('+++ exited with 0')) return;
  const said = (stderr?.trim() || error?.message || `It exited with status ${status}.`).replace(/^/gm, '  ');
  const why = /ptrace|not permitted/i.test(said)
    ? 'This system forbids ptrace, which it needs. In Docker, add --cap-add=SYS_PTRACE. A run that is itself traced cannot trace.'
    : 'It may be too old: 6.1 and later are known to work.';
  throw new FsUsageError(`strace cannot trace a program here:\n\n${said}\n\n${why}`);
}

/** From the run's PATH, whatever the scenario gives its commands. `directory` is for the log of a trial. */
export function findStrace(directory: () => string): string {
  if (process.platform !== 'linux') throw new FsUsageError(`Tracing needs Linux and strace. ${TO_SKIP}`);
  const places = (process.env.PATH ?? '').split(delimiter).filter((place) => place.startsWith('/'));
  const strace = places.map((place) => join(place, 'strace')).find(calls.canExecute);
  if (!strace)
    throw new FsUsageError(
      'Tracing needs strace, which is not on PATH. Install it, as with "apt-get install strace" or "dnf install strace". ' +
        `Or tag such scenarios, and skip them with --tags "not @traced".`,
    );
  if (!tried.has(strace)) tryOut(strace, join(directory(), 'trial'));
  tried.add(strace);
  return strace;
}

/** A shell runs a file that has no `#!` line and is no binary. strace would not. */
function isPlainScript(file: string): boolean {
  try {
    return !/^#!|\0/.test(calls.readStart(file));
  } catch {
    return false;
  }
}

export function underStrace(strace: string, log: string, program: Program): Program {
  const [name, ...args] = program.words as [string, ...string[]];
  // Or else a missing program would be a mere status.
  const file = requireProgram(name, program.cwd, program.env.PATH);
  const start = isPlainScript(file) ? ['/bin/sh', file] : [program.env.PATH ? name : file];
  return { ...program, words: [strace, ...OPTIONS, '-o', log, '--', ...start, ...args] };
}
