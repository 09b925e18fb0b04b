import { unexpanded, type Text } from '../../util/variables';
import { backslashError, readGlob, type GlobReading } from '../../match/glob/glob';
import { label, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { refuseUrl } from './urls';
import { existingDirectory } from './inspect';
import { Finder, leadsToDirectory, type Found } from './finder';
import { refuseUnknownVariable } from './forbidden';
import { warnOfOtherSpellings } from './other-spellings';
import { warnOfSkippedLinks } from './skipped-links';
import { asInShell, isDoubtful } from '../../match/readings';
import { listNames } from '../../match/report/missing';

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
  /** What only another reading finds, doubtful ones included. What cannot be looked at is left out. */
  nearMisses(): Promise<Found[]>;
  /** For a check of every match that has passed: warns of the links that it did not enter, and of directories in its braces that are not there. */
  warnOfLeftOut(): Promise<void>;
  /** For a negative that has passed: warns of the links that it did not enter, and of names in another spelling. */
  warnOfUnseen(counts?: (found: Found) => Promise<boolean>): Promise<void>;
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
  const { shown, readings: all } = readGlob(text);
  const readings = all.filter((reading) => !isDoubtful(reading));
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
  const [links, nearNames] = [[...finder.passedLinks.values()], [...finder.nearNames]];
  return {
    glob,
    matches,
    others: () => finder.othersThan(matches),
    async nearMisses() {
      const others = [...(wanted === 'none' ? all.filter(isDoubtful) : all.slice(1)), ...withShellVariables(text)];
      if (others.length === 0) return [];
      const known = new Set(matches.map(({ at }) => at.path));
      return (await filesOf(others).catch(() => [])).filter(({ at }) => !known.has(at.path));
    },
    async warnOfLeftOut() {
      await warnOfSkippedLinks(`the glob ${glob}`, links);
      const bases = new Map(readings[0]!.value.map((route) => [route.base, finder.baseOf(route)]));
      const missing: Location[] = [];
      for (const base of bases.size > 1 ? bases.values() : []) if (!(await leadsToDirectory(base))) missing.push(base);
      if (missing.length === 0) return;
      workspace.warn(
        `the check of ${glob} passes without ${listNames(missing.map(label))}, where there is no directory. ` +
          'If that is meant, take it out of the braces.',
      );
    },
    async warnOfUnseen(counts) {
      await warnOfSkippedLinks(`the glob ${glob}`, links);
      const isCounted = (found: Found): boolean | Promise<boolean> =>
        found.kind !== 'directory' && (counts?.(found) ?? true);
      await warnOfOtherSpellings(`the check of ${glob}`, nearNames, isCounted);
    },
  };
}

function withShellVariables(text: Text): GlobReading[] {
  const shell = asInShell(unexpanded(text), '\\$');
  if (!shell) return [];
  return readGlob(shell.value).readings.map((one) => ({ ...one, ambiguities: [shell.ambiguity, ...one.ambiguities] }));
}
