// Compares one actual entry with the expected ones that its name fits, reading it once for all of them.
import { remembered } from '../../util/lazy';
import { decodeRaw, encodeRaw } from '../../util/raw-text';
import { foldText } from '../text/line-endings';
import type { Hit } from '../text/captures';
import type { Pattern } from '../text/pattern';
import { readWhole, sourceOfBytes, sourceOfFile, type Source } from '../text/source';
import { comparableMode } from '../values';
import { extrasOf } from '../../filesystem/extras';
import type { Kind, Place } from '../../filesystem/filesystem';
import { requireCapability, modeOf, whyNoMode } from '../../filesystem/refusals/capabilities';
import { fsError } from '../../filesystem/refusals/errors';
import { collect } from '../../filesystem/traversal/chunks';
import type { Problem } from './differences';
import type { TreeEntry } from './model';
import { flagsOf } from './tags';
import { nameOf } from '../../filesystem/paths';
import { quote } from '../../util/words';

const HELD_BYTES = 16 * 1024;

interface EntryFacts {
  kind: Kind;
  mode?: number;
  /** Why a mode that is asked about is unknown. */
  refusal?: Error;
  target?: string;
  content?: { source: Source; text: string; folded: boolean; results: Map<Pattern, boolean> };
}

const asksForMode = ({ tags }: TreeEntry): boolean => tags.perm !== undefined || tags.mode !== undefined;

/** The facts that take no waiting: the kind alone, or a small file of the disk. Undefined where more is asked about. */
export function factsAtHand(
  { fs, path }: Place,
  kind: Kind,
  label: string,
  wanted: TreeEntry[],
  foldLineEndings: boolean,
): EntryFacts | undefined {
  if (kind === 'symlink' || wanted.some(asksForMode)) return undefined;
  if (kind !== 'file' || !wanted.some(({ content }) => content)) return { kind };
  const small = extrasOf(fs).shortcuts?.smallContent(path, HELD_BYTES);
  return small && { kind, content: contentOf(small, sourceOfBytes(small, label), foldLineEndings) };
}

/** Reads only what the expected entries ask about. A mode that is asked about and unknown is an error, unless `allowsUnknownMode`. */
export async function gatherFacts(
  place: Place,
  kind: Kind,
  label: string,
  wanted: TreeEntry[],
  foldLineEndings: boolean,
  allowsUnknownMode = false,
): Promise<EntryFacts> {
  const { fs, path } = place;
  const facts: EntryFacts = { kind };
  const patterns = kind === 'file' ? wanted.flatMap(({ content }) => content ?? []) : [];
  const needsMode = wanted.some(asksForMode);

  if (kind === 'symlink') {
    // Systems disagree on a link's own mode, and none uses it.
    facts.mode = 0o777;
    if (wanted.some(({ tags }) => tags.link)) facts.target = await requireCapability(fs, 'readLink').readLink(path);
  } else if (needsMode || patterns.length > 0) {
    const stat = await fs.stat(path);
    if (!stat) throw fsError('ENOENT', 'stat', path);
    if (needsMode && allowsUnknownMode) facts.refusal = whyNoMode(fs, stat);
    if (needsMode && !facts.refusal) facts.mode = modeOf(fs, stat);
    if (patterns.length > 0)
      facts.content = await readContent(sourceOfFile(place, stat.size, label), patterns, foldLineEndings);
  }
  return facts;
}

async function readContent(
  source: Source,
  patterns: Pattern[],
  foldLineEndings: boolean,
): Promise<EntryFacts['content']> {
  // A character is at most three bytes, so a file that is longer than this equals none of the literal texts.
  const most = patterns.reduce((longest, { literal }) => Math.max(longest, (literal?.length ?? Infinity) * 3 + 1), 0);
  // A small file is read whole, so that a difference is explained from the very bytes that were checked.
  const bytes = most === Infinity ? await readWhole(source) : await collect(source.read(), Math.max(most, HELD_BYTES));
  return contentOf(bytes, bytes.length < HELD_BYTES ? sourceOfBytes(bytes, source.name) : source, foldLineEndings);
}

function contentOf(bytes: Buffer, source: Source, foldLineEndings: boolean): EntryFacts['content'] {
  const text = decodeRaw(bytes);
  const folded = foldLineEndings && !text.includes('\0');
  return { source, text: folded ? foldText(text) : text, folded, results: new Map() };
}

function contentProblem(
  { source, text, folded, results }: NonNullable<EntryFacts['content']>,
  pattern: Pattern,
): Problem | undefined {
  if (
    remembered(results, pattern, () =>
      (folded && pattern.source.includes('\r') ? pattern.mapLiterals(foldText) : pattern).matchesWhole(text),
    )
  ) {
    return undefined;
  }
  const shared = { actual: source, foldLineEndings: folded };
  return {
    type: 'content',
    // A getter, because most candidates of a patterned name are never reported.
    get mismatch() {
      return pattern.literal === undefined
        ? { ...shared, pattern, whole: true }
        : { ...shared, expected: sourceOfBytes(encodeRaw(pattern.literal)) };
    },
  };
}

export function kindProblem({ kind }: EntryFacts, { children, content, tags }: TreeEntry): Problem | undefined {
  const expected = children ? 'directory' : tags.link ? 'symlink' : content || kind === 'directory' ? 'file' : kind;
  return expected === kind ? undefined : { type: 'kind', actual: kind, expected };
}

/** What is wrong with the entry itself, children aside. */
export function problemsOf(facts: EntryFacts, entry: TreeEntry): Problem[] {
  const wrongKind = kindProblem(facts, entry);
  if (wrongKind) return [wrongKind];
  const { perm, link } = entry.tags;
  const problems: Problem[] = [];
  if (perm !== undefined && facts.mode !== undefined && comparableMode(facts.mode, perm) !== perm)
    problems.push({ type: 'permission', actual: facts.mode, expected: perm });
  for (const tag of ['mode', 'type'] as const) {
    const expected = tag === 'mode' && facts.mode === undefined ? undefined : entry.tags[tag];
    const actual = expected === undefined ? undefined : flagsOf(facts.kind, tag === 'mode' ? facts.mode : 0);
    if (actual !== expected) problems.push({ type: 'flags', tag, actual: actual!, expected: expected! });
  }
  if (link && !link.matchesWhole(facts.target!))
    problems.push({ type: 'link', actual: facts.target!, expected: link.source });
  const wrongContent = entry.content && contentProblem(facts.content!, entry.content);
  if (wrongContent) problems.push(wrongContent);
  if (facts.refusal && asksForMode(entry)) problems.push({ type: 'unknown mode', refusal: facts.refusal });
  return problems;
}

/** What the captures of an entry without problems have matched. */
export function hitsOf(facts: EntryFacts, { name, content, tags }: TreeEntry, relative: string): Hit[] {
  const hits: Hit[] = [];
  if (name.hasCaptures) hits.push({ pattern: name, text: nameOf(relative), where: `the name of ${quote(relative)}` });
  if (tags.link?.hasCaptures)
    hits.push({ pattern: tags.link, text: facts.target!, where: `the target of ${quote(relative)}` });
  if (content?.hasCaptures) {
    const { text, folded } = facts.content!;
    hits.push({ pattern: folded ? content.mapLiterals(foldText) : content, text, where: quote(relative) });
  }
  return hits;
}

/** How far an entry with these problems is from the expected one. Content that starts alike is nearer. */
export function distanceOf(facts: EntryFacts, entry: TreeEntry, problems: Problem[]): number {
  return problems.reduce((sum, { type }) => {
    // It may well be right, so it is nearer than any entry that is surely wrong.
    if (type === 'unknown mode') return sum + 0.001;
    if (type !== 'content') return sum + (type === 'kind' ? 1000 : 1);
    const [expected, actual] = [entry.content!.prefix, facts.content!.text];
    let alike = 0;
    while (alike < expected.length && expected[alike] === actual[alike]) alike++;
    return sum + 1 + 1 / (2 + alike);
  }, 0);
}
