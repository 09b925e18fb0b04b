import { visible } from '../../util/words';
import { hasPlaceholder, PLACEHOLDER_START } from '../text/placeholders';

/** A YAML string in double quotes. */
function doubleQuoted(text: string): string {
  // Gherkin would read three escaped quotes in a row as its own escape.
  return `"${visible(text.replace(/["\\]/g, '\\$&')).replaceAll('\\"\\"\\"', '\\x22\\x22\\x22')}"`;
}

/** In double quotes, with no placeholder in it. */
export function quotedYaml(text: string): string {
  return doubleQuoted(text).replace(PLACEHOLDER_START, '\\x3c');
}

export function isPlainYaml(text: string): boolean {
  return (
    /^[\p{L}\p{N}_./$(+~]/u.test(text) &&
    !/: | #| {2}|[:\s]$|^\.\.\./.test(text) &&
    visible(text) === text &&
    !hasPlaceholder(text) &&
    !text.includes('\\"')
  );
}

/** The text as a YAML string that a tree reads back unchanged, with no placeholder in it. */
export function yamlString(text: string): string {
  return isPlainYaml(text) ? text : quotedYaml(text);
}

const ENTRY = /^(\s*- +)(\S.*)$/;
const NAME_AND_REST = /^((?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')?.*?)(:(?: .*)?)$/;
const STARTS_AS_SYNTAX = /^[@`%*&!#[\]{},]/;
const IN_QUOTES = /^(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')/;

function partsOf(line: string): { lead: string; name: string; rest: string; content: string } | undefined {
  const [, lead, entry] = ENTRY.exec(line.trimEnd()) ?? [];
  if (entry === undefined) return undefined;
  const [, name = entry, rest = ''] = NAME_AND_REST.exec(entry) ?? [];
  return { lead: lead!, name, rest, content: rest.slice(1).trim() };
}

/** How YAML misreads this content, where its own message would not say. */
function misreadingOf(content: string): string | undefined {
  const text = content.replace(/<(?:regexp|capture):.*?\/>/g, 'x');
  const inQuotes = IN_QUOTES.exec(text)?.[0];
  if (inQuotes !== undefined)
    return /^(\s+#.*)?$/.test(text.slice(inQuotes.length)) ? undefined : 'YAML ends this content at its closing quote';
  if (/^["']/.test(text) || STARTS_AS_SYNTAX.test(text) || /^[|>][-+1-9]{0,2}(\s+#.*)?$/.test(text)) return undefined;
  if (/^[|>]|^[-?:](\s|$)/.test(text)) return `YAML reads the "${text[0]}" that starts this content as syntax`;
  return /:(\s|$)/.test(text.replace(/\s#.*/, ''))
    ? 'YAML reads the ":" in this content as the end of a key'
    : undefined;
}

const SPACED_TAG = / '(?:perm|mode|type|link): +"/;

export function contentMisreading(line: string): string | undefined {
  if (SPACED_TAG.test(line)) return `a tag has no space after its ":", as in: run.sh 'perm:"0755"'`;
  return misreadingOf(partsOf(line)?.content ?? '');
}

// A placeholder is lifted out before YAML is read, so its backslashes stay single.
function quoted(text: string): string {
  const pieces = text
    .split(/(<(?:regexp|capture):.*?\/>)/)
    .map((piece, i) => (i % 2 ? piece : doubleQuoted(piece).slice(1, -1)));
  return `"${pieces.join('')}"`;
}

/** For a line that YAML misread: the same line with its name and its content in quotes, where they need them. */
export function quotedSpelling(line: string): string | undefined {
  const parts = partsOf(line);
  if (!parts || SPACED_TAG.test(line)) return undefined;
  const { lead, name, rest, content } = parts;
  const needsQuotes = (text: string): boolean =>
    STARTS_AS_SYNTAX.test(text) || / #\S/.test(text.replace(IN_QUOTES, ''));
  const [, , inner, tags] = /^(["'])(.*)\1( '\w+:.*')$/.exec(name) ?? [];
  const newName =
    needsQuotes(name) || /^[|>]/.test(name) ? quoted(name) : inner === undefined ? name : quoted(inner + tags!);
  const newRest = needsQuotes(content) || misreadingOf(content) ? `: ${quoted(content)}` : rest;
  return newName === name && newRest === rest ? undefined : lead + newName + newRest;
}
