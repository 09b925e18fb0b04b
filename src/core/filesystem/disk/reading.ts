import fs = require('node:fs');
import { lazy } from '../../util/lazy';
import { yieldToEventLoop, isTimeToYield } from '../../util/pacing';
import { rawPath } from '../../util/raw-text';
import * as calls from '../machine/calls';
import { isSurelyAsStored } from '../paths/spelling';
import { fileChecks } from './file-checks';

const CHUNK = 256 * 1024;
const scratch = lazy(() => Buffer.allocUnsafeSlow(CHUNK));

export async function* readChunks(path: string): AsyncIterable<Uint8Array> {
  const size = calls.requireRegular(path)?.size;
  const descriptor = calls.openToRead(path);
  try {
    // Files in /proc report no size, yet have content.
    const buffer = Buffer.allocUnsafe(Math.min(size || 1024, CHUNK));
    for (let length; (length = fs.readSync(descriptor, buffer, 0, buffer.length, null)) > 0;) {
      yield buffer.subarray(0, length);
      if (isTimeToYield()) await yieldToEventLoop();
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A shortcut: true where the path is a small regular file with these bytes. False decides nothing. */
export function isSmallFileWith(path: string, bytes: Uint8Array): boolean {
  const stat = calls.stat(path);
  if (stat?.kind !== 'file' || stat.size !== bytes.length || stat.size >= CHUNK || !isSurelyAsStored(path, stat))
    return false;
  const descriptor = calls.openToRead(path);
  try {
    const buffer = scratch();
    return buffer.compare(bytes, 0, bytes.length, 0, fs.readSync(descriptor, buffer, 0, CHUNK, 0)) === 0;
  } finally {
    fs.closeSync(descriptor);
  }
}

export const checks = lazy(() => fileChecks(fs));

/** Of two open files. */
export const sameBytes = (a: number, b: number): boolean => checks().sameBytes(a, b);

export const areEqual = (pathA: string, pathB: string): boolean => checks().areEqual(rawPath(pathA), rawPath(pathB));
