import type * as Sdk from '@aws-sdk/client-s3';
import { fsError } from '../../../core/filesystem/refusals/errors';
import { sdk, type Requests } from './requests';

interface Page {
  keys: string[];
  isTruncated: boolean;
  token?: string;
}

async function pageOf(
  { Bucket, send }: Requests,
  Prefix: string,
  more: Partial<Sdk.ListObjectsV2Request>,
): Promise<Page> {
  // XML cannot carry every character of a key. A server that does not encode them does not say that it has.
  const command = new (sdk().ListObjectsV2Command)({ Bucket, Prefix, EncodingType: 'url', ...more });
  const page = await send<Sdk.ListObjectsV2Output>('list', Prefix, command);
  const keys = [
    ...(page.Contents ?? []).map(({ Key }) => Key!),
    ...(page.CommonPrefixes ?? []).map((common) => common.Prefix!),
  ];
  return {
    keys: page.EncodingType === 'url' ? keys.map((key) => decodeURIComponent(key.replaceAll('+', ' '))) : keys,
    isTruncated: page.IsTruncated === true,
    token: page.NextContinuationToken,
  };
}

async function* pagesOf(requests: Requests, prefix: string, Delimiter?: string): AsyncIterable<string[]> {
  for (let ContinuationToken: string | undefined; ;) {
    const { keys, isTruncated, token } = await pageOf(requests, prefix, { Delimiter, ContinuationToken });
    if (isTruncated && !token) throw fsError('EIO', 'list', requests.urlOf(prefix), 'the listing is cut short');
    yield keys;
    if (!isTruncated) return;
    ContinuationToken = token;
  }
}

export async function listLevel(requests: Requests, prefix: string, most?: number): Promise<string[]> {
  const level = new Set<string>();
  const addAndSeeEnough = (keys: string[]): boolean => {
    for (const key of keys) level.add(key.slice(0, key.indexOf('/', prefix.length) + 1 || undefined));
    return level.size >= (most ?? Infinity);
  };
  // First without a delimiter, with which some servers leave out a prefix that has only deeper keys.
  const first = await pageOf(requests, prefix, { MaxKeys: most });
  if (!addAndSeeEnough(first.keys) && first.isTruncated)
    for await (const keys of pagesOf(requests, prefix, '/')) if (addAndSeeEnough(keys)) break;
  return [...level];
}

export async function listAll(requests: Requests, prefix: string): Promise<string[]> {
  const all = new Set<string>();
  for await (const keys of pagesOf(requests, prefix)) for (const key of keys) all.add(key);
  // These keys may be deleted, so they must be the ones that were asked for.
  if ([...all].some((key) => !key.startsWith(prefix)))
    throw fsError('EIO', 'list', requests.urlOf(prefix), 'the listing has keys from elsewhere');
  return [...all];
}

/** The ids of the key's versions and delete markers, as far as one page holds them. */
export async function versionsOf({ Bucket, send }: Requests, key: string): Promise<string[]> {
  const command = new (sdk().ListObjectVersionsCommand)({ Bucket, Prefix: key });
  const { Versions = [], DeleteMarkers = [] } = await send<Sdk.ListObjectVersionsOutput>('list', key, command);
  return [...Versions, ...DeleteMarkers].filter(({ Key }) => Key === key).map(({ VersionId }) => VersionId!);
}
