// A server may hide an entry, as `rclone serve` hides links, and still write through it. Only making a directory
// of that name shows it, and does no harm: none appears, or one that is not empty.
import { quote } from '../../../core/util/words';
import { isWithin, lineage, parentOf } from '../../../core/filesystem/paths';
import { fsError } from '../../../core/filesystem/refusals/errors';
import type { Store } from './store';

const REMEDY = 'Have the server show its links (rclone serve: --copy-links), or use a root that has none';

/** For a store that has real directories. */
export class HiddenEntries {
  /** Made by a step, and found empty. */
  private readonly own = new Set<string>();
  /** Paths for which mkdir was sent, and that are not proven new. True where one is proven to have existed. */
  private readonly suspected = new Map<string, boolean>();
  private readonly inFlight = new Map<string, Promise<unknown>>();

  constructor(private readonly store: Store) {}

  /** Waits for work on the path and above it, or a new directory could be filled before it is seen to be empty. */
  async serialized(path: string, work: () => Promise<void>): Promise<void> {
    const queued = Promise.allSettled(lineage(path).flatMap((at) => this.inFlight.get(at) ?? [])).then(work);
    this.inFlight.set(path, queued);
    try {
      await queued;
    } finally {
      if (this.inFlight.get(path) === queued) this.inFlight.delete(path);
    }
  }

  async makeDirectory(path: string): Promise<void> {
    await this.makeEmpty(path, 'mkdir');
    this.own.add(path);
  }

  /** Before a new file is written. A directory that a step made has nothing from before. */
  async requireNone(path: string): Promise<void> {
    if (this.own.has(parentOf(path))) return;
    await this.makeEmpty(path, 'write');
    await this.store.change('rmdir', path);
  }

  /** Clean-up removes everything below a path that the journal has as new, even after the step has failed. */
  refuseWithinOld(path: string, syscall: string): void {
    const old = lineage(path).find((at) => this.suspected.get(at));
    if (old) throw this.wasThere(old, syscall);
  }

  isOld(path: string): boolean {
    return lineage(path).some((at) => this.suspected.get(at));
  }

  suspectedWithin(path: string): string[] {
    return [...this.suspected.keys()].filter((at) => isWithin(path, at));
  }

  forgetTree(path: string): void {
    for (const paths of [this.own, this.suspected])
      for (const at of paths.keys()) if (isWithin(path, at)) paths.delete(at);
  }

  private async makeEmpty(path: string, syscall: string): Promise<void> {
    // First, since a request that fails may still have been carried out.
    this.suspected.set(path, false);
    await this.store.change('mkdir', path);
    const inside = await this.store.list(path);
    if (!inside) {
      const reason =
        `${this.store.label} does not let ${quote(path)} be made, so nothing was written. ` +
        `Either you may not make a directory there, or the server hides an entry of that name, such as a link. ${REMEDY}`;
      throw fsError('EACCES', syscall, path, reason);
    }
    if (inside.length === 0) return void this.suspected.delete(path);
    this.suspected.set(path, true);
    throw this.wasThere(path, syscall);
  }

  private wasThere(path: string, syscall: string): Error {
    const reason =
      `${this.store.label} did not list ${quote(path)}, but has a directory with entries there, as for a link. ` +
      `It was left as it is. ${REMEDY}`;
    return fsError('EINVAL', syscall, path, reason);
  }
}
