// Finds every entry that the path of a negative check may stand for.
import { FsUsageError } from '../../util/errors';
import { unexpanded, type Unexpanded } from '../../util/variables';
import { quote, suggest, visible } from '../../util/words';
import { isSpelledAsStored } from '../../filesystem/paths/spelling';
import type { Ambiguity } from '../../match/readings';
import { doubtfulPathReadings, pathReadings, unknownVariableIn } from '../../match/glob/path';
import { failure } from '../../match/report/failure';
import { readAs, waysToWrite } from '../../match/report/readings';
import { label, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { refuseUrl } from './urls';
import { Finder, leadsToDirectory, type Found, type NearName } from './finder';
import { warnOfSkippedLinks } from './skipped-links';

/** A misspelt variable makes a path that is never there. */
export async function refuseUnknownVariable(workspace: Workspace, text: Unexpanded, fsName?: string): Promise<void> {
  const name = unknownVariableIn(text);
  if (name === undefined || (await leadsToDirectory(workspace.locateLiterally(name, fsName)))) return;
  const isKnownToSteps = workspace.variables.escape(name) !== name;
  const known = workspace.variables.names.map((one) => `$${one}`);
  const directory = /TEMP_(DIR|HOME)\b/.exec(name)?.[1];
  const advice = directory
    ? `First write: Given the ${directory === 'DIR' ? 'temp' : 'home'} directory is temporary.`
    : suggest(name, known);
  throw new FsUsageError(
    `${quote(text.typed)} starts with ${name}, which is neither ${isKnownToSteps ? 'expanded here' : 'a variable'} nor a directory, so this would check nothing. ` +
      `${isKnownToSteps ? 'Call workspace.expand on the path.' : advice} For a directory of that name, write "./${name}".`,
  );
}

/** The entry of that very name, or of a spelling that reads the same. */
async function namedEntry(at: Location, nearNames: NearName[]): Promise<Found[]> {
  const stat = await at.fs.stat(at.path);
  if (stat && (await isSpelledAsStored(at.fs, at.path, stat))) return [{ at, kind: stat.kind, ambiguities: [] }];
  if (stat) nearNames.push({ at });
  const spellings: [text: string, readAs: string][] = [
    [at.typed.replaceAll('\\', '/'), 'with / for the backslash'],
    [at.typed.normalize('NFC'), 'in another Unicode normal form (NFC)'],
    [at.typed.normalize('NFD'), 'in another Unicode normal form (NFD)'],
  ];
  for (const [text, how] of spellings) {
    const other = text === at.typed ? undefined : at.workspace.locateLiterally(text, at.fsName);
    const kind = other && (await other.fs.stat(other.path))?.kind;
    if (kind) return [{ at: other, kind, ambiguities: [{ readAs: how, ways: [] }] }];
  }
  return [];
}

/** Every entry that the path stands for, in any way that it can be read. It adds to `nearNames`. */
export async function entriesForbiddenBy(at: Location, nearNames: NearName[] = []): Promise<Found[]> {
  const { workspace, fsName, written } = at;
  if (written !== undefined) await refuseUrl(workspace, unexpanded(written), fsName);
  const named = at.patterned ? [] : await namedEntry(at, nearNames);
  if (written === undefined) return named;
  await refuseUnknownVariable(workspace, unexpanded(written), fsName);
  const readings = pathReadings(unexpanded(written));
  if (readings.length === 0) return named;
  const finder = new Finder(workspace, fsName);
  const found = (await finder.find(readings)).filter((one) => one.at.path !== named[0]?.at.path);
  if (named.length + found.length === 0)
    await warnOfSkippedLinks(`the check for no ${label(at)}`, finder.passedLinks.values());
  nearNames.push(...finder.nearNames);
  return [...named, ...found];
}

/** The entries that the path stands for in a reading that only raises a doubt. What cannot be looked at raises none. */
export async function entriesInDoubt({ workspace, fsName, written }: Location): Promise<Found[]> {
  const readings = written === undefined ? [] : doubtfulPathReadings(unexpanded(written));
  return readings.length === 0 ? [] : new Finder(workspace, fsName).find(readings).catch(() => []);
}

export const ambiguitiesOf = (found: { ambiguities: Ambiguity[] }[]): Ambiguity[] =>
  found.flatMap(({ ambiguities }) => ambiguities);

/** `plainly` is the whole message where the path names the entry as it is written. */
export function forbiddenError(at: Location, found: Found[], plainly: string): Error {
  if (!at.patterned && found[0]!.ambiguities.length === 0) return failure(plainly);
  return failure(
    `${label(at)} should not exist, but there is:`,
    found.map((one) => `  ${visible(one.at.typed)}${one.kind === 'directory' ? '/' : ''}${readAs(one.ambiguities)}`),
    waysToWrite(ambiguitiesOf(found)),
  );
}
