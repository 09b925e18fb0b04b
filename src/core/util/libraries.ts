// Each library loads on first use, so that a run pays only for the steps it has.
import { hasCode, LibraryError, messageOf } from './errors';
import { lazy as once } from './lazy';
import { onRealDisk } from './mock-fs';
import { requireBesideRealProcess } from './real-process';
import { withRealTimers } from './real-time';
import { scoped } from './scope';

const failures = scoped((): { last?: LibraryError } => ({}));

/** The name under which the rest of this package is loaded. */
export const OWN_CODE = 'cucumber-fs';

/** `whenAbsent` is what to say where an optional peer is not installed. */
export function loadLibrary<T>(name: string, load: () => T, whenAbsent?: string): T {
  try {
    return withRealTimers(() => onRealDisk(load));
  } catch (cause) {
    const reason = messageOf(cause).split('\n')[0]!;
    const isAbsent = hasCode(cause, 'MODULE_NOT_FOUND') && reason.includes(`'${name}'`);
    const remedy =
      name === 'memfs' ? 'Call memoryFs()' : name === OWN_CODE ? 'Use this feature once' : `Load "${name}"`;
    const message =
      `cucumber-fs cannot load ${name === OWN_CODE ? 'a part of itself' : `the library "${name}"`}: ${reason}\n` +
      `Most likely node:fs is mocked, or node_modules is incomplete. ${remedy} before mocking, or install the packages again.`;
    throw (failures().last = new LibraryError((isAbsent && whenAbsent) || message, { cause }));
  }
}

/** Gives a function that tells of a library that has failed to load since, even where a `catch` swallowed the error. */
export function watchLibraries(): () => LibraryError | undefined {
  const own = failures();
  const before = own.last;
  return () => (own.last === before ? undefined : own.last);
}

/** Takes `() => require('name')`: bundlers can follow that, and the name for the message is read from its source. */
function lazy<T>(load: () => T): () => T {
  return once(() => loadLibrary(/["'](.+?)["']/.exec(String(load))?.[1] ?? String(load), load));
}

export const childProcess = lazy(() => require('node:child_process') as typeof import('node:child_process'));
export const crypto = lazy(() => require('node:crypto') as typeof import('node:crypto'));
export const http = lazy(() => require('node:http') as typeof import('node:http'));
export const streams = lazy(() => require('node:stream/promises') as typeof import('node:stream/promises'));
export const vm = lazy(() => require('node:vm') as typeof import('node:vm'));
export const zlib = lazy(() => require('node:zlib') as typeof import('node:zlib'));

export const braceExpansion = lazy(() => require('brace-expansion') as typeof import('brace-expansion'));
export const crossSpawn = lazy(() => require('cross-spawn') as typeof import('cross-spawn'));
export const diff = lazy(() => require('diff') as typeof import('diff'));
export const ignore = lazy(() => require('ignore') as typeof import('ignore'));
export const jsonc = lazy(() => require('jsonc-parser') as typeof import('jsonc-parser'));
export const jsYaml = lazy(() => require('js-yaml') as typeof import('js-yaml'));
export const levenshtein = lazy(() => require('fastest-levenshtein') as typeof import('fastest-levenshtein'));
/** The build points this at a copy of its own. */
export const memfs = once(() => loadLibrary('memfs', () => require('memfs') as typeof import('memfs')));
export const mrmime = lazy(
  () => require('mrmime') as typeof import('mrmime', { with: { 'resolution-mode': 'import' } }),
);
export const picomatch = lazy(() => require('picomatch') as typeof import('picomatch'));
export const rangeParser = lazy(() => require('range-parser') as typeof import('range-parser'));
export const re2 = lazy(() => require('re2js') as typeof import('re2js'));
export const shlex = lazy(() => require('shlex') as typeof import('shlex'));
export const signalExit = lazy(
  () => (requireBesideRealProcess('signal-exit') ?? require('signal-exit')) as typeof import('signal-exit'),
);
export const toml = lazy(
  () => require('smol-toml') as typeof import('smol-toml', { with: { 'resolution-mode': 'import' } }),
);
export const yaml = lazy(() => require('yaml') as typeof import('yaml'));
export const yauzl = lazy(() => require('yauzl') as typeof import('yauzl'));

const NEEDS_TERMINAL =
  'A terminal needs two more packages. Run: npm install --save-dev @lydell/node-pty @xterm/headless';

/** Only its path, since the terminal's host process is the one that loads it. */
export const nodePtyPath = once(() =>
  loadLibrary('@lydell/node-pty', () => require.resolve('@lydell/node-pty'), NEEDS_TERMINAL),
);
export const xterm = once(() =>
  loadLibrary('@xterm/headless', () => require('@xterm/headless') as typeof import('@xterm/headless'), NEEDS_TERMINAL),
);
