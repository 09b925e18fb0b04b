// Keeps git in a temporary directory from finding a repository above it.
import { delimiter } from 'node:path';
import { FsUsageError, messageOf } from '../../core/util/errors';
import { remembered } from '../../core/util/lazy';
import { crypto } from '../../core/util/libraries';
import { quote } from '../../core/util/words';
import * as calls from '../../core/filesystem/machine/calls';
import { isWindows, isWithin, join, lineage, parentOf, toNative } from '../../core/filesystem/paths';
import type { Workspace } from '../../core/workspace/workspace';
import { Session } from './session';

function isRepository(directory: string): boolean {
  const has = (name: string): boolean => calls.stat(join(directory, name)) !== undefined;
  return has('.git') || (has('HEAD') && has('objects'));
}

const repositoryOf = (directory: string): string | undefined => lineage(directory).find(isRepository);

/** Git's list has no escape for its separator, but git resolves links, so a link can stand for such a path. */
class CeilingLinks {
  private readonly links = new Map<string, string>();

  constructor(private readonly workspace: Workspace) {}

  linkTo(directory: string): string {
    return remembered(this.links, directory, () => this.make(directory));
  }

  private make(directory: string): string {
    const link = `/tmp/cucumber-fs-${crypto().randomBytes(8).toString('hex')}`;
    this.workspace.writer.checkOpen();
    try {
      if (isWindows) throw new Error('Windows has no other place for a link to it');
      calls.makeLink(link, directory);
    } catch (cause) {
      throw new FsUsageError(
        `Git would find the repository above ${quote(toNative(directory))}, and cannot be told to stop at a path with ` +
          `"${delimiter}" in it (${messageOf(cause)}). Set ${isWindows ? 'TEMP' : 'TMPDIR'} to another directory.`,
        { cause },
      );
    }
    const remove = (): void => void (calls.stat(link) && calls.removeFile(link));
    const stop = async (): Promise<void> => {
      // A command may still run git while it ends.
      for (const command of this.workspace.state(Session).commands) await command.stop();
      remove();
    };
    this.workspace.cleanUp.add({ stop, kill: remove });
    return link;
  }
}

/** For git that starts in the directory: where its search for a repository must stop. */
export function gitCeilings(workspace: Workspace, directory: string): string[] {
  const temporary = workspace.temporary.onDisk();
  if (temporary.length === 0) return [];
  const start = calls.realPath(directory);
  const hidesOwnRepository = (ceiling: string): boolean => {
    if (start === ceiling || !isWithin(ceiling, start) || temporary.some((path) => isWithin(path, start))) return false;
    const repository = repositoryOf(start);
    return repository !== undefined && isWithin(repository, ceiling);
  };
  // Git ignores a ceiling that it starts in, so each is a temporary directory's parent.
  return [...new Set(temporary.map(parentOf))]
    .filter((ceiling) => !hidesOwnRepository(ceiling))
    .flatMap((ceiling) => {
      if (!ceiling.includes(delimiter)) return [toNative(ceiling)];
      return repositoryOf(ceiling) === undefined ? [] : [workspace.state(CeilingLinks).linkTo(ceiling)];
    });
}
