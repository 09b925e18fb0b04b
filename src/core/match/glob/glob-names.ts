// One name of a glob, between two slashes.
import { picomatch } from '../../util/libraries';
import { escapeRegExp } from '../text/regexp';

export type NameTest = (name: string) => boolean;

const MEMBER = String.raw`\[:\w+:\]|\\.|[^\]]`;
const BRACKETS = String.raw`\[[!^]?(?:\]|${MEMBER})(?:${MEMBER})*\]`;
const TOKEN = new RegExp(String.raw`\\.|${BRACKETS}|\*+|.`, 'gsu');
/** What frameworks put in the names of routes: `[[...slug]]`, `[id]` and `(auth)`. */
const NAME_LIKE = /\\.|\[\[[^\]/]*\]\]|\[[^\]/]*\]|\([^)/]*\)/gs;
const MOST_MIXED = 6;

const CLASSES: Record<string, string | undefined> = {
  alnum: '\\p{L}\\p{Nd}',
  alpha: '\\p{L}',
  ascii: '\\0-\\x7f',
  blank: ' \\t',
  cntrl: '\\p{Cc}',
  digit: '0-9',
  graph: '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}',
  lower: '\\p{Ll}',
  print: '\\P{Cc}',
  punct: '\\p{P}\\p{S}',
  space: '\\s',
  upper: '\\p{Lu}',
  word: '\\p{L}\\p{Nd}_',
  xdigit: '0-9a-fA-F',
};

export const escapeGlob = (text: string): string => text.replace(/[\\*?[\]{}()!+@|,]/g, '\\$&');
export const unescapeGlob = (glob: string): string => glob.replace(/\\(.)/gs, '$1');
export const withoutEscapes = (glob: string): string => glob.replace(/\\./gs, '_');

export function isPlainName(glob: string): boolean {
  return !/[*?[()|]/.test(withoutEscapes(glob));
}

export function hasUnclosedBracket(glob: string): boolean {
  return glob.match(TOKEN)?.includes('[') ?? false;
}

function classOf(brackets: string): string {
  const [, negation, members] = /^\[([!^](?=..))?(.*)\]$/s.exec(brackets)!;
  const source = members!.replace(
    /\[:(\w+):\]|\\?(.)(?:-\\?(.))?/gsu,
    (_, name?: string, from?: string, to?: string) => {
      if (name !== undefined) return CLASSES[name] ?? '';
      if (to === undefined) return escapeRegExp(from!);
      return from!.codePointAt(0)! > to.codePointAt(0)! ? '' : `${escapeRegExp(from!)}-${escapeRegExp(to)}`;
    },
  );
  return `[${negation ? '^' : ''}${source}]`;
}

/** Not by picomatch, which takes `[id]` for that name too, `[a]+` for a repetition and `[user-id]` for an error. */
function asBash(glob: string): RegExp {
  const source = glob.replace(TOKEN, (token) => {
    if (token.startsWith('*')) return '.*';
    if (token.length > 2 && token.startsWith('[')) return classOf(token);
    return token === '?' ? '.' : escapeRegExp(unescapeGlob(token));
  });
  return new RegExp(`^${source}$`, 'su');
}

/** So that `?` takes a whole emoji. Some of picomatch's escapes are not allowed with that flag. */
function byCodePoint(regexp: RegExp): RegExp {
  try {
    return new RegExp(regexp.source, 'su');
  } catch {
    return regexp;
  }
}

/** For groups, which may hold slashes. Throws where the glob is not one. */
export function withGroups(glob: string): NameTest {
  const options = {
    dot: true,
    posix: true,
    nobrace: true,
    nonegate: true,
    literalBrackets: false,
    strictBrackets: true,
  };
  const regexp = byCodePoint(
    picomatch().makeRe(glob.normalize(), { ...options, flags: 's', windows: false, debug: true }),
  );
  return (name) => regexp.test(name.normalize());
}

export function nameTest(glob: string): NameTest {
  if (/[()|]/.test(withoutEscapes(glob))) return withGroups(glob);
  const regexp = asBash(glob.normalize());
  const plain = isPlainName(glob) ? unescapeGlob(glob) : undefined;
  return Object.assign((name: string) => regexp.test(name.normalize()), { plain });
}

/** The brackets and parentheses that could be part of a name. */
export function nameLikeGroups(glob: string): string[] {
  return (glob.match(NAME_LIKE) ?? []).filter((group) => !group.startsWith('\\'));
}

/** Tries each group in brackets or parentheses both as plain text and as syntax, independently, as for `[id].[jt]s`. */
export function lenientNameTest(glob: string): NameTest {
  const groups = nameLikeGroups(glob).length;
  if (groups === 0) return nameTest(glob);
  const choices = groups > MOST_MIXED ? [0, -1] : Array.from({ length: 2 ** groups }, (_, choice) => choice);
  const tests = choices.map((choice) => {
    let position = 0;
    const escapeChosen = (group: string): string =>
      !group.startsWith('\\') && (choice >> position++) & 1 ? escapeGroup(group) : group;
    return nameTest(glob.replace(NAME_LIKE, escapeChosen));
  });
  return (name) => tests.some((test) => test(name));
}

/** Wildcards in it stay: `[*]` is any name in brackets. */
export function escapeGroup(group: string): string {
  return group.replace(/\\.|[[\]()|]/gs, (token) => (token.length > 1 ? token : `\\${token}`));
}
