import { hasCode } from '../../../core/util/errors';
import { fsError } from '../../../core/filesystem/refusals/errors';

export function notConnected(address: string, why: string): Error {
  return fsError('ENOTCONN', 'connect', address, `no SFTP connection: ${why}`);
}

/** The server answered no, in any of the ways that servers do. A lost connection is no answer. */
export function isRefusal(error: unknown): boolean {
  return hasCode(error, 'EACCES', 'ENOTSUP', 'EIO');
}

/** Gives the refusal, or undefined where the server agreed. */
export async function refusalOf(request: Promise<unknown>): Promise<NodeJS.ErrnoException | undefined> {
  try {
    await request;
    return undefined;
  } catch (error) {
    if (isRefusal(error)) return error as NodeJS.ErrnoException;
    throw error;
  }
}
