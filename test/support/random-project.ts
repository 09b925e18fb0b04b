// A random project on the disk, and a program that writes where the steps promise to clean up.
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { decodeRaw, encodeRaw } from '../../src/core/util/raw-text';
import { removeTreeSync } from '../../src/core/filesystem/machine/trees';
import { has } from './capabilities';

export const randomEntries = (anyPath) =>
  fc.array(
    fc.record({
      at: anyPath,
      other: anyPath,
      kind: fc.constantFrom('file', 'file', 'directory', ...(has('links') ? ['link'] : []), 'hard link'),
      mode: fc.constantFrom(0o755, 0o700, 0o555, 0o1777, 0o4750),
    }),
    { maxLength: 12, size: 'max' },
  );

export function empty(directory) {
  for (const name of fs.readdirSync(directory, 'buffer')) removeTreeSync(`${directory}/${decodeRaw(name)}`);
}

/** In the process's working directory. */
export function plant(entries) {
  const modes = [];
  for (const { at, other, kind, mode } of entries) {
    const [here, there] = [encodeRaw(at), encodeRaw(other)];
    try {
      fs.mkdirSync(encodeRaw(kind === 'directory' ? at : path.dirname(at)), { recursive: true });
      if (kind === 'file') fs.writeFileSync(here, here, { flag: 'wx' });
      if (kind === 'link') fs.symlinkSync(there, here);
      else if (kind === 'hard link') fs.linkSync(there, here);
      else modes.push([here, mode]);
    } catch {
      // Something else has the place.
    }
  }
  for (const [here, mode] of modes) fs.chmodSync(here, mode);
}

/** What is at each step of the way: undefined, 'directory' or 'other'. */
function way(at) {
  return at.split('/').map((_, i, names) => {
    try {
      return fs.lstatSync(encodeRaw(names.slice(0, i + 1).join('/'))).isDirectory() ? 'directory' : 'other';
    } catch {
      return undefined;
    }
  });
}

/**
 * The directory that a step makes or removes, judged by the project as it is before any scenario,
 * and so by what the writer of the scenario knows.
 */
export function directoryMadeOrRemoved([text]) {
  const [, article, at] = /^there is (a directory|no file) "([^"]*)"$/.exec(text) ?? [];
  if (at === undefined || way(at).includes('other')) return undefined;
  return (article === 'no file') === (way(at).at(-1) === 'directory') ? at : undefined;
}

export function build(directory) {
  if (directory === undefined || way(directory).includes('other')) return;
  try {
    fs.mkdirSync(encodeRaw(directory), { recursive: true });
    for (const name of ['a', 'built'])
      if (!way(`${directory}/${name}`).at(-1)) fs.writeFileSync(encodeRaw(`${directory}/${name}`), 'built');
  } catch {
    // A step has made it read-only.
  }
}

/** Writes as an editor would, but never through a link. Says whether it could. */
export function saveAsUser(at, how, content) {
  const [draft, kinds] = [`${at}.draft`, way(at)];
  if (kinds.slice(0, -1).some((kind) => kind !== 'directory')) return false;
  try {
    if (kinds.at(-1) && !fs.lstatSync(at).isFile()) return false;
    fs.writeFileSync(how === 'rename' ? draft : at, content, { flag: how === 'append' ? 'a' : 'w' });
  } catch {
    // A step has made it read-only.
    return false;
  }
  if (how === 'rename') fs.renameSync(draft, at);
  return true;
}
