import { unexpanded, type Text } from '../../util/variables';
import { backslashError, readGlob, type GlobReading } from '../../match/glob/glob';
import { label } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { refuseUrl } from './urls';
import { existingDirectory } from './inspect';
import { Finder, leadsToDirectory, type Found } from './finder';
import { refuseUnknownVariable } from './forbidden';
import { warnOfOtherSpellings } from './other-spellings';
import { warnOfSkippedLinks } from './skipped-links';

/**
 * Which readings of the glob count. `some`: as written, if that finds anything. `all`: enough to leave out no file.
 * `none`: every one.
 */
export type Wanted = 'some' | 'all' | 'none';

export interface GlobMatches {
  /** As messages show it. */
  glob: string;
  matches: Found[];
  /** Names that were looked at and did not match. */
  others(): string[];
  /** What only another reading finds. */
  nearMisses(): Promise<Found[]>;
  /** For a negative that has passed. */
  warnOfOtherSpellings(counts?: (found: Found) => Promise<boolean>): Promise<void>;
}

/** `dist\*.js` is one name with a star in it, which matches nothing. */
async function refuseBackslash(workspace: Workspace, shown: string, fsName?: string): Promise<void> {
  const directory = /^([^\\*?[{]+)\\\*/.exec(shown)?.[1];
  if (
    directory?.trim() &&
    !directory.endsWith('/') &&
    (await leadsToDirectory(workspace.locateLiterally(directory, fsName)))
  )
    throw backslashError(shown);
}

/** The entries other than directories that the glob matches. Links are not entered. */
export async function findMatches(
  workspace: Workspace,
  text: Text,
  wanted: Wanted,
  fsName?: string,
): Promise<GlobMatches> {
  const { shown, readings } = readGlob(text);
  const glob = label({ typed: shown, fsName });
  await refuseUnknownVariable(workspace, unexpanded(text), fsName);
  await refuseUrl(workspace, unexpanded(text), fsName);
  await refuseBackslash(workspace, shown, fsName);
  const finder = new Finder(workspace, fsName);
  const filesOf = async (some: GlobReading[]): Promise<Found[]> =>
    (await finder.find(some)).filter(({ kind }) => kind !== 'directory');

  const withFallbacks = readings.filter(({ ambiguities, isFallback }) => ambiguities.length === 0 || isFallback);
  let matches = await filesOf({ some: readings.slice(0, 1), all: withFallbacks, none: readings }[wanted]);
  if (matches.length === 0 && wanted === 'some') matches = await filesOf(withFallbacks);
  if (!finder.hasStarted) {
    const [first, ...more] = readings[0]!.value;
    await existingDirectory(finder.baseOf(first!)).catch((error: Error) => {
      error.message = `The glob ${label({ typed: shown, fsName: undefined })} has no directory to start from${more.length > 0 ? ' in any of its braces' : ''}: ${error.message}`;
      throw error;
    });
  }
  if (wanted === 'none') await warnOfSkippedLinks(`the glob ${glob}`, finder.passedLinks.values());
  return {
    glob,
    matches,
    others: () => finder.othersThan(matches),
    nearMisses: async () => (await filesOf(readings)).filter(({ ambiguities }) => ambiguities.length > 0),
    warnOfOtherSpellings: (counts) =>
      warnOfOtherSpellings(
        `the check of ${glob}`,
        finder.nearNames,
        (found) => found.kind !== 'directory' && (counts?.(found) ?? true),
      ),
  };
}
