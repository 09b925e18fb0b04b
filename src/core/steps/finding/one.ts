import { count, visible } from '../../util/words';
import { listBelow } from '../../filesystem/traversal/walk';
import type { PatternedPath } from '../../match/glob/patterned-path';
import { failure } from '../../match/report/failure';
import { listNames } from '../../match/report/missing';
import { below, hasClosingSlash, label, type Location } from '../../workspace/location';
import { existingDirectory } from './inspect';
import { leadsToDirectory } from './finder';
import { capture } from '../capturing';
import { nameOf } from '../../filesystem/paths';

/** For a path that must exist: the one entry that it stands for. A plain path is itself, and costs no promise. */
export function resolveOne(at: Location): Location | Promise<Location> {
  return at.patterned ? follow(at, at.patterned) : at;
}

/** For a directory that must exist. */
export async function resolveDirectory(given: Location): Promise<Location> {
  const at = await resolveOne(given);
  await existingDirectory(at);
  return at;
}

async function follow(at: Location, { base, names }: PatternedPath): Promise<Location> {
  let current = at.workspace.locateLiterally(base, at.fsName);
  for (const [i, name] of names.entries()) {
    if (name.literal !== undefined) {
      current = below(current, name.literal);
      continue;
    }
    await existingDirectory(current);
    const entries = await listBelow(current, '');
    const fitting: Location[] = [];
    for (const position of name.indexesMatching(entries.map((entry) => entry.name))) {
      const candidate = below(current, entries[position]!.name);
      if (i === names.length - 1 || (await leadsToDirectory(candidate))) fitting.push(candidate);
    }
    if (fitting.length > 1) {
      throw failure(
        `${label(at)} must stand for exactly one entry, and ${count(fitting.length, 'entry', 'entries')} fit`,
        fitting.map(({ typed }) => `  ${visible(typed)}`),
      );
    }
    if (!fitting[0]) {
      const held = entries.map((entry) => entry.name + (entry.kind === 'directory' ? '/' : ''));
      throw failure(
        `${label(at)} does not exist: no ${i === names.length - 1 ? 'entry' : 'directory'} fits ${visible(name.source)}`,
        [held.length === 0 ? `${label(current)} is empty.` : `${label(current)} holds: ${listNames(held)}`],
      );
    }
    current = fitting[0];
    if (name.hasCaptures)
      capture(at.workspace, { pattern: name, text: nameOf(current.path), where: `the name of ${label(current)}` });
  }
  return hasClosingSlash(at) ? { ...current, typed: `${current.typed}/` } : current;
}
