// Aruba's sentences take Ruby's regular expressions, in which `^` and `$` are lines and `.` takes a newline.
import { FsUsageError, messageOf } from '../../core/util/errors';
import { unexpanded, type Text } from '../../core/util/variables';
import { quote } from '../../core/util/words';
import { expandExpression, otherPathReadings } from '../../core/match/text/expected-paths';
import { escapeRegExp } from '../../core/match/text/regexp';
import { underTimeLimit } from '../../core/match/text/time-limit';

const ANCHORS: Record<string, string | undefined> = {
  A: '(?<![^])',
  z: '(?![^])',
  Z: '(?=\\n?(?![^]))',
  R: '(?:\\r\\n|[\\n-\\r])',
};
const CLASSES: Record<string, string | undefined> = {
  '\\h': '0-9a-fA-F',
  '\\e': '\\x1b',
  '\\a': '\\x07',
  '[:alpha:]': '\\p{L}',
  '[:alnum:]': '\\p{L}\\p{Nd}',
  '[:digit:]': '\\p{Nd}',
  '[:lower:]': '\\p{Ll}',
  '[:upper:]': '\\p{Lu}',
  '[:punct:]': '\\p{P}',
  '[:space:]': '\\s',
  '[:blank:]': ' \\t',
  '[:xdigit:]': '0-9a-fA-F',
  '[:word:]': '\\w',
};
const TOKEN = /\\[pPu]\{[^}]*\}|\\0[0-7]{1,2}|\\.|\[:\w+:\]|\{(?:\d+,?\d*|,\d+)\}|&&|./gsu;

/** Into JavaScript's strict `u` syntax, so that what has no translation is an error and not another meaning. */
function translate(source: string): string {
  let inClass = false;
  return source.replace(TOKEN, (token) => {
    const members = CLASSES[token];
    if (members) return inClass ? members : `[${members}]`;
    if (inClass && (token === '&&' || token.startsWith('[')))
      throw new Error(`${token} inside brackets is not supported`);
    if (/^\\0\d/.test(token)) return `\\u{${parseInt(token.slice(1), 8).toString(16)}}`;
    if (/^\\[^\p{L}\p{N}]$/su.test(token)) return escapeRegExp(token.slice(1));
    if (token.startsWith('\\')) return (!inClass && ANCHORS[token[1]!]) || token;
    if (token === '[' || (token === ']' && inClass)) inClass = !inClass;
    else if (['{', '}', ']'].includes(token)) return `\\${token}`;
    return inClass ? token : token.replace('{,', '{0,');
  });
}

interface RubyRegExp {
  /** As messages show it. */
  shown: string;
  /** The first match in any of the texts. */
  find(texts: readonly string[]): { index: number; match: string } | undefined;
}

interface RubyOptions {
  isForbidden?: boolean;
  /** Gives one more spelling of the expression. */
  alsoRead?: (typed: string) => string;
}

function compile(source: string): RegExp {
  if (source === '') throw new FsUsageError('The regular expression is empty, so this would check nothing.');
  const [, flags = '', rest] = /^(?:\(\?([im]+)\))?(.*)$/s.exec(source)!;
  try {
    return new RegExp(translate(rest!), flags.includes('i') ? 'imsu' : 'msu');
  } catch (error) {
    throw new FsUsageError(
      `${quote(source)} is not a regular expression that can be used here: ${messageOf(error).replace(/^.*: /s, '')}.`,
    );
  }
}

/**
 * A placeholder in it is also read as a group. For "should not match" it also matches CRLF, either Unicode normal form
 * and a path's other spellings, so that none of those lets the check pass.
 */
export function parseRubyRegExp(text: Text, { isForbidden = false, alsoRead }: RubyOptions = {}): RubyRegExp {
  const { typed, variables } = unexpanded(text);
  const grouped = typed.replace(/<regexp?:(.*?)\\?\/>/gis, '(?:$1)');
  const lenient = grouped.replace(/\[(?:\\.|[^\]])*\]|\\.|\n/gs, (token) =>
    token === '\n' || token === '\\n' ? '(?:\\r?\\n)' : token,
  );
  const spellings = [
    typed,
    grouped,
    ...(alsoRead ? [alsoRead(grouped)] : []),
    ...(isForbidden ? [lenient, lenient.normalize('NFC'), lenient.normalize('NFD')] : []),
  ];
  const paths = [{ variables, options: {} }, ...(isForbidden ? otherPathReadings(typed, variables) : [])];
  const sources = [...new Set(spellings)].flatMap((one) =>
    paths.map((path) => expandExpression(one, path.variables, path.options)),
  );
  const regexps = [...new Set(sources)].map(compile);
  const shown = `/${variables.expand(typed)}/`;
  function find(texts: readonly string[]): { index: number; match: string } | undefined {
    for (const regexp of regexps) {
      const index = texts.findIndex((one) => regexp.test(one));
      if (index >= 0) return { index, match: regexp.exec(texts[index]!)![0] };
    }
    return undefined;
  }
  const lengthOf = (texts: readonly string[]): number => texts.reduce((sum, { length }) => sum + length, 0);
  return { shown, find: (texts) => underTimeLimit(shown.slice(1, -1), lengthOf(texts), () => find(texts)) };
}
