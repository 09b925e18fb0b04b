// Aruba's sentences take Ruby's regular expressions, in which `^` and `$` are lines and `.` takes a newline.
import { FsUsageError, messageOf } from '../base/errors';
import { unexpanded, type Text } from '../base/variables';
import { quote } from '../base/words';
import { escapeRegExp } from './regexp';
import { underTimeLimit } from './time-limit';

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
const TOKEN = /\\[pPu]\{[^}]*\}|\\.|\[:\w+:\]|\{(?:\d+,?\d*|,\d+)\}|&&|./gsu;

/** Into JavaScript's strict `u` syntax, so that what has no translation is an error and not another meaning. */
function translate(source: string): string {
  let inClass = false;
  return source.replace(TOKEN, (token) => {
    const members = CLASSES[token];
    if (members) return inClass ? members : `[${members}]`;
    if (inClass && (token === '&&' || token.startsWith('[')))
      throw new Error(`${token} inside brackets is not supported`);
    if (/^\\[^\p{L}\p{N}]$/su.test(token)) return escapeRegExp(token.slice(1));
    if (token.startsWith('\\')) return (!inClass && ANCHORS[token[1]!]) || token;
    if (token === '[' || (token === ']' && inClass)) inClass = !inClass;
    else if (['{', '}', ']'].includes(token)) return `\\${token}`;
    return inClass ? token : token.replace('{,', '{0,');
  });
}

export interface RubyRegExp {
  /** As messages show it. */
  shown: string;
  /** The first match in any of the texts. */
  find(texts: readonly string[]): { index: number; match: string } | undefined;
}

export function parseRubyRegExp(text: Text): RubyRegExp {
  const { typed, variables } = unexpanded(text);
  const source = variables.expand(typed, escapeRegExp, '\\$');
  if (source === '') throw new FsUsageError('The regular expression is empty, so this would check nothing.');
  const [, flags = '', rest] = /^(?:\(\?([im]+)\))?(.*)$/s.exec(source)!;
  let regexp: RegExp;
  try {
    regexp = new RegExp(translate(rest!), flags.includes('i') ? 'imsu' : 'msu');
  } catch (error) {
    throw new FsUsageError(
      `${quote(source)} is not a regular expression that can be used here: ${messageOf(error).replace(/^.*: /s, '')}.`,
    );
  }
  return {
    shown: `/${variables.expand(typed)}/`,
    find: (texts) =>
      underTimeLimit(
        source,
        texts.reduce((sum, { length }) => sum + length, 0),
        () => {
          const index = texts.findIndex((one) => regexp.test(one));
          return index < 0 ? undefined : { index, match: regexp.exec(texts[index]!)![0] };
        },
      ),
  };
}
