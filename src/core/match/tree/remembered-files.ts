import type { Hash } from 'node:crypto';
import type { Ignores } from '../../util/ignore-rules';
import { crypto } from '../../util/libraries';
import { forEachPaced } from '../../util/pacing';
import { LineFolder } from '../text/line-endings';
import { sourceOfBytes, type Source } from '../text/source';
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

// Small files are also kept whole, so that a change can be shown as a diff.
const LARGEST_KEPT_FILE = 64 * 1024;
const KEPT_BYTES = 16 * 1024 * 1024;

interface Fingerprint {
  mode?: number;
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
  if (kind === 'symlink') return { target: await targetBelow(root, relative) };
  const stat = await statBelow(root, relative);
  if (kind !== 'file') return { mode: stat.mode };
  const source = sourceBelow(root, relative, stat);
  const bytes = mayKeep(stat.size) ? await collect(source.read()) : undefined;
  return {
    mode: stat.mode,
    source: bytes && sourceOfBytes(bytes),
    ...(await digestsOf(bytes ? chunksOf(bytes) : source.read())),
  };
}

/** What a directory held at one moment. */
export class RememberedFiles {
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

  /** By content, kind and permission. Ignore rules that were added since also apply to the remembered entries. */
  async compareWith(root: Root, { ignores, foldLineEndings }: CompareOptions): Promise<Comparison> {
    const before = this.entries.filter(({ relative, kind }) => !ignores?.(relative, kind === 'directory'));
    const digest = foldLineEndings ? 'foldedDigest' : 'digest';
    return compareEntries(before, await entriesOf(root, { ignores }), root.fs.concurrency ?? 1, async (entry) => {
      const [was, is] = [this.fingerprints.get(entry.relative)!, await fingerprintOf(root, entry, () => false)];
      const problems: Problem[] = [];
      if (was.mode !== is.mode) problems.push({ type: 'permission', expected: was.mode!, actual: is.mode! });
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
