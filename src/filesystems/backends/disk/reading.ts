import fs = require('node:fs');
import { lazy } from '../../../base/lazy';
import { breathe, isOutOfBreath } from '../../../base/pacing';
import { isSurelyAsStored } from '../../spelling';
import * as calls from './calls';

const CHUNK = 256 * 1024;
const scratch = lazy(() => [Buffer.allocUnsafeSlow(CHUNK), Buffer.allocUnsafeSlow(CHUNK)] as const);

export async function* readChunks(path: string): AsyncIterable<Uint8Array> {
  const size = calls.requireRegular(path)?.size;
  const descriptor = calls.openToRead(path);
  try {
    // Files in /proc report no size, yet have content.
    const buffer = Buffer.allocUnsafe(Math.min(size || 1024, CHUNK));
    for (let length; (length = fs.readSync(descriptor, buffer, 0, buffer.length, null)) > 0;) {
      yield buffer.subarray(0, length);
      if (isOutOfBreath()) await breathe();
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Reads until the buffer is full or the file ends. */
function fill(descriptor: number, buffer: Buffer, position: number): number {
  let filled = 0;
  for (let length = 1; length > 0 && filled < buffer.length; filled += length) {
    length = fs.readSync(descriptor, buffer, filled, buffer.length - filled, position + filled);
  }
  return filled;
}

/** Compares two open files. Past `most` bytes it gives up and answers false. */
export function sameBytes(a: number, b: number, most = Infinity): boolean {
  const [left, right] = scratch();
  for (let position = 0; position < most; position += CHUNK) {
    const length = fill(a, left, position);
    if (fill(b, right, position) !== length || left.compare(right, 0, length, 0, length) !== 0) return false;
    if (length < CHUNK) return true;
  }
  return false;
}

/** A shortcut: true where the path is a small regular file with these bytes. False decides nothing. */
export function isSmallFileWith(path: string, bytes: Uint8Array): boolean {
  const stat = calls.stat(path);
  if (stat?.kind !== 'file' || stat.size !== bytes.length || stat.size >= CHUNK || !isSurelyAsStored(path, stat))
    return false;
  const descriptor = calls.openToRead(path);
  try {
    const [buffer] = scratch();
    return buffer.compare(bytes, 0, bytes.length, 0, fs.readSync(descriptor, buffer, 0, CHUNK, 0)) === 0;
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A shortcut for two regular files: true where both are small and equal. False decides nothing. */
export function areSmallAndEqual(pathA: string, pathB: string): boolean {
  return areEqual(pathA, pathB, CHUNK);
}

export function areEqual(pathA: string, pathB: string, most = Infinity): boolean {
  const a = calls.openToRead(pathA);
  try {
    const b = calls.openToRead(pathB);
    try {
      return sameBytes(a, b, most);
    } finally {
      fs.closeSync(b);
    }
  } finally {
    fs.closeSync(a);
  }
}
