// A URL where a path is expected names nothing on a filesystem.
import { FsUsageError } from '../../util/errors';
import type { Unexpanded } from '../../util/variables';
import { quote } from '../../util/words';
import { below, label, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { leadsToDirectory } from './finder';

/** A scheme has at least two letters, since one would be a Windows drive. */
const URL_PARTS = /^(([a-z][a-z\d+.-]+:)\/\/[^/]*)\/*(.*)/is;

export class ServedDirectories {
  readonly byUrl = new Map<string, Location>();
}

export async function refuseUrl(
  workspace: Workspace,
  { typed, variables }: Unexpanded,
  fsName?: string,
): Promise<void> {
  const [, origin, scheme, rest] = URL_PARTS.exec(variables.expand(typed)) ?? [];
  // Some stores refuse to be asked about a name with a colon.
  if (!scheme || (await leadsToDirectory(workspace.locateLiterally(scheme, fsName)).catch(() => false))) return;
  const served = workspace.state(ServedDirectories).byUrl.get(origin!);
  throw new FsUsageError(
    `${quote(typed)} is a URL, not a path, so this would check nothing. ` +
      (served
        ? `For what is served there, write ${label(rest ? below(served, rest) : served)}.`
        : `Write the file's path. For a directory named ${quote(scheme)}, write ${quote(`./${typed}`)}.`),
  );
}
