import { nearest, quote, visible } from '../../util/words';
import type { Place } from '../../filesystem/filesystem';
import { isWithin, lineage, nameOf, parentOf, relativeTo, toNative } from '../../filesystem/paths';
import { statFollowing } from '../../filesystem/paths/links';
import { listBelow } from '../../filesystem/traversal/walk';
import { lookAlike } from './invisible';

export const BACKSLASH_NOTE = 'a backslash is part of the name here; write / between names';
const NAMES_SHOWN = 15;

export function listNames(names: string[]): string {
  const more = names.length > NAMES_SHOWN ? `, and ${names.length - NAMES_SHOWN} more` : '';
  return names.slice(0, NAMES_SHOWN).map(visible).join(', ') + more;
}

/** Why nothing is at a path: the nearest name, or what is there instead. */
export async function describeMissing({ fs, path }: Place, cwd: string): Promise<string[]> {
  const show = (at: string): string => quote(at !== cwd && isWithin(cwd, at) ? relativeTo(cwd, at) : toNative(at));
  const notes = path.includes('\\') ? [`Note that ${BACKSLASH_NOTE}.`] : [];
  for (const absent of lineage(path)) {
    if ((await fs.stat(absent))?.kind === 'symlink' && !(await statFollowing(fs, absent))) {
      return [`${show(absent)} is a broken link to ${quote((await fs.readLink?.(absent)) ?? '')}.`];
    }
    const parent = parentOf(absent);
    const kind = (await statFollowing(fs, parent))?.kind;
    if (!kind) continue;
    if (kind !== 'directory') return [`${show(parent)} is a ${kind}, not a directory.`];
    const entries = await listBelow({ fs, path: parent }, '').catch(() => undefined);
    if (!entries) break;
    const name = nameOf(absent);
    if (entries.some((entry) => entry.name === name) && (await fs.stat(absent)))
      return [`${show(absent)} has appeared since it was looked for.`];
    const similar = nearest(
      name,
      entries.map((entry) => entry.name),
    );
    const alike = similar !== undefined && lookAlike(name, similar);
    if (absent !== path) notes.push(`There is no directory ${show(absent)}.`);
    if (similar !== undefined) notes.push(`Did you mean ${quote(similar)}?${alike ? ` It differs in ${alike}.` : ''}`);
    if (entries.some((entry) => entry.name.startsWith(`${name}\\`)))
      notes.push('A name here has a backslash in it, which is not a separator.');
    const names = entries.map((entry) => entry.name + (entry.kind === 'directory' ? '/' : ''));
    return [...notes, names.length === 0 ? `${show(parent)} is empty.` : `${show(parent)} holds: ${listNames(names)}`];
  }
  return notes;
}
