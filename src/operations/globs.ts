import { FsUsageError } from '../base/errors';
import { picomatch } from '../base/libraries';
import { unexpanded, type Text } from '../base/variables';
import { quote } from '../base/words';
import type { Kind } from '../filesystems/filesystem';
import { fromNative, join } from '../filesystems/paths';
import { listBelow } from '../filesystems/walk';
import { below, type Location } from '../workspace/location';
import type { Workspace } from '../workspace/workspace';
import { existingDirectory } from './inspect';

export interface GlobMatches {
  /** As messages show it. */
  glob: string;
  matches: { at: Location; kind: Kind }[];
  /** Names that were looked at and did not match. */
  others: string[];
}

const OPTIONS = { dot: true, flags: 's', windows: false, strictBrackets: true } as const;

export const escapeGlob = (value: string): string => fromNative(value).replace(/[\\*?[\]{}()!+@|]/g, '\\$&');
const unescapeGlob = (glob: string): string => glob.replace(/\\(.)/gs, '$1');

function isMagic(segment: string): boolean {
  const bare = segment.replace(/\\./gs, '');
  return /[*?[\]{}()|]/.test(bare);
}

function compile(glob: string, shown: string): (path: string) => boolean {
  try {
    const regexp = picomatch().makeRe(glob.normalize(), { ...OPTIONS, debug: true });
    return (path) => regexp.test(path.normalize()) || path === glob;
  } catch (error) {
    throw new FsUsageError(`${quote(shown)} is not a glob: ${(error as Error).message}`);
  }
}

/** Says whether a directory, given as its names below the base, can hold a match. */
function pruner(rest: string[], shown: string): (names: string[]) => boolean {
  const balanced = (segment: string): boolean =>
    ['{}', '()', '[]'].every(([open, close]) => segment.split(open!).length === segment.split(close!).length);
  const open = rest.findIndex(
    (segment, i) => segment.includes('**') || !balanced(segment) || (i === 0 && /^!(?!\()/.test(segment)),
  );
  const levels = rest
    .slice(0, open < 0 ? -1 : open)
    .map((segment) => compile(segment.replace(/^!(?!\()/, '\\!'), shown));
  return (names) => levels[names.length - 1]?.(names.at(-1)!) ?? open >= 0;
}

/** Glob syntax that was surely meant as a name would match nothing, and so let "no file" pass. */
async function refuseAccidents(base: Location, segment: string, shown: string): Promise<void> {
  const beforeEscape = /^([^\\]+)\\\*/.exec(segment)?.[1];
  if (beforeEscape !== undefined && (await base.fs.stat(join(base.path, beforeEscape)))?.kind === 'directory')
    throw backslashError(shown);
  if (/^[^*?\\]*\([^*?\\|]*$/.test(segment) && (await base.fs.stat(join(base.path, segment)))) {
    throw new FsUsageError(
      `In the glob ${quote(shown)}, parentheses form a group. For the name ${quote(segment)}, write ${escapeGlob(segment)}`,
    );
  }
}

function backslashError(shown: string): Error {
  return new FsUsageError(
    `In the glob ${quote(shown)}, a backslash escapes the next character. Write / between names.`,
  );
}

/** The entries other than directories that the glob matches. Links are not entered. */
export async function findMatches(workspace: Workspace, text: Text, fsName?: string): Promise<GlobMatches> {
  const { typed, variables } = unexpanded(text);
  const shown = variables.expand(typed);
  if (shown.trim() === '') throw new FsUsageError('The glob is empty.');
  if (/\\[\p{L}\p{N}]/u.test(typed.replaceAll('\\\\', ''))) throw backslashError(shown);
  const segments = variables.expand(typed, escapeGlob).split('/');
  const firstMagic = /^!(?!\()/.test(segments[0]!) ? 0 : segments.findIndex(isMagic);
  const fixed = segments.slice(0, firstMagic);
  const rest = segments
    .slice(fixed.length)
    .filter((segment, i, all) => segment !== '.' && (segment !== '' || i === all.length - 1));
  if (rest.length === 0 || rest.at(-1) === '' || rest.includes('..')) {
    throw new FsUsageError(
      `The glob ${quote(shown)} can match no file: it ends in a directory, or has ".." after a wildcard. For all files in a directory, end it with /**`,
    );
  }
  if (fixed.length > 0) rest[0] = rest[0]!.replace(/^!(?!\()/, '\\!');

  const [isMatch, mayHold] = [compile(rest.join('/'), shown), pruner(rest, shown)];
  const base = workspace.locate(fixed.length === 0 ? '.' : unescapeGlob(fixed.join('/')) || '/', fsName);
  await existingDirectory(base).catch((error: Error) => {
    error.message = `The glob ${quote(shown)} has no directory to start from: ${error.message}`;
    throw error;
  });
  await refuseAccidents(base, rest[0]!, shown);

  const found: GlobMatches = {
    glob: quote(shown) + (fsName === undefined ? '' : ` in ${quote(fsName)} fs`),
    matches: [],
    others: [],
  };
  const visit = async (names: string[]): Promise<void> => {
    for (const { name, kind } of await listBelow(base, names.join('/'))) {
      const relative = [...names, name].join('/');
      if (kind === 'directory' && mayHold([...names, name])) await visit([...names, name]);
      else if (kind !== 'directory' && isMatch(relative)) found.matches.push({ at: below(base, relative), kind });
      else found.others.push(below(base, relative).typed + (kind === 'directory' ? '/' : ''));
    }
  };
  await visit([]);
  return found;
}
