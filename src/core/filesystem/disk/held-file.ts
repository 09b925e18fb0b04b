import fs = require('node:fs');
import { hasCode } from '../../util/errors';
import { rawPath } from '../../util/raw-text';
import * as calls from '../machine/calls';
import { isLocked, onceFree } from '../machine/in-use';
import { utimeOf } from '../machine/node-stats';
import { sameBytes } from './reading';

// Linux refuses to run a program that is open for writing, but can reopen a file by its descriptor.
const canReopen = process.platform === 'linux';

/** An open file, which can be put right in place whatever becomes of its name: its hard links share it. */
export class HeldFile {
  /** How many are open. */
  static count = 0;
  private readonly descriptor: number;

  constructor(path: string) {
    const open = (): number => fs.openSync(rawPath(path), canReopen ? 'r' : 'r+');
    this.descriptor = withOwnerAccess(path, () => onceFree(path, open, isLocked));
    HeldFile.count++;
  }

  /** Makes it equal to the backup, changing only what differs. */
  restore(
    backup: string,
    { mode, modified }: { mode: number; modified: number },
    beforeOverwriting?: (descriptor: number) => void,
  ): void {
    calls.withOpen(backup, (source) => {
      if (sameBytes(source, this.descriptor)) return;
      beforeOverwriting?.(this.descriptor);
      this.overwriteFrom(source);
    });
    const current = fs.fstatSync(this.descriptor);
    const user = process.geteuid?.() ?? 0;
    // Someone else's file may be writable while its time cannot be set.
    if (current.mtimeMs !== modified && (user === 0 || current.uid === user)) {
      fs.futimesSync(this.descriptor, current.atime, utimeOf(modified));
    }
    if ((current.mode & 0o7777) !== mode) fs.fchmodSync(this.descriptor, mode);
  }

  private overwriteFrom(source: number): void {
    const again = `/proc/self/fd/${this.descriptor}`;
    const target = canReopen ? withOwnerAccess(again, () => fs.openSync(again, 'r+')) : this.descriptor;
    try {
      calls.forEachChunk(source, (chunk, position) => {
        for (let done = 0; done < chunk.length;)
          done += fs.writeSync(target, chunk, done, chunk.length - done, position + done);
      });
      fs.ftruncateSync(target, fs.fstatSync(source).size);
    } finally {
      if (canReopen) fs.closeSync(target);
    }
  }

  release(): void {
    HeldFile.count--;
    fs.closeSync(this.descriptor);
  }
}

/** Where the file's own mode is in the way, lifts it for the length of the call. */
export function withOwnerAccess<T>(path: string, use: () => T): T {
  try {
    return use();
  } catch (error) {
    const mode = fs.statSync(rawPath(path)).mode & 0o7777;
    if (!hasCode(error, 'EACCES', 'EPERM') || (mode & 0o600) === 0o600) throw error;
    calls.setMode(path, mode | 0o600);
    try {
      return use();
    } finally {
      calls.setMode(path, mode);
    }
  }
}
