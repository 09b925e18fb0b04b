// Sends requests with a concurrency limit and a deadline, and turns their failures into errors like those of node:fs.
import type { Readable } from 'node:stream';
import type * as Sdk from '@aws-sdk/client-s3';
import { messageOf } from '../../../core/util/errors';
import { lazy } from '../../../core/util/lazy';
import { withDeadline } from '../../../core/util/pacing';
import { fsError } from '../../../core/filesystem/refusals/errors';
import type { Chunks } from '../../../core/filesystem/traversal/chunks';
import { requirePeer, timedOut, concurrencyLimiter } from '../requests';

export const sdk = lazy(() => requirePeer<typeof Sdk>('@aws-sdk/client-s3'));

interface Client {
  send(command: never, options: never): Promise<unknown>;
}

export interface Requests {
  readonly Bucket: string;
  urlOf(key: string): string;
  send<T>(action: string, key: string, command: object): Promise<T>;
  bodyOf(key: string, object: Sdk.GetObjectOutput): Chunks;
}

/** The server's answer behind an error that `send` threw. */
export function answerOf(error: unknown): { status: number; name?: string } {
  const cause = (error as Error).cause as Partial<Sdk.S3ServiceException> | undefined;
  return { status: cause?.$metadata?.httpStatusCode ?? 0, name: cause?.name };
}

function reasonOf(error: unknown, action: string, code: string): string {
  const { status, name } = answerOf({ cause: error });
  if (!status) return `S3 did not answer (${messageOf(error) || code})`;
  // An answer to HEAD has no body to say why.
  const hint = status === 400 && action === 'head' ? ", as it does for an object under a customer's key (SSE-C)" : '';
  return `S3 answered ${status} (${name})${hint}`;
}

export function requestsTo(client: Client, Bucket: string, concurrency: number, timeout: number): Requests {
  const limited = concurrencyLimiter(concurrency);
  const urlOf = (key: string): string => `s3://${Bucket}/${key}`;

  function translate(error: unknown, action: string, key: string): Error {
    const { status } = answerOf({ cause: error });
    const code = status === 401 || status === 403 ? 'EACCES' : ((error as NodeJS.ErrnoException).code ?? 'EIO');
    return Object.assign(fsError(code, action, urlOf(key), reasonOf(error, action, code)), { cause: error });
  }

  return {
    Bucket,
    urlOf,
    send<T>(action: string, key: string, command: object): Promise<T> {
      return limited(() => {
        const abort = new AbortController();
        const answer = client.send(command as never, { abortSignal: abort.signal } as never).catch((error: unknown) => {
          throw translate(error, action, key);
        });
        return withDeadline(answer as Promise<T>, timeout, () => {
          abort.abort();
          return timedOut(action, urlOf(key), timeout);
        });
      });
    },
    async *bodyOf(key, object) {
      const body = object.Body as Readable;
      const chunks = body[Symbol.asyncIterator]() as AsyncIterator<Uint8Array>;
      try {
        for (;;) {
          const more = chunks.next().catch((error: unknown) => Promise.reject(translate(error, 'get', key)));
          const next = await withDeadline(more, timeout, () => timedOut('get', urlOf(key), timeout));
          if (next.done) return;
          yield next.value;
        }
      } finally {
        body.destroy();
      }
    },
  };
}
