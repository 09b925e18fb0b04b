import { octal, quote } from '../base/words';
import { comparableMode } from '../content/values';
import { able, modeOf, modifiedOf } from '../filesystems/capabilities';
import { fromNative, resolve } from '../filesystems/paths';
import { failure } from '../report/failure';
import { BACKSLASH_NOTE } from '../report/missing';
import { label, type Location } from '../workspace/location';
import { entryAt, existing, existingDirectory, missingError } from './inspect';

/** Something other than a directory is there. */
export async function assertFile(at: Location): Promise<void> {
  if ((await existing(at)).kind === 'directory') throw failure(`${label(at)} is a directory, not a file`);
}

export function assertDirectory(at: Location): Promise<void> {
  return existingDirectory(at);
}

/** Nothing is there, not even a broken link, nor under a spelling that reads the same. */
export async function assertAbsent(at: Location): Promise<void> {
  const { fs, typed, workspace, fsName } = at;
  const found = await entryAt(at);
  if (found) throw failure(`${label(at)} should not exist, but there is a ${found.kind}`);

  const { cwd } = workspace.filesystems.get(fsName);
  const spellings = [
    { text: typed.replaceAll('\\', '/'), cause: BACKSLASH_NOTE },
    ...(['NFC', 'NFD'] as const).map((form) => ({
      text: typed.normalize(form),
      cause: `it differs only in Unicode normal form (${form})`,
    })),
  ];
  for (const { text, cause } of spellings) {
    if (text !== typed && (await fs.stat(resolve(cwd, text))))
      throw failure(`${label(at)} should not exist, and ${quote(text)} does: ${cause}`);
  }
}

export async function assertSymlink(at: Location, target: string): Promise<void> {
  const links = able(at.fs, 'readLink');
  const stat = await entryAt(at);
  if (!stat) throw await missingError(at);
  if (stat.kind !== 'symlink') throw failure(`${label(at)} is a ${stat.kind}, not a symlink`);
  const actual = await links.readLink(at.path);
  if (actual !== fromNative(target)) throw failure(`${label(at)} links to ${quote(actual)}, expected ${quote(target)}`);
}

/** Setuid, setgid and sticky are compared only where `mode` has one of them. */
export async function assertPermission(at: Location, mode: number, { not = false } = {}): Promise<void> {
  const actual = modeOf(at.fs, await existing(at));
  if ((comparableMode(actual, mode) === mode) === not) {
    throw failure(`${label(at)} permission is ${octal(actual)}, expected ${not ? 'any other' : octal(mode)}`);
  }
}

/** Strictly newer, by modification time. */
export async function assertNewer(at: Location, than: Location): Promise<void> {
  const [time, other] = [modifiedOf(at.fs, await existing(at)), modifiedOf(than.fs, await existing(than))];
  if (time > other) return;
  const line = (location: Location, milliseconds: number): string =>
    `  ${new Date(milliseconds).toISOString()}  ${label(location)}`;
  throw failure(`${label(at)} is not newer than ${label(than)}${time === other ? ': their times are equal' : ''}`, [
    line(at, time),
    line(than, other),
  ]);
}
