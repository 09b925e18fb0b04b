import { visible } from '../base/words';
import { OPEN } from '../content/placeholders';

/** A YAML string in double quotes. */
function doubleQuoted(text: string): string {
  // Gherkin would read three escaped quotes in a row as its own escape.
  return `"${visible(text.replace(/["\\]/g, '\\$&')).replaceAll('\\"\\"\\"', '\\x22\\x22\\x22')}"`;
}

/** The text as a YAML string that a tree reads back unchanged, with no placeholder in it. */
export function yamlString(text: string): string {
  const isPlain =
    /^[\p{L}\p{N}_./$(+~]/u.test(text) &&
    !/: | #| {2}|[:\s]$|^\.\.\./.test(text) &&
    visible(text) === text &&
    !text.includes(OPEN) &&
    !text.includes('\\"');
  return isPlain ? text : doubleQuoted(text).replaceAll(OPEN, `\\x3c${OPEN.slice(1)}`);
}

/** For a line that YAML misread: the same line with its name, or else its content, in quotes. */
export function quotedSpelling(line: string): string | undefined {
  const [, lead, entry] = /^(\s*- +)(\S.*)$/.exec(line.trimEnd()) ?? [];
  if (entry === undefined) return undefined;
  const [, name = entry, rest = ''] = /^(.*?)(:(?: .*)?)$/.exec(entry) ?? [];
  const needsQuotes = (text: string): boolean => /^[@`%*&!#[\]{},]|^[|>]\w| #\S/.test(text);
  // A placeholder is lifted out before YAML is read, so its backslashes stay single.
  const quoted = (text: string): string =>
    `"${text
      .split(/(<regexp:.*?\/>)/)
      .map((piece, i) => (i % 2 ? piece : doubleQuoted(piece).slice(1, -1)))
      .join('')}"`;
  if (needsQuotes(name) || /^[|>]/.test(name)) return lead + quoted(name) + rest;
  if (needsQuotes(rest.slice(1).trim())) return `${lead}${name}: ${quoted(rest.slice(1).trim())}`;
  const [, , inner, tags] = /^(["'])(.*)\1( '\w+:.*')$/.exec(name) ?? [];
  return inner === undefined ? undefined : lead + quoted(inner + tags!) + rest;
}
