// Gives a file of the user's new content in one move, so that nobody ever sees half of it.
import fs = require('node:fs');
import { rawPath } from '../../core/util/raw-text';
import { join, parentOf } from '../../core/filesystem/paths';
import * as calls from '../../core/filesystem/machine/calls';

export function readBytes(path: string): Buffer {
  calls.requireRegular(path);
  return fs.readFileSync(rawPath(path));
}

/** A rename would also replace a file that its owner has made read-only. */
export function requireReplaceable(path: string): void {
  fs.closeSync(fs.openSync(rawPath(path), 'r+'));
  fs.accessSync(rawPath(parentOf(path)), fs.constants.W_OK);
}

function tryToGiveAway(descriptor: number, { uid, gid }: fs.Stats): void {
  // Only root may set the owner, but a member may set the group.
  for (const owner of [uid, -1]) {
    try {
      return fs.fchownSync(descriptor, owner, gid);
    } catch {
      // It stays this user's, as after an editor's save.
    }
  }
}

/** For a real path. The mode stays, and the owner where that is allowed. */
export function replaceFile(path: string, bytes: Uint8Array): void {
  const old = fs.statSync(rawPath(path));
  const draft = join(parentOf(path), `.cucumber-fs-${process.pid}-${Math.random().toString(36).slice(2)}`);
  const descriptor = calls.openNew(draft, old.mode & 0o7777);
  try {
    try {
      tryToGiveAway(descriptor, old);
      calls.writeAll(descriptor, bytes);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    calls.rename(draft, path);
  } catch (error) {
    calls.removeFile(draft);
    throw error;
  }
}
