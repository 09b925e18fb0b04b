// The system's temporary directory may be named through a link, as on macOS, or by a short name, as on Windows.
import fs = require('node:fs');
import { tmpdir } from 'node:os';
import { join, resolve, sep } from 'node:path';
import { remembered } from '../../util/lazy';
import { fromNative } from '../paths';
import { realPath } from './calls';
import { storedDirectory } from './run-start';

const realPaths = new Map<string, string>();

export function makeTemporaryDirectory(prefix: string): string {
  return realPath(fromNative(fs.mkdtempSync(join(tmpdir(), `${prefix}-${process.pid}-`))));
}

/** Spells a real path in that directory as a program does that starts from `os.tmpdir()`. Undefined where they agree. */
export function temporaryAsConfigured(): ((path: string) => string) | undefined {
  const configured = resolve(tmpdir());
  const real = remembered(realPaths, configured, () => storedDirectory(configured));
  if (real === configured) return undefined;
  return (path) => (path.startsWith(join(real, sep)) ? join(configured, path.slice(real.length)) : path);
}
