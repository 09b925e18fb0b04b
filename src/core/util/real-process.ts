// Jest gives a test file a copy of `process`, which hears of no exit and no signal.
import { runInThisContext } from 'node:vm';

export function realProcess(): NodeJS.Process {
  return runInThisContext('process') as NodeJS.Process;
}

/** For a library that must find the real `process`. Gives undefined where a plain `require` will do. */
export function requireBesideRealProcess(name: string): unknown {
  const real = realProcess();
  return real === process ? undefined : real.getBuiltinModule('node:module').createRequire(__filename)(name);
}
