// Lets parallel workers take turns on a path. Without it, one would back up what the other had changed.
import { limits } from '../../base/limits';
import { now, sleep } from '../../base/pacing';
import { quote } from '../../base/words';
import { disk } from '../../filesystems/backends/disk';
import * as calls from '../../filesystems/backends/disk/calls';
import type { Place } from '../../filesystems/filesystem';
import { join, overlap, toNative } from '../../filesystems/paths';
import { appendRecord, isOwnerAlive, listFolders, readRecords } from './state-directory';

export const CLAIMS_FILE = 'claims.jsonl';
const foldsCase = process.platform === 'darwin' || process.platform === 'win32';

/** Undefined for a filesystem that no other worker can reach. */
export function claimKeyOf({ fs, path }: Place): string | undefined {
  if (fs === disk) return foldsCase ? path.normalize().toLowerCase() : path;
  return fs.address && fs.address + path;
}

export class Claims {
  constructor(private readonly folder: () => string) {}

  /**
   * Writes the claim and then looks for others, so of two workers at least one sees the other.
   * Gives a function that withdraws it, or undefined where another scenario has an overlapping one.
   */
  tryClaim(keys: string[]): (() => void) | undefined {
    const own = this.folder();
    const file = join(own, CLAIMS_FILE);
    const before = calls.stat(file)?.size ?? 0;
    const withdraw = (): void => calls.truncate(file, before);
    appendRecord(file, keys);
    const holdsOverlap = (folder: string): boolean =>
      readRecords<string[]>(join(folder, CLAIMS_FILE)).some((held) =>
        held.some((key) => keys.some((wanted) => overlap(key, wanted))),
      );
    if (!listFolders().some((folder) => folder !== own && holdsOverlap(folder) && isOwnerAlive(folder)))
      return withdraw;
    withdraw();
    return undefined;
  }
}

/** Repeats the attempt, at uneven intervals so that two workers fall out of step, until it gives a value. */
export async function inTurn<T>(path: string, attempt: () => Promise<T | undefined>): Promise<T> {
  for (const deadline = now() + limits.lockWaitMilliseconds; now() < deadline; await sleep(5 + Math.random() * 20)) {
    const value = await attempt();
    if (value !== undefined) return value;
  }
  throw new Error(
    `Another scenario, in a parallel worker or another run, has been changing ${quote(toNative(path))} or a path above or below it ` +
      `for over ${limits.lockWaitMilliseconds / 1000} seconds. Nothing was changed here. Give each scenario its own directory with "current directory is temporary".`,
  );
}
