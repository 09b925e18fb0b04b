// Names for trying out what a server does. They lie beside the entry in question, so inside the root.
import { messageOf } from '../../../core/util/errors';
import { crypto } from '../../../core/util/libraries';
import { wallClock } from '../../../core/util/real-time';
import { quote } from '../../../core/util/words';
import { join, parentOf } from '../../../core/filesystem/paths';

const HIDDEN_MS = 10 * 60_000;
const SCRATCH_NAME = /^\.cucumber-fs-trial-(\d+)-[0-9a-f]{16}$/;

export function unusedNameBeside(path: string, purpose: string): string {
  return join(parentOf(path), `.cucumber-fs-${purpose}-${crypto().randomBytes(8).toString('hex')}`);
}

export function scratchBeside(path: string): string {
  return unusedNameBeside(path, `trial-${wallClock()}`);
}

/** Listings leave these out, for the sake of other workers. One that a killed run left behind shows again. */
export function isScratchInUse(name: string): boolean {
  const made = SCRATCH_NAME.exec(name)?.[1];
  return made !== undefined && Math.abs(wallClock() - Number(made)) < HIDDEN_MS;
}

/** Clean-up does not know of this entry, so its removal is retried once, over a new connection if need be. */
export async function discard(path: string, remove: () => Promise<void>): Promise<void> {
  try {
    await remove().catch(remove);
  } catch (cause) {
    throw new Error(`${quote(path)} is left on the SFTP server, and can be removed: ${messageOf(cause)}`, { cause });
  }
}
