import { isRoot, isWithin, lineage, overlap } from '../../../core/filesystem/paths';
import type { Keys } from './keys';
import type { ObjectStore } from './store';

/** `lifted`: the marker was deleted, because the directory has other keys now. */
type State = 'stored' | 'lifted';

/**
 * An empty directory needs a marker, a key that ends in `/`. These are the ones that this filesystem put.
 * They go again once they are not needed, so that the store ends with the keys it began with.
 */
export class OwnMarkers {
  private readonly states = new Map<string, State>();

  constructor(
    private readonly store: ObjectStore,
    private readonly keys: Keys,
  ) {}

  async mark(directory: string): Promise<void> {
    // First, since a request that fails may still have been carried out.
    this.states.set(directory, 'stored');
    await this.store.putOwnMarker(this.keys.prefixOf(directory));
  }

  async markIfEmpty(directory: string): Promise<void> {
    if (isRoot(directory)) return;
    if ((await this.store.list(this.keys.prefixOf(directory), 1)).length === 0) await this.mark(directory);
  }

  has(directory: string): boolean {
    return this.states.get(directory) === 'stored';
  }

  async removeMarker(directory: string): Promise<void> {
    if (!this.has(directory)) return;
    this.states.set(directory, 'lifted');
    const key = this.keys.prefixOf(directory);
    try {
      // The user may have put a marker of their own over it.
      if ((await this.store.head(key))?.isOwnMarker) await this.store.delete(key);
    } catch (error) {
      this.states.set(directory, 'stored');
      throw error;
    }
  }

  forget(directory: string): void {
    this.states.delete(directory);
  }

  /** Returns a function to call after the path is restored, which restores the markers in and above it. */
  remember(path: string): () => Promise<void> {
    const before = new Map([...this.states].filter(([directory]) => overlap(directory, path)));
    return async () => {
      for (const directory of this.states.keys()) if (isWithin(path, directory)) this.forget(directory);
      for (const [directory, state] of before) if (isWithin(path, directory)) this.states.set(directory, state);
      for (const directory of lineage(path).slice(1)) {
        // A directory that is no longer tracked has been undone meanwhile, and must not come back.
        if (!this.states.has(directory)) continue;
        if (before.get(directory) === 'stored') await this.markIfEmpty(directory);
        else await this.removeMarker(directory);
        if (!before.has(directory)) this.forget(directory);
      }
    };
  }
}
