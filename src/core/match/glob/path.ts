// The readings of a path that must not exist: for steps, operations and chai.
import { FsUsageError, LibraryError } from '../../util/errors';
import type { Unexpanded } from '../../util/variables';
import { quote } from '../../util/words';
import { expandParts, Pattern } from '../text/pattern';
import { mapLiterals, OPEN, splitPlaceholders, type Part, hasPlaceholder } from '../text/placeholders';
import { fromNative } from '../../filesystem/paths';
import { asInShell, isDoubtful, onField, readingsOf, type Ambiguity, type Reading, type Rereader } from '../readings';
import { globReadings, plainInGlob } from './glob';
import { unescapeGlob, type NameTest } from './glob-names';
import { ANY_DEPTH, baseOf, type Route } from './routes';
import { asWildcards, TYPOS } from '../typos';
import { patternedPathOf, type PatternedPath } from './patterned-path';

const GLOB_SYNTAX = /[*?[(]|(?<!\$)\{/g;
// The rest of that syntax is likelier a name, as in [id], and so only raises a doubt.
const WILDCARD = /[*?]|\[(?=(?:0-9|a-[fz]|A-[FZ])+\])|\{(?=[^]*(?:,|\.\.)[^]*\})/g;

function inAnyForm(pattern: Pattern): NameTest {
  const test: NameTest = (name) =>
    [...new Set([name, name.normalize('NFC'), name.normalize('NFD')])].some((form) => pattern.matchesWhole(form));
  return Object.assign(test, { plain: pattern.literal });
}

function placeholderRoutes({ base, names }: PatternedPath): Route[] {
  const byName = { base, rules: names.map(inAnyForm), entersLinks: true };
  const parts = names.flatMap(({ parts }, i) => (i === 0 ? parts : ['/', ...parts]));
  // No name holds a slash, so such a placeholder can only be meant for several.
  const spansNames = parts.some(
    (part) => typeof part !== 'string' && part.expression.replace(/\[\^[^\]]*\]/g, '').includes('/'),
  );
  return spansNames ? [byName, { base, rules: [ANY_DEPTH], accepts: inAnyForm(new Pattern(parts)) }] : [byName];
}

/** Placeholders pass through the glob's reader as marks, and a name that has one is matched as a pattern. */
function asGlob({ typed, variables }: Unexpanded): Reading<Route[]>[] {
  const parts = splitPlaceholders(typed);
  const has = (syntax: RegExp): boolean =>
    parts.some((part) => typeof part === 'string' && variables.expand(part, () => '').search(syntax) >= 0);
  if (!has(GLOB_SYNTAX)) return [];
  const isDoubt = !has(WILDCARD);
  const expanded = expandParts(parts, variables);
  // In a path, a backslash is no escape.
  const withSlashes = (text: string): string => text.replace(/\\(?!\$)/g, '/');
  const glob = parts
    .map((part, i) => (typeof part === 'string' ? variables.expand(withSlashes(part), plainInGlob) : `\x01${i}\x01`))
    .join('')
    .replace(/(?<=.)\/+$/, '')
    .replace(/^!(?!\()/, '\\!');
  const partOf = (token: string): Part =>
    token.startsWith('\x01')
      ? expanded[Number(token.slice(1, -1))]!
      : token === '*' || token === '?'
        ? { expression: token === '*' ? '[^/]*' : '[^/]' }
        : unescapeGlob(token);
  const marked = (name: string): NameTest | undefined =>
    name.includes('\x01') ? inAnyForm(new Pattern(name.match(/\x01\d+\x01|\\.|./gsu)!.map(partOf))) : undefined;

  const slashed = mapLiterals(typed, withSlashes);
  const asOneName = mapLiterals(slashed, (text) => text.replace(GLOB_SYNTAX, `${OPEN}\\$&/>`));
  const forFiles = `there should be no files matching "${slashed.replace(/(?<=.)\/+$/, '')}"`;
  const ways: Ambiguity['ways'] = [
    ...(isDoubt ? [] : [['a glob, of any entry', slashed] as [string, string]]),
    ...(parts.length === 1 ? [['a glob, of files only', forFiles] as [string, string]] : []),
    ['a name with these characters', asOneName],
  ];
  try {
    // A directory that matches is found itself, so nothing needs looking for inside it.
    return globReadings(glob, marked)
      .filter((reading) => !isDoubtful(reading))
      .map(({ value, ambiguities }) => ({
        value,
        ambiguities: [{ readAs: 'as a glob', ways, isDoubt }, ...ambiguities],
      }));
  } catch (cause) {
    if (cause instanceof LibraryError) throw cause;
    if (isDoubt) return [];
    const why = cause instanceof Error && cause.message ? `: ${cause.message}` : '';
    throw new FsUsageError(
      `The path ${quote(variables.expand(typed))} looks like a glob, and cannot be read as one${why}. For a name with these characters, write: ${asOneName}`,
      { cause },
    );
  }
}

/** A path takes no escapes, but a glob does, and `\[id\]` may be written from that habit. */
const unescaped: Rereader<string> = (typed) => {
  const value = mapLiterals(typed, (text) => text.replace(/\\([[\](){}+@!])/g, '$1'));
  const ambiguity: Ambiguity = {
    readAs: 'without its escapes',
    ways: [['in a path, such characters are plain', value]],
  };
  return value === typed ? undefined : { value, ambiguity };
};

function plainPath(path: string): PatternedPath {
  const names = fromNative(path)
    .replace(/(?<=.)\/+$/, '')
    .split('/');
  return { base: baseOf(names.slice(0, -1)), names: [new Pattern([names.at(-1)!])] };
}

const WITH_SLASHES: Ambiguity = { readAs: 'with / for the backslash', ways: [] };

/** On Windows a backslash is a separator already. */
const slashes: Rereader<Part[]> = (parts) =>
  parts.some((part) => typeof part === 'string' && fromNative(part).includes('\\'))
    ? {
        value: parts.map((part) => (typeof part === 'string' ? part.replaceAll('\\', '/') : part)),
        ambiguity: WITH_SLASHES,
      }
    : undefined;

/** The path read as plain names and placeholders, not as a glob. */
function asNames({ typed, variables }: Unexpanded): Reading<Route[]>[] {
  const isPatterned = hasPlaceholder(typed);
  const parts = isPatterned ? expandParts(splitPlaceholders(typed), variables) : [variables.expand(typed)];
  return readingsOf<Part[]>(parts, [slashes]).map(({ value, ambiguities }) => ({
    value: placeholderRoutes(isPatterned ? patternedPathOf(value) : plainPath(value[0] as string)),
    ambiguities,
  }));
}

function allReadings({ typed, variables }: Unexpanded, first: Rereader<Unexpanded>[]): Reading<Route[]>[] {
  const rereaders = [...TYPOS, unescaped].map((reread) => onField<Unexpanded, 'typed'>('typed', reread));
  return readingsOf({ typed, variables }, [...first, ...rereaders]).flatMap(({ value: text, ambiguities }) => {
    const named = hasPlaceholder(text.typed) || ambiguities.length > 0 ? asNames(text) : [];
    return [...named, ...asGlob(text)].map((reading) => ({
      ...reading,
      ambiguities: [...ambiguities, ...reading.ambiguities],
    }));
  });
}

/** All that a forbidden path may stand for, besides the one entry that it names where it is plain. */
export function pathReadings(text: Unexpanded): Reading<Route[]>[] {
  return allReadings(text, []).filter((reading) => !isDoubtful(reading));
}

/** What else it may stand for, which gives a warning. */
export function doubtfulPathReadings(text: Unexpanded): Reading<Route[]>[] {
  return allReadings(text, [
    (one) => asInShell(one, `${OPEN}\\$/>`),
    onField<Unexpanded, 'typed'>('typed', asWildcards),
  ]).filter(isDoubtful);
}

/** The first name, where it looks like a variable and is none. */
export function unknownVariableIn({ typed, variables }: Unexpanded): string | undefined {
  const name = /^\$(?:[A-Z_][A-Z\d_]*|\{[A-Z_][A-Z\d_]*\})(?=[/\\])/.exec(typed)?.[0];
  return name !== undefined && variables.escape(name) === name ? name : undefined;
}
