import { FsUsageError } from '../../util/errors';
import { quote, shorten, suggest } from '../../util/words';
import type { Pattern } from '../text/pattern';
import { parseMode } from '../values';
import type { Kind } from '../../filesystem/filesystem';

/** Flags are sorted and joined by `|`, so that two sets compare as text. */
export interface Tags {
  perm?: number;
  mode?: string;
  type?: string;
  link?: Pattern;
}

const KIND_FLAGS: Record<Kind, string[]> = {
  file: [],
  directory: ['Dir'],
  symlink: ['Symlink'],
  pipe: ['NamedPipe'],
  socket: ['Socket'],
  'block device': ['Device'],
  'character device': ['Device', 'CharDevice'],
};
export const BIT_FLAGS = { Setuid: 0o4000, Setgid: 0o2000, Sticky: 0o1000 };
const TYPE_FLAGS = [
  'Dir',
  'Symlink',
  'NamedPipe',
  'Socket',
  'Device',
  'CharDevice',
  'Append',
  'Exclusive',
  'Temporary',
  'Irregular',
];
const MODE_FLAGS = [...TYPE_FLAGS, ...Object.keys(BIT_FLAGS)];
const TAG_NAMES = ['perm', 'mode', 'type', 'link'];

const joinFlags = (flags: string[]): string => MODE_FLAGS.filter((flag) => flags.includes(flag)).join('|');

/** Without a mode, the flags of the `type` tag. */
export function flagsOf(kind: Kind, mode = 0): string {
  return joinFlags([
    ...KIND_FLAGS[kind],
    ...Object.entries(BIT_FLAGS).flatMap(([flag, bit]) => (mode & bit ? [flag] : [])),
  ]);
}

export function hasFlag({ mode, type }: Tags, flag: string): boolean {
  return (mode ?? type) !== undefined && `${mode}|${type}`.split('|').includes(flag);
}

function parseFlags(value: string, known: string[], tag: string): string {
  const flags = value.trim() === '' ? [] : value.split('|').map((flag) => flag.trim());
  const unknown = flags.find((flag) => !known.includes(flag));
  if (unknown === undefined) return joinFlags(flags);
  if (MODE_FLAGS.includes(unknown)) throw new FsUsageError(`${unknown} is not a type. Put it in the "mode" tag.`);
  throw new FsUsageError(
    `${quote(shorten(unknown, 40))} is not a flag of the "${tag}" tag. ${suggest(unknown, known)}`,
  );
}

export function unescapeValue(value: string): string {
  return value.replace(
    /\\(?:u([0-9a-f]{4})|(["\\]))/gi,
    (_, code?: string, character?: string) => character ?? String.fromCharCode(parseInt(code!, 16)),
  );
}

export function escapeValue(value: string): string {
  return value.replace(/["\\]/g, '\\$&').replaceAll("'", '\\u0027');
}

/** Splits `name 'tag:"value"'` into the name and the text between the single quotes. */
export function splitTags(text: string): { name: string; tags?: string } {
  const start = text.endsWith("'") ? text.lastIndexOf(" '", text.length - 3) : -1;
  const tags = text.slice(start + 2, -1);
  if (start >= 0 && /^\s*[\w-]+\s*[:=]/.test(tags)) return { name: text.slice(0, start), tags };
  return { name: text };
}

/** Whether a name holds what was surely meant as a tag. */
export function hasStrayTag(name: string): boolean {
  return /(?:^|[\s'"`‘’])(?:perm|mode|type|link):\s?['"“”‘’]/.test(name);
}

/** For an entry with no other tag. A name that reads like a tag is told apart by a real tag after it. */
export function needsTypeTag(name: string, kind: Kind): boolean {
  return !['file', 'directory', 'symlink'].includes(kind) || splitTags(name).tags !== undefined || hasStrayTag(name);
}

export function parseTags(text: string, patternOf: (text: string) => Pattern): Tags {
  const tags: Tags = {};
  const next = /\s*([\w-]+):"((?:[^"\\]|\\.)*)"\s*/sy;
  do {
    const at = next.lastIndex;
    const [, tag, escaped] = next.exec(text) ?? [];
    if (tag === undefined) {
      const cause = /[“”‘’]/.test(text) ? ' It has typographic quotes; use straight ones.' : '';
      throw new FsUsageError(
        `${quote(shorten(text.slice(at), 60))} is not a tag.${cause} Write tags as 'perm:"0755" type:"Dir"'.`,
      );
    }
    if (!TAG_NAMES.includes(tag))
      throw new FsUsageError(`${quote(shorten(tag, 40))} is not a tag. ${suggest(tag, TAG_NAMES)}`);
    if (tag in tags) throw new FsUsageError(`The tag "${tag}" is given twice.`);
    const value = unescapeValue(escaped!);
    if (tag === 'perm') tags.perm = parseMode(value);
    else if (tag === 'mode') tags.mode = parseFlags(value, MODE_FLAGS, tag);
    else if (tag === 'type') tags.type = parseFlags(value, TYPE_FLAGS, tag);
    else if (value === '') throw new FsUsageError('The "link" tag needs a target.');
    else tags.link = patternOf(value);
  } while (next.lastIndex < text.length);
  return tags;
}
