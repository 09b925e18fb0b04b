// References that a pattern finds in text. They are read as URLs.
import { posix } from 'node:path';
import { forEachPaced } from '../../core/util/pacing';
import type { Text, Unexpanded } from '../../core/util/variables';
import { count, quote, shorten, visible } from '../../core/util/words';
import { extrasOf, SMALL_BYTES } from '../../core/filesystem/extras';
import { parentOf, isWithin } from '../../core/filesystem/paths';
import { failure } from '../../core/match/report/failure';
import { decodeDeclared } from '../../core/match/text/encodings';
import { readWhole } from '../../core/match/text/source';
import { countLineFeeds } from '../../core/match/text/window';
import { findMatches } from '../../core/steps/finding/globs';
import { contentOf } from '../../core/steps/finding/inspect';
import { filesAmong } from '../../core/steps/many-files/assert-glob';
import type { Location, Workspace } from '../../core/workspace/workspace';
import { pathFrom, Targets } from './targets';
import { finderFor, type Reference } from './pattern';
import { label } from '../../core/workspace/location';
import { resolveDirectory } from '../../core/steps/finding/one';

const SCHEME_OR_HOST = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;
const MOST_PASSED_OVER = 3;
const ABOUT_ROOT = 'A leading / stands for the working directory. For another, end the step with: in "D"';
const ABOUT_PATH = `<path/> matches no white space, quote or ")". For a quote that may be there, write <regexp:['\\x22]?/> before it.`;

/** Undefined for a URL of another place, and for one of the same file, such as `#top`. A directory's URL means its index. */
function pathOf(url: string): string | undefined {
  const path = SCHEME_OR_HOST.test(url) ? '' : url.split(/[?#]/, 1)[0]!.replace(/\/$/, '/index.html');
  try {
    return (path.includes('%') ? decodeURIComponent(path) : path) || undefined;
  } catch {
    return path;
  }
}

/** A reference that is not yet known to be right. */
interface Open extends Reference {
  path: string;
  /** The directory that it was resolved from. */
  start: string;
}

interface Problem {
  line: string;
  /** Only a broken one fails the step. */
  kind: 'broken' | 'unmatched' | 'outside';
  isRooted: boolean;
}

class References {
  /** By file, so that the report keeps their order. */
  readonly problems = new Map<Location, Problem[]>();
  readonly passedOver: string[] = [];
  checked = 0;

  /** `site` is D, where the step has one: what is in it should need nothing outside it. */
  constructor(
    private readonly find: (text: string) => Reference[],
    private readonly targets: Targets,
    private readonly root: string,
    private readonly site?: string,
  ) {}

  check(at: Location, bytes: Buffer): Promise<void> | void {
    const text = decodeDeclared(bytes);
    const open = this.find(text).flatMap((reference): Open | [] => {
      const named = pathOf(reference.written);
      if (named === undefined) {
        if (this.passedOver.length < MOST_PASSED_OVER) this.passedOver.push(reference.written);
        return [];
      }
      if (!reference.isUnmatched) this.checked++;
      // As in a browser, `..` does not lead above the root.
      const [start, relative] = named.startsWith('/')
        ? [this.root, posix.normalize(named)]
        : [parentOf(at.path), named];
      const path = pathFrom(start, relative);
      return this.targets.isKnownFile(path) && !this.leavesSite(at, path) ? [] : { ...reference, path, start };
    });
    return open.length > 0 ? this.inspect(at, text, open) : undefined;
  }

  private leavesSite({ path: from }: Location, to: string): boolean {
    return this.site !== undefined && isWithin(this.site, from) && !isWithin(this.site, to);
  }

  private async inspect(at: Location, text: string, open: Open[]): Promise<void> {
    const problems: Problem[] = [];
    for (const { written, offset, isUnmatched, path, start } of open) {
      const problem = await this.targets.problemWith(path, start);
      if (!problem && !this.leavesSite(at, path)) continue;
      problems.push({
        line: `  ${visible(at.typed)}:${countLineFeeds(text, offset) + 1}: ${quote(shorten(written, 200))}: ${problem ?? `it is ${this.targets.show(path)}`}`,
        kind: !problem ? 'outside' : isUnmatched ? 'unmatched' : 'broken',
        isRooted: written.startsWith('/'),
      });
    }
    this.problems.set(at, problems);
  }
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
  const root = await resolveDirectory(workspace.locate(directory ?? '.', fs));
  const targets = new Targets(root.fs, workspace.locate('.', fs).path);
  const references = new References(find, targets, root.path, directory === undefined ? undefined : root.path);
  await forEachPaced(files, root.fs.concurrency ?? 1, ({ at, kind }) => {
    const small = kind === 'file' ? extrasOf(at.fs).shortcuts?.smallContent(at.path, SMALL_BYTES) : undefined;
    return small
      ? references.check(at, small)
      : contentOf(at).then(async (content) => references.check(at, await readWhole(content)));
  });

  const problems = files.flatMap(({ at }) => references.problems.get(at) ?? []);
  const linesOf = (wanted: Problem['kind']): string[] =>
    problems.filter(({ kind }) => kind === wanted).map(({ line }) => line);
  const [broken, unmatched, outside] = [linesOf('broken'), linesOf('unmatched'), linesOf('outside')];
  if (broken.length > 0)
    throw failure(
      `${broken.length} of ${count(references.checked, 'reference')} in ${found.glob} ${broken.length === 1 ? 'names' : 'name'} no file`,
      broken,
      directory === undefined && problems.some(({ isRooted }) => isRooted) ? [ABOUT_ROOT] : [],
    );
  if (references.checked === 0)
    throw failure(
      `${quote(pattern.typed)} finds no reference to a file in ${count(files.length, 'file')} matching ${found.glob}, so there is nothing to check`,
      references.passedOver.map((url) => `  passed over: ${quote(shorten(url, 80))}`),
      [ABOUT_PATH],
    );
  if (unmatched.length > 0)
    workspace.warn(
      failure(`${quote(pattern.typed)} does not match these, which name no file:`, unmatched, [
        ABOUT_PATH,
        'If they are no paths, narrow the pattern or the glob.',
      ]).message,
    );
  if (outside.length > 0)
    workspace.warn(
      failure(`these name a file outside ${label(root)}:`, outside, [
        `If that is meant, leave out: in ${quote(root.typed)}`,
      ]).message,
    );
  await found.warnOfLeftOut();
}
