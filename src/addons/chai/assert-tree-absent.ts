import { FsUsageError } from '../../core/util/errors';
import { Variables } from '../../core/util/variables';
import { visible } from '../../core/util/words';
import { join } from '../../core/filesystem/paths';
import type { Ambiguity, Reading } from '../../core/match/readings';
import { ExpectedText, type SearchTerm } from '../../core/match/text/expected-text';
import { failure } from '../../core/match/report/failure';
import { readAs, waysToWrite } from '../../core/match/report/readings';
import { gatherFacts, problemsOf } from '../../core/match/tree/match-entry';
import type { Tree, TreeEntry } from '../../core/match/tree/model';
import { parseTree } from '../../core/match/tree/parse';
import { label, type Location } from '../../core/workspace/location';
import type { Found, NearName } from '../../core/steps/finding/finder';
import { ambiguitiesOf, entriesForbiddenBy } from '../../core/steps/finding/forbidden';
import { resolveDirectory } from '../../core/steps/finding/one';
import { warnOfOtherSpellings } from '../../core/steps/finding/other-spellings';
import { ignoredIn } from '../../core/steps/comparing/ignoring';

const FINAL_NEWLINE: Ambiguity = { readAs: 'with a final newline', ways: [] };

/** A directory that only leads to other entries is no entry of its own. */
function leavesOf({ entries }: Tree, directory = ''): [path: string, entry: TreeEntry][] {
  return entries.flatMap((entry) => {
    const path = join(directory, entry.name.source);
    return entry.children?.entries.length ? leavesOf(entry.children, path) : [[path, entry]];
  });
}

/** The entry as it is listed, and with each other reading of its content. */
function readingsOf(entry: TreeEntry): { entry: TreeEntry; anyLineEnding: boolean; ambiguities: Ambiguity[] }[] {
  if (!entry.content) return [{ entry, anyLineEnding: false, ambiguities: [] }];
  const { source } = entry.content;
  const readingsOfText = (text: string): Reading<SearchTerm>[] =>
    new ExpectedText(text, { whole: true, alsoPlain: true }).readings();
  const withNewline = readingsOfText(`${source}\n`).map((one) => ({
    ...one,
    ambiguities: [...one.ambiguities, FINAL_NEWLINE],
  }));
  return [...readingsOfText(source), ...withNewline].map(({ value, ambiguities }) => ({
    entry: { ...entry, content: value.pattern },
    anyLineEnding: value.anyLineEnding,
    ambiguities,
  }));
}

async function asListed(found: Found, listed: TreeEntry): Promise<Found[]> {
  const { at, kind } = found;
  for (const { entry, anyLineEnding, ambiguities } of readingsOf(listed)) {
    const facts = await gatherFacts(
      at,
      kind,
      at.typed,
      [entry],
      anyLineEnding || ignoredIn(at.workspace).foldLineEndings,
    );
    // A bare name is there whatever has it.
    const isBare = !entry.children && !entry.content && Object.keys(entry.tags).length === 0;
    if (isBare || problemsOf(facts, entry).length === 0)
      return [{ ...found, ambiguities: [...found.ambiguities, ...ambiguities] }];
  }
  return [];
}

/** @internal The directory holds none of the entries that the tree lists. */
export async function assertTreeAbsent(given: Location, text: string): Promise<void> {
  const leaves = leavesOf(parseTree(text, 'assert'));
  if (leaves.length === 0) throw new FsUsageError('This tree is empty, so it would check nothing. List an entry.');
  const at = await resolveDirectory(given);
  // As a variable's value, the directory's own path stays plain.
  const variables = new Variables(new Map([['ROOT', () => at.typed]]));
  const present: Found[] = [];
  const warnings: (() => Promise<void>)[] = [];
  for (const [path, entry] of leaves) {
    const forbidden = at.workspace.locate({ typed: `$ROOT/${variables.escape(path)}`, variables }, at.fsName);
    const near: NearName[] = [];
    for (const found of await entriesForbiddenBy(forbidden, near)) present.push(...(await asListed(found, entry)));
    const counts = async (found: Found): Promise<boolean> => (await asListed(found, entry)).length > 0;
    if (near[0]) warnings.push(() => warnOfOtherSpellings(`the check for no ${label(forbidden)}`, near, counts));
  }
  if (present.length === 0) {
    for (const warn of warnings) await warn();
    return;
  }
  throw failure(
    `${label(at)} should hold none of the tree's entries, but there is:`,
    present.map(({ at: { typed }, ambiguities }) => `  ${visible(typed)}${readAs(ambiguities)}`),
    waysToWrite(ambiguitiesOf(present)),
  );
}
