// Reads an object with all that it takes to make it again.
import type { Readable } from 'node:stream';
import type * as Sdk from '@aws-sdk/client-s3';
import { messageOf } from '../../../core/util/errors';
import { quote } from '../../../core/util/words';
import { CannotBackUp } from '../../../core/filesystem/backup/driver';
import type { Chunks } from '../../../core/filesystem/traversal/chunks';
import { headersOf, whyNotRestorable, type S3Metadata } from './metadata';
import { answerOf, sdk, type Requests } from './requests';

/** Status 200 comes from a server that ignores `?tagging` or `?acl`, and sends the object's body instead. */
const isNotOffered = (error: unknown): boolean => [200, 400, 403, 404, 405, 501].includes(answerOf(error).status);

function refusal(key: string, reason: string, cause?: unknown): CannotBackUp {
  const because = cause === undefined ? '' : `: ${messageOf(cause)}`;
  return new CannotBackUp(`the object ${quote(key)} ${reason}${because}`, { cause });
}

async function open({ Bucket, send }: Requests, Key: string): Promise<Sdk.GetObjectOutput | undefined> {
  const get = (ChecksumMode?: 'ENABLED'): Promise<Sdk.GetObjectOutput> =>
    send('get', Key, new (sdk().GetObjectCommand)({ Bucket, Key, ChecksumMode }));
  try {
    // Some servers reject a request with ChecksumMode.
    return await get('ENABLED').catch((error: unknown) =>
      [400, 501].includes(answerOf(error).status) ? get() : Promise.reject(error),
    );
  } catch (error) {
    const { status, name } = answerOf(error);
    if (status === 404) return undefined;
    if (name === 'InvalidObjectState') throw refusal(Key, 'is archived');
    if (name === 'InvalidRequest') throw refusal(Key, "cannot be read, as under a customer's key (SSE-C)", error);
    throw status === 403 ? refusal(Key, 'cannot be read', error) : error;
  }
}

/** Setting what is set already changes nothing, and shows whether it will be allowed later. */
async function requireSettable({ send }: Requests, key: string, what: string, command: object): Promise<void> {
  await send('put', key, command).catch((error: unknown) => {
    throw refusal(key, `has ${what} that cannot be set again`, error);
  });
}

/** Not every server counts the tags in its answer to GET, so they are asked for in any case. */
async function taggingOf(requests: Requests, Key: string, counted = 0): Promise<string | undefined> {
  const { Bucket, send } = requests;
  const command = new (sdk().GetObjectTaggingCommand)({ Bucket, Key });
  const { TagSet = [] } = await send<Partial<Sdk.GetObjectTaggingOutput>>('get', Key, command).catch(
    (error: unknown) => {
      if (counted > 0) throw refusal(Key, 'has tags that cannot be read', error);
      if (!isNotOffered(error)) throw error;
      return { TagSet: [] };
    },
  );
  if (TagSet.length < counted) throw refusal(Key, 'has tags that cannot be read');
  if (TagSet.length === 0) return undefined;
  await requireSettable(
    requests,
    Key,
    'tags',
    new (sdk().PutObjectTaggingCommand)({ Bucket, Key, Tagging: { TagSet } }),
  );
  return TagSet.map((tag) => `${encodeURIComponent(tag.Key!)}=${encodeURIComponent(tag.Value ?? '')}`).join('&');
}

/** Undefined for the ACL that every new object has. */
async function aclOf(requests: Requests, Key: string): Promise<Sdk.AccessControlPolicy | undefined> {
  const { Bucket, send } = requests;
  const command = new (sdk().GetObjectAclCommand)({ Bucket, Key });
  const { Owner, Grants = [] } = await send<Sdk.GetObjectAclOutput>('get', Key, command).catch(
    (error: unknown): Sdk.GetObjectAclOutput => {
      if (!isNotOffered(error)) throw error;
      return {};
    },
  );
  // Servers without ACLs make up a grant that names nobody, or no permission.
  const isDefault = ({ Grantee, Permission }: Sdk.Grant): boolean =>
    !Permission ||
    (Permission === 'FULL_CONTROL' &&
      !Grantee?.URI &&
      !Grantee?.EmailAddress &&
      (!Grantee?.ID || Grantee.ID === Owner?.ID));
  if (Grants.every(isDefault)) return undefined;
  const AccessControlPolicy = { Owner, Grants };
  await requireSettable(requests, Key, 'an ACL', new (sdk().PutObjectAclCommand)({ Bucket, Key, AccessControlPolicy }));
  return AccessControlPolicy;
}

export async function getWithMetadata(
  requests: Requests,
  key: string,
  receive: (body: Chunks) => Promise<unknown>,
): Promise<S3Metadata | undefined> {
  const object = await open(requests, key);
  if (!object) return undefined;
  try {
    const obstacle = whyNotRestorable(object);
    if (obstacle) throw refusal(key, obstacle);
    await receive(requests.bodyOf(key, object));
  } finally {
    (object.Body as Readable).destroy();
  }
  return {
    ...headersOf(object),
    Tagging: await taggingOf(requests, key, object.TagCount),
    AccessControlPolicy: await aclOf(requests, key),
  };
}
