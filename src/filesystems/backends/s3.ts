import type * as Sdk from '@aws-sdk/client-s3';
import { FsUsageError, messageOf } from '../../base/errors';
import { lazy } from '../../base/lazy';
import { withDeadline } from '../../base/pacing';
import { fsError } from '../errors';
import type { Filesystem } from '../filesystem';
import { objectStoreFs, type ObjectStore } from './object-store';
import { DEFAULT_TIMEOUT_MS, requirePeer, timedOut, turnstile } from './remote';

const sdk = lazy(() => requirePeer<typeof Sdk>('@aws-sdk/client-s3'));

export interface S3Options {
  /** Your own `S3Client`. It is never closed. */
  client: { send(command: never, options: never): Promise<unknown> };
  bucket: string;
  /** The keys below it are the filesystem. Default: the whole bucket. */
  prefix?: string;
  /** Requests under way at once. Default: 16. */
  concurrency?: number;
  /** Milliseconds to wait for an answer, or for more of one. Default: 30,000. */
  timeout?: number;
}

type Headers = Pick<Sdk.PutObjectCommandInput, (typeof KEPT_HEADERS)[number]>;
const KEPT_HEADERS = [
  'ContentType',
  'ContentEncoding',
  'ContentDisposition',
  'ContentLanguage',
  'CacheControl',
  'Metadata',
] as const;

function statusOf(error: unknown): number | undefined {
  return (error as Sdk.S3ServiceException).$metadata?.httpStatusCode;
}

function s3Store({ client, bucket: Bucket, concurrency = 16, timeout = DEFAULT_TIMEOUT_MS }: S3Options): ObjectStore {
  const inTurn = turnstile(concurrency);
  // Those of each object that was read, so that one put back from a backup is served as before.
  const headers = new Map<string, Headers>();
  const urlOf = (key: string): string => `s3://${Bucket}/${key}`;

  function translate(error: unknown, action: string, key: string): Error {
    const status = statusOf(error);
    const code = status === 401 || status === 403 ? 'EACCES' : ((error as NodeJS.ErrnoException).code ?? 'EIO');
    const reason = status
      ? `S3 answered ${status} (${(error as Error).name})`
      : `S3 did not answer (${messageOf(error) || code})`;
    return Object.assign(fsError(code, action, urlOf(key), reason), { cause: error });
  }

  function send<T>(action: string, key: string, command: object): Promise<T> {
    return inTurn(() => {
      const abort = new AbortController();
      const answer = client.send(command as never, { abortSignal: abort.signal } as never).catch((error: unknown) => {
        throw translate(error, action, key);
      });
      return withDeadline(answer as Promise<T>, timeout, () => {
        abort.abort();
        return timedOut(action, urlOf(key), timeout);
      });
    });
  }

  return {
    name: 'S3',
    address: `s3://${Bucket}`,
    concurrency,
    async head(Key) {
      try {
        const object = await send<Sdk.HeadObjectOutput>('head', Key, new (sdk().HeadObjectCommand)({ Bucket, Key }));
        return { size: object.ContentLength ?? 0, modified: object.LastModified?.getTime() };
      } catch (error) {
        if (statusOf((error as Error).cause ?? {}) === 404) return undefined;
        throw error;
      }
    },
    async list(Prefix, most) {
      const keys = new Set<string>();
      const addPage = async (more: Partial<Sdk.ListObjectsV2Request>): Promise<Sdk.ListObjectsV2Output> => {
        const page = await send<Sdk.ListObjectsV2Output>(
          'list',
          Prefix,
          new (sdk().ListObjectsV2Command)({ Bucket, Prefix, ...more }),
        );
        for (const key of [
          ...(page.Contents ?? []).map(({ Key }) => Key!),
          ...(page.CommonPrefixes ?? []).map((common) => common.Prefix!),
        ]) {
          keys.add(key.slice(0, key.indexOf('/', Prefix.length) + 1 || undefined));
        }
        return page;
      };
      // First without a delimiter, with which some servers leave out a prefix that has only deeper keys.
      let page = await addPage({ MaxKeys: most });
      for (let ContinuationToken: string | undefined; page.IsTruncated && keys.size < (most ?? Infinity);) {
        page = await addPage({ Delimiter: '/', ContinuationToken });
        ContinuationToken = page.NextContinuationToken;
        if (page.IsTruncated && !ContinuationToken)
          throw fsError('EIO', 'list', urlOf(Prefix), 'the listing is cut short');
      }
      return [...keys];
    },
    async *get(Key) {
      const object = await send<Sdk.GetObjectOutput>('get', Key, new (sdk().GetObjectCommand)({ Bucket, Key }));
      headers.set(Key, Object.fromEntries(KEPT_HEADERS.map((name) => [name, object[name]])));
      const body = object.Body as import('node:stream').Readable;
      const chunks = body[Symbol.asyncIterator]() as AsyncIterator<Uint8Array>;
      try {
        for (;;) {
          const more = chunks.next().catch((error: unknown) => Promise.reject(translate(error, 'get', Key)));
          const next = await withDeadline(more, timeout, () => timedOut('get', urlOf(Key), timeout));
          if (next.done) return;
          yield next.value;
        }
      } finally {
        body.destroy();
      }
    },
    put: (Key, Body) => send('put', Key, new (sdk().PutObjectCommand)({ Bucket, Key, Body, ...headers.get(Key) })),
    delete: (Key) => send('delete', Key, new (sdk().DeleteObjectCommand)({ Bucket, Key })),
  };
}

/** A bucket of S3 or a compatible store. It has no permissions or links. */
export function s3Fs(options: S3Options): Filesystem {
  if (typeof options?.client?.send !== 'function' || !options.bucket) {
    throw new FsUsageError('s3Fs needs { client, bucket }, where client is an S3Client.');
  }
  return objectStoreFs(s3Store(options), options.prefix ?? '');
}
