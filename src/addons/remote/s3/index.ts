import type * as Sdk from '@aws-sdk/client-s3';
import { FsUsageError } from '../../../core/util/errors';
import type { Filesystem } from '../../../core/filesystem/filesystem';
import { objectStoreFs } from '../object-store';
import type { ObjectStore } from '../object-store/store';
import { DEFAULT_TIMEOUT_MS } from '../requests';
import { forNewBody, type S3Metadata } from './metadata';
import { getWithMetadata } from './get-with-metadata';
import { listAll, listLevel, versionsOf } from './listing';
import { answerOf, requestsTo, sdk, type Requests } from './requests';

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

/** The metadata of our directory markers. */
const MARKER = { name: 'cucumber-fs', value: 'directory' };

/** The SDK adds headers that the original object may not have had. */
function correctHeaders(
  headers: Record<string, string>,
  { ContentType, Expires, ChecksumAlgorithm }: S3Metadata,
): void {
  for (const name of Object.keys(headers)) {
    const isAddedType = ContentType === undefined && /^content-type$/i.test(name);
    const isAddedChecksum = ChecksumAlgorithm === undefined && /^x-amz-(sdk-)?checksum-/i.test(name);
    if (isAddedType || isAddedChecksum) delete headers[name];
  }
  // The SDK takes only a date for it.
  if (Expires !== undefined) headers.expires = Expires;
}

/** The body is bytes, since the SDK would send a stream as `Content-Encoding: aws-chunked`. */
async function putWithMetadata(
  { Bucket, send }: Requests,
  Key: string,
  Body: Uint8Array,
  details: S3Metadata,
): Promise<void> {
  const { Checksum, AccessControlPolicy, ...fields } = details;
  const checksum = Checksum && { [`Checksum${details.ChecksumAlgorithm}`]: Checksum };
  const command = new (sdk().PutObjectCommand)({ ...fields, ...checksum, Expires: undefined, Bucket, Key, Body });
  command.middlewareStack.add(
    (next) => (call) => {
      correctHeaders((call.request as { headers: Record<string, string> }).headers, details);
      return next(call);
    },
    // After the SDK's own additions, and before it signs.
    { step: 'build', priority: 'low' },
  );
  await send('put', Key, command);
  if (AccessControlPolicy)
    await send('put', Key, new (sdk().PutObjectAclCommand)({ Bucket, Key, AccessControlPolicy }));
}

function s3Store({ client, bucket: Bucket, concurrency = 16, timeout = DEFAULT_TIMEOUT_MS }: S3Options): ObjectStore {
  const requests = requestsTo(client, Bucket, concurrency, timeout);
  const { send } = requests;
  const put = (Key: string, Body: Uint8Array, Metadata?: Record<string, string>): Promise<void> =>
    send('put', Key, new (sdk().PutObjectCommand)({ Bucket, Key, Body, Metadata }));

  return {
    name: 'S3',
    address: `s3://${Bucket}`,
    concurrency,
    async head(Key) {
      try {
        const object = await send<Sdk.HeadObjectOutput>('head', Key, new (sdk().HeadObjectCommand)({ Bucket, Key }));
        const size = object.ContentLength ?? 0;
        const isOwnMarker = size === 0 && object.Metadata?.[MARKER.name] === MARKER.value;
        return { size, modified: object.LastModified?.getTime(), isOwnMarker };
      } catch (error) {
        if (answerOf(error).status === 404) return undefined;
        throw error;
      }
    },
    list: (prefix, most) => listLevel(requests, prefix, most),
    listAll: (prefix) => listAll(requests, prefix),
    async *get(Key) {
      yield* requests.bodyOf(Key, await send('get', Key, new (sdk().GetObjectCommand)({ Bucket, Key })));
    },
    getWithMetadata: (key, receive) => getWithMetadata(requests, key, receive),
    forNewBody,
    put: (key, bytes, details) => (details ? putWithMetadata(requests, key, bytes, details) : put(key, bytes)),
    putOwnMarker: (key) => put(key, new Uint8Array(), { [MARKER.name]: MARKER.value }),
    delete: (Key, VersionId) => send('delete', Key, new (sdk().DeleteObjectCommand)({ Bucket, Key, VersionId })),
    versionsOf: (key) => versionsOf(requests, key),
  };
}

/**
 * A bucket of S3 or a compatible store. It has no permissions or links.
 *
 * @example
 * const bucket = s3Fs({ client: new S3Client({ region: 'eu-west-1' }), bucket: 'site', prefix: 'preview' });
 */
export function s3Fs(options: S3Options): Filesystem {
  if (typeof options?.client?.send !== 'function' || !options.bucket) {
    throw new FsUsageError('s3Fs needs { client, bucket }, where client is an S3Client.');
  }
  return objectStoreFs(s3Store(options), options.prefix ?? '');
}
