// Servers disagree on the order of SYMLINK's two paths, and their greeting does not tell which they take.
import { fsError } from '../../../core/filesystem/refusals/errors';
import { refusalOf } from './errors';
import type { Requests } from './requests';
import { discard, scratchBeside } from './scratch';

type Order = 'target first' | 'link first';

function noLinkError(path: string, refusal: NodeJS.ErrnoException | undefined): Error {
  const why = refusal ? 'refuses to make' : 'answers OK, but does not make';
  return fsError(refusal?.code ?? 'ENOTSUP', 'symlink', path, `the SFTP server ${why} a symbolic link here`);
}

/** Links one unused name to another: whichever way the server reads it, the link lies beside `path`. */
async function findOrder(requests: Requests, path: string): Promise<Order> {
  const names = [scratchBeside(path), scratchBeside(path)] as const;
  const isLink = async (name: string): Promise<boolean> => (await requests.lstat(name))?.kind === 'symlink';
  try {
    const refusal = await refusalOf(requests.symlink(path, ...names));
    if (await isLink(names[1])) return 'target first';
    if (await isLink(names[0])) return 'link first';
    throw noLinkError(path, refusal);
  } finally {
    for (const name of names)
      await discard(name, async () => (await requests.lstat(name)) && requests.remove('unlink', name));
  }
}

export function linkMaker(requests: Requests): (path: string, target: string) => Promise<void> {
  let order: Order | undefined;
  return async (path, target) => {
    order ??= await findOrder(requests, path);
    await (order === 'target first' ? requests.symlink(path, target, path) : requests.symlink(path, path, target));
  };
}
