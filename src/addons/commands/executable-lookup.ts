// Checks beforehand that a program can start, since on a terminal or under strace a failed start only shows as exit status 1.
import fs = require('node:fs');
import { delimiter, resolve } from 'node:path';
import { hasCode } from '../../core/util/errors';
import { onRealDisk } from '../../core/util/mock-fs';

const FIRST_LINE_BYTES = 256;

export function spawnError(code: 'ENOENT' | 'EACCES', program: string): Error {
  return Object.assign(new Error(`spawn ${program} ${code}`), { code, program });
}

function interpreterOf(path: string): string | undefined {
  try {
    const [descriptor, start] = [fs.openSync(path, 'r'), Buffer.alloc(FIRST_LINE_BYTES)];
    try {
      return /^#![ \t]*([^ \t\n\0]+)/.exec(start.toString('utf8', 0, fs.readSync(descriptor, start)))?.[1];
    } finally {
      fs.closeSync(descriptor);
    }
  } catch {
    // A program need not be readable.
    return undefined;
  }
}

function errorCodeOf(path: string): 'ENOENT' | 'EACCES' | undefined {
  try {
    fs.accessSync(path, fs.constants.X_OK);
    return fs.statSync(path).isFile() ? undefined : 'EACCES';
  } catch (error) {
    return hasCode(error, 'EACCES') ? 'EACCES' : 'ENOENT';
  }
}

/** Searches as `execvp` does, and gives the file. Otherwise it throws what `spawn` would give. */
export function requireProgram(program: string, cwd: string, searchPath = '/usr/bin:/bin'): string {
  const codes = new Set<string>();
  for (const directory of program.includes('/') ? [''] : searchPath.split(delimiter)) {
    const path = resolve(cwd, directory, program);
    const code = onRealDisk(() => {
      const own = errorCodeOf(path);
      const interpreter = own ? undefined : interpreterOf(path);
      return interpreter === undefined ? own : errorCodeOf(resolve(cwd, interpreter));
    });
    if (!code) return path;
    codes.add(code);
  }
  throw spawnError(codes.has('EACCES') ? 'EACCES' : 'ENOENT', program);
}
