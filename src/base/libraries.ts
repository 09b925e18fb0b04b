// Each library loads on first use, so that a run pays only for the steps it has.
import { lazy as once } from './lazy';
import { withRealTimers } from './real-time';

function lazy<T>(load: () => T): () => T {
  return once(() => withRealTimers(load));
}

export const childProcess = lazy(() => require('node:child_process') as typeof import('node:child_process'));
export const crypto = lazy(() => require('node:crypto') as typeof import('node:crypto'));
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
export const picomatch = lazy(() => require('picomatch') as typeof import('picomatch'));
export const re2 = lazy(() => require('re2js') as typeof import('re2js'));
export const shlex = lazy(() => require('shlex') as typeof import('shlex'));
export const signalExit = lazy(() => require('signal-exit') as typeof import('signal-exit'));
export const tarStream = lazy(() => require('tar-stream') as typeof import('tar-stream'));
export const tmp = lazy(() => require('tmp-promise') as typeof import('tmp-promise'));
export const toml = lazy(
  () => require('smol-toml') as typeof import('smol-toml', { with: { 'resolution-mode': 'import' } }),
);
export const yaml = lazy(() => require('yaml') as typeof import('yaml'));
export const yauzl = lazy(() => require('yauzl') as typeof import('yauzl'));
