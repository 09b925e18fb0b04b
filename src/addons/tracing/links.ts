// Follows the links in a traced path as they were at the time of its call.
import { onRealDisk } from '../../core/util/mock-fs';
import * as calls from '../../core/filesystem/machine/calls';
import { isWithin } from '../../core/filesystem/paths';
import { followLinks, realEntry } from '../../core/filesystem/paths/links';

/** Where the trace has shown nothing of an entry, the disk is asked. */
export class Links {
  /** A link's target, or undefined for any other entry. */
  private readonly targets = new Map<string, string | undefined>();
  /** Paths went through these, and the disk no longer has them. */
  private readonly guessed = new Set<string>();

  realPath(path: string): Promise<string> {
    return this.follow(path, (entry) => entry !== path);
  }

  /** Its last name may be a link. */
  realEntryPath(path: string): Promise<string> {
    return realEntry(path, (parent) => this.follow(parent, () => true));
  }

  noteMade(path: string, target?: string): void {
    this.targets.set(path, target);
  }

  /** False where it must have been a link to a directory, whose target can no longer be told. */
  noteRemoved(path: string, wasDirectory: boolean): boolean {
    this.targets.delete(path);
    return !this.guessed.delete(path) || wasDirectory;
  }

  noteRenamed(from: string, to: string): void {
    this.targets.delete(to);
    for (const [path, target] of [...this.targets].filter(([one]) => isWithin(from, one))) {
      this.targets.delete(path);
      this.targets.set(to + path.slice(from.length), target);
    }
  }

  private follow(path: string, isPassedThrough: (entry: string) => boolean): Promise<string> {
    return followLinks(path, async (entry) => this.targetOf(entry, isPassedThrough(entry))).catch(() => path);
  }

  private targetOf(path: string, isPassedThrough: boolean): string | undefined {
    if (this.targets.has(path)) return this.targets.get(path);
    // These lead elsewhere for each process.
    if (isWithin('/proc', path) || /^\/dev\/(fd|std)/.test(path)) return undefined;
    return onRealDisk(() => {
      const kind = calls.stat(path)?.kind;
      if (!kind && isPassedThrough) this.guessed.add(path);
      return kind === 'symlink' ? calls.readLink(path) : undefined;
    });
  }
}
