import type { Hash } from 'node:crypto';
import type { Ignores } from '../../util/ignore-rules';
import { crypto } from '../../util/libraries';
import { forEachPaced, sleep } from '../../util/pacing';
import { LineFolder } from '../text/line-endings';
import { sourceOfBytes, type Source } from '../text/source';
import type { Stat } from '../../filesystem/filesystem';
import { chunksOf, collect, type Chunks } from '../../filesystem/traversal/chunks';
import type { WalkEntry } from '../../filesystem/traversal/walk';
import {
  compareEntries,
  entriesOf,
  sourceBelow,
  statBelow,
  targetBelow,
  type CompareOptions,
  type Root,
} from './compare';
import type { Comparison, Problem } from './differences';
import { wallClock } from '../../util/real-time';
import { isWindows } from '../../filesystem/paths';
import { underlyingPlace } from '../../filesystem/paths/underlying';
import { isInMemory } from '../../filesystem/backup/self-contained';
import { FsUsageError } from '../../util/errors';
import { byCodeUnit } from '../../util/words';
import { extrasOf } from '../../filesystem/extras';

// Small files are also kept whole, so that a change can be shown as a diff.
const LARGEST_KEPT_FILE = 64 * 1024;
const KEPT_BYTES = 16 * 1024 * 1024;

// A file's times come from a clock that moves in ticks: up to 10 ms on Linux, 16 on Windows, and 2 s on FAT.
const [TICK_MS, COARSE_TICK_MS] = [isWindows ? 20 : 12, 2000];

interface Fingerprint {
  stat: Stat;
  target?: string;
  digest?: string;
  /** With CRLF as LF; the same as `digest` for a binary file. */
  foldedDigest?: string;
  source?: Source;
}

async function digestsOf(chunks: Chunks): Promise<Pick<Fingerprint, 'digest' | 'foldedDigest'>> {
  const exact = crypto().createHash('sha256');
  const folder = new LineFolder();
  // Until the first CR the two digests are one.
  let folded: Hash | undefined;
  for await (const chunk of chunks) {
    if (!folder.sawBinary) {
      if (chunk.includes(0x0d)) folded ??= exact.copy();
      const piece = folder.fold(chunk);
      folded?.update(piece);
    }
    exact.update(chunk);
  }
  const digest = exact.digest('base64');
  return {
    digest,
    foldedDigest: folded && !folder.sawBinary ? folded.update(folder.finish()).digest('base64') : digest,
  };
}

async function fingerprintOf(
  root: Root,
  { relative, kind }: WalkEntry,
  mayKeep: (size: number) => boolean,
): Promise<Fingerprint> {
  const stat = await statBelow(root, relative);
  if (kind === 'symlink') return { stat, target: await targetBelow(root, relative) };
  if (kind !== 'file') return { stat };
  const source = sourceBelow(root, relative, stat);
  const bytes = mayKeep(stat.size) ? await collect(source.read()) : undefined;
  return {
    stat,
    source: bytes && sourceOfBytes(bytes),
    ...(await digestsOf(bytes ? chunksOf(bytes) : source.read())),
  };
}

/** A new mode or hard link moves `changed` too, and is no write. A program can set `modified` back, but not `changed`. */
function wasWritten(was: Stat, is: Stat): boolean {
  const isExplained = was.mode !== is.mode || was.hardLinks !== is.hardLinks;
  return was.id !== is.id || was.modified !== is.modified || (was.changed !== is.changed && !isExplained);
}

/** What a directory held at one moment. */
export class RememberedFiles {
  private clockHasTicked = false;

  private constructor(
    readonly entries: WalkEntry[],
    private readonly fingerprints: Map<string, Fingerprint>,
  ) {}

  static async take(root: Root, ignores?: Ignores): Promise<RememberedFiles> {
    const entries = await entriesOf(root, { ignores });
    const fingerprints = new Map<string, Fingerprint>();
    let room = KEPT_BYTES;
    const mayKeep = (size: number): boolean => size <= LARGEST_KEPT_FILE && (room -= size) >= 0;
    await forEachPaced(entries, root.fs.concurrency ?? 1, async (entry) => {
      fingerprints.set(entry.relative, await fingerprintOf(root, entry, mayKeep));
    });
    return new RememberedFiles(entries, fingerprints);
  }

  /** After this, a write gives a file other times than the remembered ones. */
  async untilClockHasTicked(): Promise<void> {
    const stats = [...this.fingerprints.values()].map(({ stat }) => stat);
    const times = stats.flatMap(({ changed }) => changed ?? []);
    const newest = times.reduce((a, b) => Math.max(a, b), -Infinity);
    const tick = stats.every(({ id, changed }) => id && changed! % 1000 === 0) ? COARSE_TICK_MS : TICK_MS;
    const left = Math.min(tick, newest + tick - wallClock());
    if (left > 0) await sleep(left);
    this.clockHasTicked = true;
  }

  /** By path, what happened to each file or link that was added, removed or written. */
  async rewritesIn(root: Root, ignores?: Ignores): Promise<Map<string, string>> {
    const { fs } = await underlyingPlace(root.fs, root.path);
    const { isFixed } = extrasOf(fs);
    const cannotTell = (why: string): Error =>
      new FsUsageError(`${why}, so it cannot tell a rewrite. Write "should have changed", which compares content.`);
    if (!isFixed && !this.clockHasTicked)
      throw cannotTell('No step of this scenario said that rewrites would be checked');
    if (isInMemory(fs) && Date.now !== wallClock)
      throw cannotTell('The memory filesystem has its times from Date, which is faked');
    const filesOf = (entries: WalkEntry[]): WalkEntry[] =>
      entries.filter(({ relative, kind }) => kind !== 'directory' && !ignores?.(relative, false));
    const rewrites = new Map(filesOf(this.entries).map(({ relative }) => [relative, 'removed']));
    await forEachPaced(filesOf(await entriesOf(root, { ignores })), root.fs.concurrency ?? 1, async (entry) => {
      if (!rewrites.delete(entry.relative)) return void rewrites.set(entry.relative, 'added');
      const [was, is] = [this.fingerprints.get(entry.relative)!, await fingerprintOf(root, entry, () => false)];
      if (!isFixed && is.stat.changed === undefined)
        throw cannotTell(`The ${root.fs.name} filesystem does not keep exactly when a file was written`);
      if (was.digest !== is.digest || was.target !== is.target) rewrites.set(entry.relative, 'modified');
      else if (wasWritten(was.stat, is.stat)) rewrites.set(entry.relative, 'written with the same bytes');
    });
    return new Map([...rewrites].sort(([a], [b]) => byCodeUnit(a, b)));
  }

  /** By content, kind and permission. Ignore rules that were added since also apply to the remembered entries. */
  async compareWith(root: Root, { ignores, foldLineEndings }: CompareOptions): Promise<Comparison> {
    const before = this.entries.filter(({ relative, kind }) => !ignores?.(relative, kind === 'directory'));
    const digest = foldLineEndings ? 'foldedDigest' : 'digest';
    return compareEntries(before, await entriesOf(root, { ignores }), root.fs.concurrency ?? 1, async (entry) => {
      const [was, is] = [this.fingerprints.get(entry.relative)!, await fingerprintOf(root, entry, () => false)];
      const problems: Problem[] = [];
      if (entry.kind !== 'symlink' && was.stat.mode !== is.stat.mode)
        problems.push({ type: 'permission', expected: was.stat.mode!, actual: is.stat.mode! });
      if (was.target !== is.target) problems.push({ type: 'link', expected: was.target!, actual: is.target! });
      if (was[digest] === is[digest]) return problems;
      const actual = sourceBelow(root, entry.relative, await statBelow(root, entry.relative));
      return [
        ...problems,
        { type: 'content', mismatch: was.source && { expected: was.source, actual, foldLineEndings } },
      ];
    });
  }
}
