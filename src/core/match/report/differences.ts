import { byCodeUnit, count, octal, quote, visible } from '../../util/words';
import type { Filesystem } from '../../filesystem/filesystem';
import { join, lineage } from '../../filesystem/paths';
import { unsupported } from '../../filesystem/refusals/capabilities';
import type { Comparison, Difference } from '../tree/differences';
import { describeContent } from './content';
import { failure, indented } from './failure';
import { asChangeNote, lookAlike, withoutDocStringHint, withTreeHint } from './invisible';
import { BACKSLASH_NOTE } from './missing';
import { hasPlaceholder } from '../text/placeholders';

// Each of these reads two files again.
const MOST_CONTENT_DIFFS = 200;
const WIDEST_COLUMN = 60;

/** Words for what is absent and what is extra: a tree says "missing", a list of changes says "removed". */
interface Wording {
  missing: string;
  unexpected: string;
  expected: string;
  /** Adapts the hint in a line of a content diff to the source of the expected content, such as a tree. */
  reword(line: string): string;
}

const AS_EXPECTATION: Wording = {
  missing: 'missing',
  unexpected: 'unexpected',
  expected: 'expected',
  reword: withoutDocStringHint,
};
export const AS_WRITTEN_TREE: Wording = { ...AS_EXPECTATION, reword: withTreeHint };
export const AS_CHANGE: Wording = {
  missing: 'removed',
  unexpected: 'added',
  expected: 'was',
  reword: asChangeNote,
};

export const pathOf = ({ directory, name }: Difference): string => join(directory, name);

function whyMissing({ name, ignored, similar, takenBy }: Difference & { type: 'missing' }): string {
  if (ignored) return ' (the ignore rules leave it out)';
  if (takenBy !== undefined) return ` (${quote(takenBy)} fits, but another entry needs it)`;
  if (name.includes('\\') && !hasPlaceholder(name)) return ` (${BACKSLASH_NOTE})`;
  if (similar === undefined) return '';
  const alike = lookAlike(name, similar);
  return alike ? ` (${quote(similar)} differs in ${alike})` : ` (did you mean ${quote(similar)}?)`;
}

function noteOf(difference: Difference, { missing, unexpected, expected }: Wording): string {
  switch (difference.type) {
    case 'missing':
      return missing + whyMissing(difference);
    case 'unexpected':
      return difference.kind === 'file' || difference.kind === 'directory'
        ? unexpected
        : `${unexpected} ${difference.kind}`;
    case 'kind':
      return `is a ${difference.actual}, ${expected} a ${difference.expected}`;
    case 'permission':
      return `permission is ${octal(difference.actual)}, ${expected} ${octal(difference.expected)}`;
    case 'unknown mode':
      return 'permission cannot be checked';
    case 'executable':
      return difference.actual ? 'is executable, and should not be' : 'is not executable, and should be';
    case 'flags':
      return `${difference.tag} is "${difference.actual}", ${expected} "${difference.expected}"`;
    case 'link':
      return `links to ${quote(difference.actual)}, ${expected} ${quote(difference.expected)}`;
    case 'content':
      return 'content differs';
  }
}

/** In the order of a walk, whatever order they were found in. */
function sorted(differences: Difference[]): Difference[] {
  const keyed = differences.map((difference) => ({
    difference,
    key: join(difference.directory, difference.name).replaceAll('/', '\0'),
  }));
  return keyed.sort((a, b) => byCodeUnit(a.key, b.key)).map(({ difference }) => difference);
}

export function countDifferences({ differences }: Comparison): string {
  return count(differences.length, 'difference');
}

/** An unknown mode is not a failed assertion, since it may be right. So no negative passes on it, and no update rewrites it. */
export async function refuseUnknownModes(fs: Filesystem, comparison: Comparison, wording?: Wording): Promise<void> {
  const unknown = comparison.differences.find((difference) => difference.type === 'unknown mode');
  if (!unknown) return;
  const error = unknown.refusal ?? unsupported(fs, 'permissions here');
  error.message = failure(error.message, await describeDifferences(comparison, wording)).message;
  throw error;
}

/** The differences, laid out as a tree. */
export async function describeDifferences(
  { differences, matched }: Comparison,
  wording = AS_EXPECTATION,
): Promise<string[]> {
  const rows: { label: string; note?: string; detail?: string[] }[] = [];
  const shown = new Set(['']);
  const labelOf = (sign: string, directory: string, name: string): string =>
    `${sign} ${'  '.repeat(lineage(directory).length - 1)}${visible(name)}`;
  let contentDiffs = 0;

  for (const difference of sorted(differences)) {
    const { type, directory, name, isDirectory } = difference;
    const above = lineage(directory).reverse();
    above.forEach((path, i) => {
      if (!shown.has(path))
        rows.push({ label: labelOf(' ', above[i - 1]!, `${path.slice(path.lastIndexOf('/') + 1)}/`) });
      shown.add(path);
    });
    shown.add(pathOf(difference));
    const mismatch = type === 'content' && contentDiffs++ < MOST_CONTENT_DIFFS ? difference.mismatch : undefined;
    rows.push({
      label: labelOf(
        type === 'missing' ? '-' : type === 'unexpected' ? '+' : '~',
        directory,
        (name || '.') + (isDirectory ? '/' : ''),
      ),
      note: noteOf(difference, wording),
      detail:
        mismatch && indented((await describeContent(mismatch)).map(wording.reword), '  '.repeat(above.length + 2)),
    });
  }

  const width = rows.reduce(
    (widest, { label, note }) => (note && label.length <= WIDEST_COLUMN ? Math.max(widest, label.length) : widest),
    0,
  );
  const lines = rows.flatMap(({ label, note, detail = [] }) => [
    note ? `${label.padEnd(width)}   ${note}` : label,
    ...detail,
  ]);
  return matched > 0 ? [...lines, `  (${count(matched, 'entry matches', 'entries match')})`] : lines;
}
