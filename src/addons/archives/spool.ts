// An archive is read from a copy of its own, so nothing that happens to the file afterwards changes an answer.
import fs = require('node:fs');
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasCode, messageOf } from '../../core/util/errors';
import { lazy } from '../../core/util/lazy';
import { crypto } from '../../core/util/libraries';
import { inMiB } from '../../core/util/limits';
import { onRealDisk } from '../../core/util/mock-fs';
import { quote } from '../../core/util/words';
import { Bytes, isZero } from './bytes';
import { checkSize } from './limits';

const MEMORY_BYTES = 16 * 1024 * 1024;

const close = (descriptor: number): void => onRealDisk(() => fs.closeSync(descriptor));
/** Closes the file of an archive that is garbage-collected without being closed. */
const abandoned = lazy(() => new FinalizationRegistry(close));

/** The file is unlinked before it is written, so the system frees it however the process ends. */
function openUnlinked(directory: string): number {
  const path = join(directory, `cucumber-fs-archive-${crypto().randomUUID()}`);
  const descriptor = fs.openSync(path, 'wx+', 0o600);
  try {
    fs.unlinkSync(path);
  } catch (error) {
    fs.closeSync(descriptor);
    fs.rmSync(path, { force: true });
    throw error;
  }
  return descriptor;
}

/** An append-only buffer, which moves from memory to a temporary file once it is large. */
export class Spool {
  size = 0;
  private held = Buffer.alloc(0);
  private descriptor?: number;
  private directory?: string;
  /** A reference count: the owner, and each read in progress. */
  private users = 1;

  append(chunk: Uint8Array): void {
    const size = this.size + chunk.length;
    checkSize(size);
    if (size > MEMORY_BYTES) this.spill(chunk);
    else {
      if (size > this.held.length) {
        const larger = Buffer.allocUnsafe(Math.min(size * 2, MEMORY_BYTES));
        this.held.copy(larger, 0, 0, this.size);
        this.held = larger;
      }
      this.held.set(chunk, this.size);
    }
    this.size = size;
  }

  /** What it holds now. */
  bytes(): Bytes {
    return new Bytes(this, 0, this.size);
  }

  fill(into: Uint8Array, position: number): void {
    if (this.users === 0) throw new Error('The archive is closed.');
    const { descriptor } = this;
    if (descriptor === undefined) return void this.held.copy(into, 0, position, position + into.length);
    let filled = 0;
    for (let length = 1; length > 0 && filled < into.length; filled += length)
      length = onRealDisk(() => fs.readSync(descriptor, into, filled, into.length - filled, position + filled));
    // Zeros at the end were never written.
    into.fill(0, filled);
  }

  /** Keeps it open until one more `release`. */
  retain(): void {
    if (this.users === 0) throw new Error('The archive is closed.');
    this.users++;
  }

  release(): void {
    if (--this.users > 0) return;
    this.held = Buffer.alloc(0);
    if (this.descriptor === undefined) return;
    abandoned().unregister(this);
    close(this.descriptor);
  }

  private spill(chunk: Uint8Array): void {
    const directory = (this.directory ??= tmpdir());
    try {
      onRealDisk(() => {
        if (this.descriptor === undefined) {
          this.descriptor = openUnlinked(directory);
          abandoned().register(this, this.descriptor, this);
          this.write(this.held.subarray(0, this.size), 0);
          this.held = Buffer.alloc(0);
        }
        this.write(chunk, this.size);
      });
    } catch (cause) {
      const problem = hasCode(cause, 'ENOSPC', 'EDQUOT') ? 'whose disk is full' : 'which cannot be written';
      throw new Error(
        `past ${inMiB(MEMORY_BYTES)} it is unpacked in the temporary directory ${quote(directory)}, ${problem} ` +
          `(${messageOf(cause)}). TMPDIR, or TEMP on Windows, chooses another`,
        { cause },
      );
    }
  }

  private write(chunk: Uint8Array, position: number): void {
    // A hole reads as zeros, and takes no space on most disks.
    if (isZero(chunk)) return;
    for (let written = 0; written < chunk.length;)
      written += fs.writeSync(this.descriptor!, chunk, written, chunk.length - written, position + written);
  }
}
