// A negative takes a name as it is spelled, but a program on a disk that ignores letter case opens any spelling of it.
import { quote } from '../../util/words';
import { join, nameOf, parentOf } from '../../filesystem/paths';
import { foldName } from '../../filesystem/paths/spelling';
import type { Route } from '../../match/glob/routes';
import { listNames } from '../../match/report/missing';
import type { Location } from '../../workspace/location';
import { Finder, type Found, type NearName } from './finder';

type Counts = (found: Found) => boolean | Promise<boolean>;

/** The entry that the store opens for a name which it does not list. */
async function storedFor(at: Location): Promise<Found | undefined> {
  if (at.workspace.writer.spellings.has(at) || !(await at.fs.stat(at.path))) return undefined;
  const [directory, name] = [parentOf(at.path), nameOf(at.path)];
  const alike = (await at.fs.list(directory)).filter((entry) => foldName(entry.name) === foldName(name));
  if (!alike[0] || alike.some((entry) => entry.name === name)) return undefined;
  const stored = alike[0].name;
  const typed = at.typed.replace(/[^/\\]+[/\\]*$/, () => stored);
  return {
    at: { ...at, written: undefined, typed, path: join(directory, stored) },
    kind: alike[0].kind,
    ambiguities: [],
  };
}

async function foundBy({ at, onward }: NearName): Promise<Found[]> {
  const stored = await storedFor(at);
  if (!stored || !onward) return stored ? [stored] : [];
  if (stored.kind === 'symlink' && !onward.entersLinks) return [];
  const route: Route = { ...onward, base: stored.at.typed };
  const finder = new Finder(at.workspace, at.fsName);
  const found = await finder.find([{ value: [route], ambiguities: [] }]);
  for (const near of finder.nearNames) found.push(...(await foundBy(near)));
  return found;
}

/** For a check that has passed by what it did not find. `check` names it. */
export async function warnOfOtherSpellings(check: string, nearNames: NearName[], counts: Counts): Promise<void> {
  const missed = new Map<string, Location>();
  for (const near of nearNames) {
    // This only feeds a warning, so a path that cannot be inspected is skipped.
    for (const found of await foundBy(near).catch(() => []))
      if (await Promise.resolve(counts(found)).catch(() => false)) missed.set(found.at.typed, found.at);
  }
  const [first] = missed.values();
  first?.workspace.warn(
    `${check} passes, but there is ${missed.size === 1 ? quote(first.typed) : listNames([...missed.keys()])}. ` +
      `A check takes a name as it is spelled; a program on the ${first.fs.name} filesystem opens it in either spelling. ` +
      'Spell it as it is stored. To test a change of spelling, assert the old one earlier in the scenario.',
  );
}
