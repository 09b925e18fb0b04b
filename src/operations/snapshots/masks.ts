// What a scenario's snapshots replace, and how text is masked.
import { FsUsageError } from '../../base/errors';
import { unexpanded, type Text, type Variables } from '../../base/variables';
import { quote } from '../../base/words';
import { matchesIn, replaceSpans } from '../../content/editable-text';
import { Pattern } from '../../content/pattern';
import { isPath, type Part } from '../../content/placeholders';
import { portableRest } from '../../content/separators';
import { fromNative } from '../../filesystems/paths';
import { ExpectedText } from '../../reading/text';
import type { Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { temporaryPathOf, type Replacement, type TemporaryPath } from './temporary-path';

interface Mask {
  pattern: Pattern;
  text: string;
}

/** Where a mask has put its text. */
interface Masked extends Replacement {
  isDirectory?: boolean;
}

function matchesEmptyError(pattern: string): Error {
  return new FsUsageError(
    `The mask ${quote(pattern)} matches empty text. Make it need at least one character, as with + in place of *.`,
  );
}

/** Throws unless the text is a pattern that can be a mask. */
export function maskPattern(given: Text): Pattern {
  const { pattern } = new ExpectedText(given, { whole: true });
  if (pattern.matchesWhole('')) throw matchesEmptyError(unexpanded(given).typed);
  return pattern;
}

/** A variable's value is what a mask is there to hide, so its name stays. */
function withVariablesNamed(text: string, { names }: Variables): string {
  return text.replace(/\\(\$\{?(\w+))/g, (escaped, plain: string, name: string) =>
    names.includes(name) ? plain : escaped,
  );
}

class ScenarioMasks {
  readonly added: Mask[] = [];
}

/** For the rest of the scenario. */
export function addMask(workspace: Workspace, pattern: Text, text: string): void {
  const mask = { pattern: maskPattern(pattern), text: withVariablesNamed(text, workspace.variables) };
  workspace.state(ScenarioMasks).added.push(mask);
}

/** A match may take in what was masked before, but only whole, and another mask's text only with more. */
function merged(earlier: Masked[], matches: Masked[]): { taken: Masked[]; all: Masked[] } {
  const [taken, all]: [Masked[], Masked[]] = [[], []];
  let next = 0;
  for (const match of matches) {
    while (next < earlier.length && earlier[next]!.end <= match.start) all.push(earlier[next++]!);
    let after = next;
    while (after < earlier.length && earlier[after]!.start < match.end) after++;
    if (after > next) {
      const [{ start, isDirectory }, { end }] = [earlier[next]!, earlier[after - 1]!];
      if (start < match.start || end > match.end || (start === match.start && end === match.end && !isDirectory))
        continue;
    }
    next = after;
    taken.push(match);
    all.push(match);
  }
  return { taken, all: all.concat(earlier.slice(next)) };
}

/** Where the replacements lie once they are made. */
function moved(replacements: Masked[]): Masked[] {
  let shift = 0;
  return replacements.map((one) => {
    const start = one.start + shift;
    shift += one.text.length - (one.end - one.start);
    return { ...one, start, end: start + one.text.length };
  });
}

const replacedIn = (text: string, replacements: Replacement[]): string =>
  replaceSpans(text, replacements, (replacement) => replacement.text);

/**
 * Makes the replacements of directories, and gives the rest of each path `/`. That rest is not part of what was masked,
 * so a later mask may still match in it.
 */
function withPortableRests(text: string, all: Masked[], directories: ReadonlySet<Masked>): [string, Masked[]] {
  const rests = new Set<Masked>();
  const changes = all.flatMap((one, i) => {
    if (!directories.has(one)) return [one];
    const { end, rest } = portableRest(text.slice(0, all[i + 1]?.start), one);
    const change = { start: one.end, end, text: rest };
    rests.add(change);
    return [one, change];
  });
  return [
    replacedIn(text, changes),
    moved(changes).filter(({ start, end }, i) => end > start && !rests.has(changes[i]!)),
  ];
}

const endsInPath = ({ parts }: Pattern): boolean => parts.at(-1) === '' && isPath(parts.at(-2));

export class Masker {
  private readonly masks: Mask[];

  constructor(
    masks: Mask[],
    private readonly path: TemporaryPath | undefined,
  ) {
    // The path is masked first, since its random part may match any mask. So it must be masked in patterns too.
    const withoutPath = (literal: string): string => replacedIn(literal, path?.findIn(literal) ?? []);
    const asMasked = (part: Part): Part => {
      if (typeof part === 'string') return withoutPath(part);
      return isPath(part) && path?.findIn(part.path).length ? withoutPath(fromNative(part.path)) : part;
    };
    this.masks = masks.map(({ pattern, text }) => ({ pattern: new Pattern(pattern.parts.map(asMasked)), text }));
  }

  /** Where only text that holds this can change. */
  get onlySign(): string | undefined {
    return this.masks.length === 0 ? this.path?.name : undefined;
  }

  apply(given: string): string {
    const paths = (this.path?.findIn(given) ?? []).map((found) => ({ ...found, isDirectory: true }));
    let [text, masked] = withPortableRests(given, paths, new Set(paths));
    for (const mask of this.masks) {
      const matches = matchesIn(text, mask.pattern).map((span) => ({ ...span, text: mask.text }));
      if (matches.some(({ start, end }) => start === end)) throw matchesEmptyError(mask.pattern.source);
      const { taken, all } = merged(masked, matches);
      [text, masked] = withPortableRests(text, all, new Set(endsInPath(mask.pattern) ? taken : []));
    }
    return text;
  }
}

/** Undefined where nothing is masked. */
export async function maskerFor(at: Location): Promise<Masker | undefined> {
  const { workspace } = at;
  const { variables, settings } = workspace;
  const fromOptions = Object.entries(settings.masks ?? {}).map(([typed, text]) => ({
    pattern: maskPattern({ typed, variables }),
    text: withVariablesNamed(text, variables),
  }));
  const masks = [...fromOptions, ...workspace.state(ScenarioMasks).added];
  const path = await temporaryPathOf(at);
  return masks.length > 0 || path ? new Masker(masks, path) : undefined;
}
