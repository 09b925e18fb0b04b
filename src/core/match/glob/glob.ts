// Reads a glob as bash does with `globstar` and `dotglob`, and in the other ways that it may be meant.
import { FsUsageError, LibraryError, messageOf } from '../../util/errors';
import { unexpanded, type Text } from '../../util/variables';
import { quote, count } from '../../util/words';
import { fromNative } from '../../filesystem/paths';
import { onField, readingsOf, type Ambiguity, type Reading, type Rereader } from '../readings';
import {
  escapeGlob,
  escapeGroup,
  hasUnclosedBracket,
  isPlainName,
  lenientNameTest,
  nameLikeGroups,
  nameTest,
  unescapeGlob,
  withGroups,
  withoutEscapes,
  type NameTest,
} from './glob-names';
import { ANY_DEPTH, baseOf, leadsTo, type NameRule, type Route } from './routes';
import { looksLikePlaceholder } from '../typos';
import { braceExpansion } from '../../util/libraries';
import { limits } from '../../util/limits';
import { hasPlaceholder } from '../text/placeholders';

// Far below where the library would stop expanding and say nothing.
const MOST_BRACES = 100;

function hasUnclosedBrace(glob: string): boolean {
  return [...withoutEscapes(glob)].reduce((open, one) => Math.max(0, open + ({ '{': 1, '}': -1 }[one] ?? 0)), 0) > 0;
}

/** The globs that bash makes of one, with their escapes. */
function expandBraces(glob: string): string[] {
  if (!glob.includes('{')) return [glob];
  const most = limits.globAlternatives;
  const lifted: string[] = [];
  // The library would drop escapes, and take "${" for a variable.
  const text = glob.replace(/\\.|\$/gs, (token) => `\0${lifted.push(token) - 1}\0`);
  const isTooNested = text.split('{').length > MOST_BRACES;
  const globs = isTooNested
    ? []
    : braceExpansion().expand(text, { max: most + 1, maxLength: (most + 1) * (text.length + 20) });
  if (isTooNested || globs.length > most)
    throw new FsUsageError(`its braces are past the limit of ${count(most, 'alternative')}`);
  return [...new Set(globs)].map((one) => one.replace(/\0(\d+)\0/g, (_, index: string) => lifted[Number(index)]!));
}

interface Interpretation {
  glob: string;
  /** Brackets and parentheses may be part of names. */
  isLenient: boolean;
  /** The last name is a directory, and the files in it are meant: where that name is plain, or where it is any other. */
  looksInside?: 'plain' | 'any';
}

export interface GlobReading extends Reading<Route[]> {
  /** A check that wants files takes this reading too, where the glob as it is written matches none. */
  isFallback: boolean;
}

const AS_NAMES = 'with its brackets or parentheses as part of a name';
const AS_REPETITION = 'with + as a repetition';

const rewriting =
  (
    readAs: string,
    meant: [string, (glob: string) => string],
    written: [string, (glob: string) => string],
  ): Rereader<string> =>
  (glob) => {
    const other = meant[1](glob);
    if (other === glob) return undefined;
    const ways: Ambiguity['ways'] = [
      [meant[0], other],
      [written[0], written[1](glob)],
    ];
    return { value: other, ambiguity: { readAs, ways } };
  };

const inBraces = (change: (inside: string) => string) => (glob: string) =>
  glob.replace(/\\.|\{(?:\\.|[^])*\}/gs, (token) => (token.startsWith('{') ? change(token) : token));
const SPACES = /(?<=[{,])(?<!\\.) +|(?<!\\) +(?=[,}])/g;
const LONE = /(?<!\\)\{(?!-?\w+\.\.-?\w+(?:\.\.-?\d+)?\})((?:\\.|[^{},\\])+)\}/g;
const GLUED_STARS = /(?<=^|[/{,])\*\*(?=[^/*,}])/g;
const REPEATED = /(?<!\\)(\[[^\]/]+\])\+(?!\()/g;

const REWRITES = [
  rewriting(
    'without the spaces in its braces',
    ['without the spaces', inBraces((inside) => inside.replace(SPACES, ''))],
    ['with the spaces', inBraces((inside) => inside.replace(SPACES, ({ length }) => '\\ '.repeat(length)))],
  ),
  rewriting(
    'without the braces around a single choice',
    ['without the braces', (glob) => glob.replace(LONE, '$1')],
    ['braces in a name', (glob) => glob.replace(LONE, '\\{$1\\}')],
  ),
  rewriting(
    'with ** at any depth',
    ['at any depth', (glob) => glob.replace(GLUED_STARS, '**/*')],
    ['in one directory', (glob) => glob.replace(GLUED_STARS, '*')],
  ),
  rewriting(
    AS_REPETITION,
    ['a repetition', (glob) => glob.replace(REPEATED, '+($1)')],
    ['a plus sign', (glob) => glob.replace(REPEATED, '$1\\+')],
  ),
];

const asNames: Rereader<Interpretation> = (interpretation) => {
  const groups = [...new Set(nameLikeGroups(interpretation.glob))];
  const ways = groups.flatMap((group): Ambiguity['ways'] => [
    [`${group} in a name`, escapeGroup(group)],
    [`${group} as a pattern`, group.startsWith('(') ? `@${group}` : `@(${group})`],
  ]);
  return ways.length > 0
    ? { value: { ...interpretation, isLenient: true }, ambiguity: { readAs: AS_NAMES, ways } }
    : undefined;
};

/** A last name in `@(…)` by itself is the way to say "files only". */
const mayNameDirectory = (last: string): boolean => last !== '**' && last !== '' && !/^@\([^|]*\)$/.test(last);

/** Where the last name has wildcards, as in `dist/*`, files may well be all that is meant. So that is only a doubt. */
function asDirectory(isDoubt: boolean): Rereader<Interpretation> {
  return (interpretation) => {
    const { glob, looksInside } = interpretation;
    const alternatives = looksInside ? [] : expandBraces(glob);
    const value = { ...interpretation, looksInside: isDoubt ? ('any' as const) : ('plain' as const) };
    if (!alternatives.some((one) => isEntered(one.split('/').at(-1)!, value))) return undefined;
    const filesOnly = alternatives.map((one) =>
      one.replace(/[^/]+$/, (last) => (mayNameDirectory(last) ? `@(${last})` : last)),
    );
    const ways: Ambiguity['ways'] = [
      ['the files in it', `${glob}/**`],
      ['files of that name only', filesOnly.length > 1 ? `{${filesOnly.join()}}` : filesOnly[0]!],
    ];
    return { value, ambiguity: { readAs: 'as the files in a directory', ways, isDoubt } };
  };
}

function isEntered(last: string, { isLenient, looksInside }: Interpretation): boolean {
  const isPlain = isLenient ? !/[*?]/.test(withoutEscapes(last)) : isPlainName(last);
  return mayNameDirectory(last) && isPlain === (looksInside === 'plain');
}

function groupSpansNames(name: string): boolean {
  const bare = withoutEscapes(name);
  return bare.split('(').length !== bare.split(')').length;
}

/** Gives the test for a name in which the caller has hidden placeholders, and undefined for any other name. */
type MarkedNames = (name: string) => NameTest | undefined;

/** For a glob without braces. Undefined where this interpretation does not apply to it. */
function routeOf(glob: string, interpretation: Interpretation, marked?: MarkedNames): Route | undefined {
  const all = glob.split('/');
  const names = all.slice(all.findIndex((name) => !isPlainName(name) || marked?.(name)));
  const fixed = all.slice(0, -names.length);
  const rest = names.filter((name, i) => name !== '.' && (name !== '' || i === names.length - 1));
  if (rest.length === 0 || rest.at(-1) === '' || rest.includes('..')) throw new EndsInDirectory();
  const base = baseOf(fixed.map(unescapeGlob));
  const { isLenient, looksInside } = interpretation;
  if (rest.some(groupSpansNames))
    return looksInside ? undefined : { base, rules: [ANY_DEPTH], accepts: withGroups(rest.join('/')) };

  const ruleOf = (name: string): NameRule =>
    name === '**' ? ANY_DEPTH : (marked?.(name) ?? (isLenient ? lenientNameTest : nameTest)(name));
  if (!looksInside) return { base, rules: rest.map(ruleOf) };
  const last = rest.at(-1)!;
  if (!isEntered(last, interpretation)) return undefined;
  const directory = looksInside === 'plain' ? nameTest(escapeGlob(unescapeGlob(last))) : ruleOf(last);
  return { base, rules: [...rest.slice(0, -1).map(ruleOf), directory, ANY_DEPTH] };
}

class EndsInDirectory extends Error {}

function routesOf(interpretation: Interpretation, marked?: MarkedNames): Route[] {
  const { glob, looksInside } = interpretation;
  if (!/^!(?!\()/.test(glob)) return expandBraces(glob).flatMap((one) => routeOf(one, interpretation, marked) ?? []);
  if (looksInside) return [];
  // All but what the rest matches.
  const excluded = routesOf({ ...interpretation, glob: glob.slice(1) }, marked);
  const isExcluded = (path: string): boolean =>
    excluded.some((route) => {
      const prefix = route.base === '.' ? '' : `${route.base.replace(/^(\.\/)+/, '')}/`;
      return path.startsWith(prefix) && leadsTo(route, path.slice(prefix.length));
    });
  return [{ base: '.', rules: [ANY_DEPTH], accepts: (path) => !isExcluded(path) }];
}

/** For a glob whose variables are filled in. The first reading is bash's. */
export function globReadings(glob: string, marked?: MarkedNames): GlobReading[] {
  const rereaders = [
    ...REWRITES.map((rewrite) => onField<Interpretation, 'glob'>('glob', rewrite)),
    asNames,
    asDirectory(false),
    asDirectory(true),
  ];
  const routesIn = ({ value, ambiguities }: Reading<Interpretation>): Route[] => {
    try {
      return routesOf(value, marked);
    } catch (error) {
      // `[user-id]+page` is no repetition, since that is no set of characters.
      if (error instanceof SyntaxError && ambiguities.some(({ readAs }) => readAs === AS_REPETITION)) return [];
      throw error;
    }
  };
  return readingsOf<Interpretation>({ glob, isLenient: false }, rereaders).map(({ value, ambiguities }) => ({
    value: routesIn({ value, ambiguities }),
    ambiguities,
    isFallback: ambiguities.length > 0 && ambiguities.every(({ readAs }) => [AS_NAMES, AS_REPETITION].includes(readAs)),
  }));
}

export function backslashError(shown: string): Error {
  return new FsUsageError(
    `In the glob ${quote(shown)}, a backslash escapes the next character. Write / between names.`,
  );
}

export const plainInGlob = (value: string): string => escapeGlob(fromNative(value));

/** Refuses what would match nothing because of a typo, and so let a negative pass. */
export function readGlob(text: Text): { shown: string; readings: GlobReading[] } {
  const { typed, variables } = unexpanded(text);
  const shown = variables.expand(typed);
  if (shown.trim() === '') throw new FsUsageError('The glob is empty.');
  if (hasPlaceholder(typed) || looksLikePlaceholder(typed)) {
    throw new FsUsageError(
      `The glob ${quote(shown)} has a placeholder, which a glob cannot hold. Write * for it, or use a sentence that takes a path.`,
    );
  }
  if (/\\[\p{L}\p{N}]/u.test(typed.replaceAll('\\\\', ''))) throw backslashError(shown);
  const glob = variables.expand(typed, plainInGlob);
  try {
    if (hasUnclosedBrace(glob)) throw new Error('a "{" is never closed');
    if (glob.split('/').some(hasUnclosedBracket)) throw new Error('a "[" is never closed');
    return { shown, readings: globReadings(glob) };
  } catch (error) {
    if (error instanceof LibraryError) throw error;
    throw new FsUsageError(
      error instanceof EndsInDirectory
        ? `The glob ${quote(shown)} can match no file: it ends in a directory, or has ".." after a wildcard. For all files in a directory, end it with /**`
        : `${quote(shown)} is not a glob: ${messageOf(error)}`,
    );
  }
}
