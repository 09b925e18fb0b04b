// The actions whose meaning in Aruba differs from that of the core's steps.
import { FsUsageError } from '../../core/util/errors';
import { quote } from '../../core/util/words';
import { nameOf } from '../../core/filesystem/paths';
import { statFollowing } from '../../core/filesystem/paths/links';
import { projectPlace } from '../../core/filesystem/paths/this-disk';
import type { Chunks } from '../../core/filesystem/traversal/chunks';
import type { Target } from '../../core/undo/targets';
import { FIXTURE_FOLDERS, isFixturePath, listFixtureFolders } from './fixtures';
import { below, type Location } from '../../core/workspace/location';
import { copy, isRespelling, move } from '../../core/steps/creating/copy';
import { appendToFile, createFile, remove } from '../../core/steps/creating/create';
import { changeDirectory } from '../../core/steps/working-directory/directories';
import { resolveOne } from '../../core/steps/finding/one';
import { contentOf, missingError } from '../../core/steps/finding/inspect';

export async function createSizedFile(at: Location, size: number): Promise<void> {
  const zeros = Buffer.alloc(Math.min(size, 1 << 20));
  async function* content(): Chunks {
    for (let left = size; left > 0; left -= zeros.length) yield zeros.subarray(0, left);
  }
  await at.workspace.writer.writeFile(at, content());
}

export async function overwriteFile(given: Location, content: string): Promise<void> {
  const at = await resolveOne(given);
  return at.workspace.writer.withLock(at, 'content', async () => {
    await contentOf(at);
    await createFile(at, content);
  });
}

export async function appendLines(given: Location, lines: string): Promise<void> {
  const at = await resolveOne(given);
  return at.workspace.writer.withLock(at, 'content', async () => {
    let lastByte = 10;
    for await (const chunk of (await contentOf(at)).read()) lastByte = chunk.at(-1) ?? lastByte;
    await appendToFile(at, lastByte === 10 ? lines : `\n${lines}`);
  });
}

/** Goes into `to` where that is a directory. `%/name/.` copies only the content of a fixture. */
export async function transfer(verb: 'copy' | 'move', given: Location, to: Location): Promise<void> {
  const from = verb === 'copy' ? await resolveOne(given) : given;
  const targets: Target[] = [
    { ...to, aim: 'directory' },
    ...(verb === 'move' ? [{ ...from, aim: 'entry' as const }] : []),
  ];
  return to.workspace.writer.withLocks(targets, async () => {
    if (verb === 'move' && (await isRespelling(from, to))) return move(from, to);
    const intoDirectory = (await statFollowing(to.fs, to.path))?.kind === 'directory';
    const onlyContent = verb === 'copy' && isFixturePath(from.typed) && from.typed.endsWith('/.');
    await { copy, move }[verb](from, intoDirectory && !onlyContent ? below(to, nameOf(from.path)) : to);
  });
}

export function removeExisting(at: Location): Promise<void> {
  return at.workspace.writer.withLock(at, 'entry', async () => {
    if (!(await at.fs.stat(at.path))) throw await missingError(at);
    await remove(at);
  });
}

export async function enterDirectory(at: Location): Promise<void> {
  if (isFixturePath(at.typed)) {
    throw new FsUsageError(
      `${quote(at.typed)} is the fixture itself, and what a command changed there would stay. To enter a copy, write:\n` +
        `  Given I use a fixture named ${quote(at.typed.slice(2))}`,
    );
  }
  await changeDirectory(at);
}

export async function useFixture(target: Location): Promise<void> {
  for (const folder of FIXTURE_FOLDERS) {
    const typed = `${folder}/${target.typed}`;
    const fixture = { ...target, ...projectPlace(typed), typed };
    if (!(await fixture.fs.stat(fixture.path))) continue;
    await copy(fixture, target);
    return changeDirectory(target);
  }
  throw new FsUsageError(`There is no fixture ${quote(target.typed)} in ${listFixtureFolders()}.`);
}
