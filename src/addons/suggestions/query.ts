// Parses a query, the text of a step that matches no sentence, into its arguments and its other words.
import { lazy } from '../../core/util/lazy';
import { levenshtein } from '../../core/util/libraries';
import { allForms } from './forms';
import { dictionary, meaningOf, stem, type Meaning } from './meaning';
import { EXTENSIONS, REORDERINGS } from './synonyms';

export interface Argument {
  kind: 'text' | 'command' | 'regexp' | 'number' | 'size' | 'key' | 'constant';
  /** As it would stand between double quotes. */
  value: string;
  /** From -1, surely text, to 1, surely a path. */
  pathScore: number;
  /** What the words before it called it. */
  entry?: 'file' | 'directory';
  /** The `in "NAME" fs` that followed it. */
  fs?: string;
}

export interface Query extends Meaning {
  words: string;
  args: Argument[];
}

const ARGUMENT = new RegExp(
  [
    String.raw`(?<fs> in "[^"]*" (?:fs|filesystem|file system)\b)`,
    String.raw`"(?<text>(?:\\"|[^"])*)"`,
    String.raw`(?<!\w)'(?<single>[^']*)'(?!\w)`,
    '`(?<command>[^`]*)`',
    String.raw`(?<=match\w* (?:\w+ ){0,2})(?<regexp>/.*/)$`,
    String.raw`(?<!\S)(?<size>\d[\d.]* ?(?:bytes?|[kKMG]i?B|[km]b|B))\b`,
    String.raw`(?<!\S)(?<number>\d+(?:\.\d+)?|zero)(?![^\s,:])`,
    String.raw`(?<!\S)(?<bare>[\w.*~$-]*[./][\w./*-]*[\w*/])`,
    String.raw`(?<=(?:press|hit) (?:the )?)(?<key>[Ee]nter|[Tt]ab|[Ee]scape|[Ss]pace|Ctrl[+-]\w)\b`,
    String.raw`\b(?<constant>(?:E|SIG)[A-Z]{3,}|[A-Z]+_[A-Z_]+)\b`,
  ].join('|'),
  'g',
);

export const looksLikeFile = (value: string): boolean =>
  EXTENSIONS.split(' ').some((extension) => value.endsWith(`.${extension}`));

/** A URL, a route such as /login and a media type are not. */
export const looksLikePath = (value: string): boolean =>
  !/^(?:\w+:\/|application|text|image)?\/|\s/.test(value) && (value.includes('/') || looksLikeFile(value));

export function entryNamedBy(before: string): Argument['entry'] {
  const word = /\b(file|directory|folder|dir)(?: named| called| at)? $/i.exec(before)?.[1]!.toLowerCase();
  return word === undefined ? undefined : word === 'file' ? 'file' : 'directory';
}

function pathScoreOf(value: string, before: string, after: string): number {
  if (/\b(?:file|directory|folder|dir|link|symlink)s?(?: named| called| at)? $/i.test(before)) return 1;
  if (/^ (?:file|directory|folder)\b/.test(after)) return 1;
  const place = /\b(?:contain\w*|contents?|text|with|include\w*) $/.test(before)
    ? -0.5
    : /\b(?:to|in|into|of) $|^$/.test(before)
      ? 0.3
      : 0;
  return place + (looksLikePath(value) ? 0.6 : /\s/.test(value) ? -0.4 : 0);
}

const vocabulary = lazy(
  () => new Set([...dictionary().keys(), ...allForms().flatMap(({ concepts }) => [...concepts])]),
);
const lettersOf = (word: string): string => [...word].sort().join('');

function fixTypo(word: string): string {
  if (word.length < 5 || vocabulary().has(word)) return word;
  const isTypoFor = (known: string): boolean =>
    known.length >= 5 &&
    known[0] === word[0] &&
    levenshtein().distance(word, known) <=
      (lettersOf(word) === lettersOf(known) ? 2 : Math.max(word.length, known.length) > 5 ? 1 : 0);
  return [...vocabulary()].find(isTypoFor) ?? word;
}

export function parseQuery(asTyped: string): Query {
  const text = REORDERINGS.reduce((sofar, [order, usual]) => sofar.replace(order, usual), asTyped);
  const args: Argument[] = [];
  let words = '';
  let end = 0;
  for (const { 0: whole, index, groups } of text.matchAll(ARGUMENT)) {
    const [name, typed] = Object.entries(groups!).find(([, value]) => value !== undefined)!;
    words += text.slice(end, index);
    end = index + whole.length;
    if (name === 'fs' && args.length > 0) {
      args.at(-1)!.fs = typed;
      continue;
    }
    const kind = ['single', 'bare', 'fs'].includes(name) ? 'text' : (name as Argument['kind']);
    const value = name === 'single' ? typed.replaceAll('"', '\\"') : whole === 'zero' ? '0' : typed;
    const before = text.slice(0, index);
    args.push({ kind, value, pathScore: pathScoreOf(value, before, text.slice(end)), entry: entryNamedBy(before) });
    words += '§';
  }
  words += text.slice(end);
  // In `the config file "a"`, the name says which file it is.
  const plain = words.replace(
    /(?<=\b(?:a|an|the) )(\w+) (?=(?:file|directory|folder) (?:named |called )?§)/g,
    (whole, word: string) => (vocabulary().has(fixTypo(stem(word.toLowerCase()))) ? whole : ''),
  );
  const { concepts, isNegative } = meaningOf(plain, fixTypo);
  if (concepts.size === 0 && args[0]?.kind === 'command') concepts.add('run');
  // A file is matched by containing a placeholder.
  if (args[0]?.kind === 'text' && args[1]?.kind === 'regexp' && concepts.delete('match')) concepts.add('content');
  return { words, args, concepts, isNegative };
}
