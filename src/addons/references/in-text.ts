// References that a pattern finds in text. They are read as URLs.
import { posix } from 'node:path';
import { FsUsageError } from '../../core/util/errors';
import { forEachPaced } from '../../core/util/pacing';
import { decodeRaw } from '../../core/util/raw-text';
import type { Text, Unexpanded } from '../../core/util/variables';
import { count, quote, shorten, visible } from '../../core/util/words';
import { extrasOf } from '../../core/filesystem/extras';
import { parentOf } from '../../core/filesystem/paths';
import { failure } from '../../core/match/report/failure';
import { forEachCapture } from '../../core/match/text/captures';
import { declaredEncoding, decodeAs } from '../../core/match/text/encodings';
import { ExpectedText } from '../../core/match/text/expected-text';
import { Pattern } from '../../core/match/text/pattern';
import { escapeRegExp } from '../../core/match/text/regexp';
import { readWhole } from '../../core/match/text/source';
import { countLineFeeds } from '../../core/match/text/window';
import { refuseCaptures } from '../../core/steps/capturing';
import { findMatches } from '../../core/steps/finding/globs';
import { contentOf } from '../../core/steps/finding/inspect';
import { filesAmong, warnOfMissingDirectories } from '../../core/steps/many-files/assert-glob';
import type { Location, Workspace } from '../../core/workspace/workspace';
import { pathFrom, rootAmong, Targets } from './targets';

const PATH = '<path/>';
const PATH_EXPRESSION = '[^\\s"\'`)]+';
const SCHEME_OR_HOST = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;
const SMALL_BYTES = 64 * 1024;

interface Reference {
  written: string;
  offset: number;
}

/** Gives a function that finds the references in a text. */
function finderFor({ typed, variables }: Unexpanded): (text: string) => Reference[] {
  const pieces = typed.split(PATH);
  if (pieces.length !== 2)
    throw new FsUsageError(
      `The pattern ${quote(typed)} must have ${PATH} exactly once, where the path stands, as in "sourceMappingURL=${PATH}".`,
    );
  const [before, after] = pieces.map(
    (piece) => new ExpectedText({ typed: piece, variables }, { whole: true }).pattern,
  ) as [Pattern, Pattern];
  for (const piece of [before, after]) refuseCaptures(piece, 'A pattern for references');
  // After plain text, JavaScript's own engine is safe without a time limit, and several times faster.
  if (before.literal && after.literal !== undefined) {
    const regexp = new RegExp(`${escapeRegExp(before.literal)}(${PATH_EXPRESSION})${escapeRegExp(after.literal)}`, 'g');
    return (text) =>
      Array.from(text.matchAll(regexp), ({ 1: written, index }) => ({ written: written!, offset: index }));
  }
  const pattern = new Pattern([...before.parts, { expression: PATH_EXPRESSION, capture: 'path' }, ...after.parts]);
  return (text) => {
    const found: Reference[] = [];
    forEachCapture(pattern, text, (written, offset) => found.push({ written, offset }));
    return found;
  };
}

/** Undefined for a URL of another place, and for one of the same file, such as `#top`. */
function pathOf(url: string): string | undefined {
  const path = SCHEME_OR_HOST.test(url) ? '' : url.split(/[?#]/, 1)[0]!;
  try {
    return (path.includes('%') ? decodeURIComponent(path) : path) || undefined;
  } catch {
    return path;
  }
}

function textOf(bytes: Buffer): string {
  const encoding = bytes[0]! >= 0xef || bytes[0] === 0 ? declaredEncoding(bytes) : undefined;
  return encoding ? decodeAs(encoding, bytes) : decodeRaw(bytes);
}

export async function assertReferences(
  workspace: Workspace,
  pattern: Unexpanded,
  glob: Text,
  fs: string | undefined,
  directory?: Text,
): Promise<void> {
  const find = finderFor(pattern);
  const found = await findMatches(workspace, glob, 'all', fs);
  const files = await filesAmong(found, 'look in');
  const root = await rootAmong(workspace, directory ?? '.', fs);
  const targets = new Targets(root.fs, workspace.locate('.', fs).path);
  const broken = new Map<Location, string[]>();
  const passedOver: string[] = [];
  let checked = 0;
  let isAnyRooted = false;

  async function inspect(
    at: Location,
    text: string,
    open: (Reference & { path: string; start: string })[],
  ): Promise<void> {
    const lines: string[] = [];
    for (const { written, offset, path, start } of open) {
      const problem = await targets.problemWith(path, start);
      if (!problem) continue;
      isAnyRooted ||= written.startsWith('/');
      lines.push(
        `  ${visible(at.typed)}:${countLineFeeds(text, offset) + 1}: ${quote(shorten(written, 200))}: ${problem}`,
      );
    }
    if (lines.length > 0) broken.set(at, lines);
  }

  function check(at: Location, bytes: Buffer): Promise<void> | void {
    const text = textOf(bytes);
    const open = find(text).flatMap((reference) => {
      const named = pathOf(reference.written);
      if (named === undefined) return (passedOver.length < 3 && passedOver.push(reference.written), []);
      checked++;
      // As in a browser, `..` does not lead above the root.
      const [start, relative] = named.startsWith('/')
        ? [root.path, posix.normalize(named).slice(1)]
        : [parentOf(at.path), named];
      const path = pathFrom(start, relative);
      return targets.isKnownFile(path) ? [] : { ...reference, path, start };
    });
    return open.length > 0 ? inspect(at, text, open) : undefined;
  }

  await forEachPaced(files, root.fs.concurrency ?? 1, ({ at, kind }) => {
    const small = kind === 'file' ? extrasOf(at.fs).shortcuts?.smallContent(at.path, SMALL_BYTES) : undefined;
    return small
      ? check(at, small)
      : contentOf(at)
          .then(readWhole)
          .then((bytes) => check(at, bytes));
  });
  const lines = files.flatMap(({ at }) => broken.get(at) ?? []);
  if (lines.length > 0)
    throw failure(
      `${lines.length} of ${count(checked, 'reference')} in ${found.glob} ${lines.length === 1 ? 'names' : 'name'} no file`,
      lines,
      isAnyRooted && directory === undefined
        ? ['A leading / stands for the working directory. For another, end the step with: in "D"']
        : [],
    );
  if (checked === 0)
    throw failure(
      `${quote(pattern.typed)} finds no reference to a file in ${count(files.length, 'file')} matching ${found.glob}, so there is nothing to check`,
      passedOver.map((url) => `  passed over: ${quote(shorten(url, 80))}`),
    );
  await warnOfMissingDirectories(workspace, found);
}
