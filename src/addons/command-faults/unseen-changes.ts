// Finds the changes that a log lacks: those of other languages and of native code. No point would be in them.
import { isWithin } from '../../core/filesystem/paths';
import type { Change, LogEntry } from './plan';

const inodeOf = (state: string): string => state.split(':', 1)[0]!;
const threadOf = ({ id }: Change): string => id.split('/', 1)[0]!;

/** Plays the log on the states from before the run, and gives the paths at which a call, or the end, found another. */
export function unseenChanges(before: Map<string, string>, log: LogEntry[], after: Map<string, string>): string[] {
  const expected = new Map(before);
  const left = new Set<string>();
  const underWay = new Map<string, Change>();
  const lastThreads = new Map<string, string>();
  const unseen = new Set<string>();

  function compare(path: string, state = ''): void {
    const known = expected.get(path) ?? '';
    // A file also changes through a descriptor, and through another hard link.
    if (state !== known && !(inodeOf(state) === inodeOf(known) && left.has(state))) unseen.add(path);
  }

  function move(from: string, to: string): void {
    for (const [path, state] of [...expected].filter(([one]) => one !== from && isWithin(from, one))) {
      expected.delete(path);
      expected.set(to + path.slice(from.length), state);
    }
  }

  for (const entry of log) {
    if (entry.type === 'change') {
      for (const [i, path] of entry.paths.entries()) {
        // Concurrent calls may find each other's work half done.
        const isAlone = underWay.size === 0 && (lastThreads.get(path) ?? threadOf(entry)) === threadOf(entry);
        if (entry.found && isAlone) compare(path, entry.found[i]);
        lastThreads.set(path, threadOf(entry));
      }
      underWay.set(entry.id, entry);
    } else if (entry.type === 'end') {
      const { name, found, paths } = underWay.get(entry.id)!;
      underWay.delete(entry.id);
      if (name === 'rename' && !entry.failed) move(paths[0]!, paths[1]!);
      for (const [i, state] of entry.left.entries()) {
        left.add(state);
        if (found) expected.set(entry.paths[i]!, state);
      }
    }
  }
  for (const path of new Set([...expected.keys(), ...after.keys()])) compare(path, after.get(path));
  return [...unseen].sort();
}
