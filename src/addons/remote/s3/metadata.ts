// What S3 holds about an object besides its body, and what of that cannot be made again.
import type * as Sdk from '@aws-sdk/client-s3';

const HEADERS = [
  'ContentType',
  'ContentEncoding',
  'ContentDisposition',
  'ContentLanguage',
  'CacheControl',
  'Metadata',
  'WebsiteRedirectLocation',
  'StorageClass',
  'ServerSideEncryption',
  'SSEKMSKeyId',
  'BucketKeyEnabled',
] as const;

/** Named as PutObject and PutObjectAcl take them, for whoever restores by hand. */
export interface S3Metadata extends Pick<
  Sdk.PutObjectRequest,
  (typeof HEADERS)[number] | 'Tagging' | 'ChecksumAlgorithm'
> {
  /** As it is stored, which need not be a date. */
  Expires?: string;
  /** Left out where it is not of the whole body. */
  Checksum?: string;
  AccessControlPolicy?: Sdk.AccessControlPolicy;
}

/** The most that Node hashes in one call, as the SDK does to sign a body. */
const MOST_BYTES = 2 ** 31 - 1;

function checksumOf(object: Sdk.GetObjectOutput): S3Metadata {
  const [field, value] = Object.entries(object).find(([name, text]) => /^Checksum[A-Z\d]+$/.test(name) && text) ?? [];
  if (!field) return {};
  const isOfParts = object.ChecksumType === 'COMPOSITE' || /-\d+$/.test(value);
  return {
    ChecksumAlgorithm: field.slice('Checksum'.length) as Sdk.ChecksumAlgorithm,
    Checksum: isOfParts ? undefined : value,
  };
}

export function headersOf(object: Sdk.GetObjectOutput): S3Metadata {
  return {
    ...Object.fromEntries(HEADERS.map((name) => [name, object[name]])),
    Expires: object.ExpiresString ?? object.Expires?.toUTCString(),
    ...checksumOf(object),
  };
}

export function forNewBody(details: S3Metadata): S3Metadata {
  // S3 works out this one by itself where none is sent, and older SDKs cannot.
  const ChecksumAlgorithm = details.ChecksumAlgorithm === 'CRC64NVME' ? undefined : details.ChecksumAlgorithm;
  return { ...details, ChecksumAlgorithm, Checksum: undefined };
}

/** Why PutObject could not recreate this object, as the rest of a sentence about its key. */
export function whyNotRestorable(object: Sdk.GetObjectOutput): string | undefined {
  const { ObjectLockMode, StorageClass, MissingMeta, ContentLength = 0 } = object;
  if (ObjectLockMode) return `has an object lock (${ObjectLockMode})`;
  if (object.ObjectLockLegalHoldStatus === 'ON') return 'is under a legal hold';
  if (object.ObjectLockEventHold === 'ON') return 'is under an event hold';
  if (StorageClass === 'GLACIER' || StorageClass === 'DEEP_ARCHIVE') return `is archived (${StorageClass})`;
  if (object.SSECustomerAlgorithm) return "is encrypted with a customer's key (SSE-C)";
  if (MissingMeta) return 'has metadata that S3 leaves out of its answer';
  if (ContentLength > MOST_BYTES) return 'is 2 GiB or more, which is too large to put in one piece';
  // The SDK signs such a value as UTF-8, and Node sends other bytes.
  const [name] =
    Object.entries({ ...object.Metadata, ...headersOf(object) }).find(
      ([, value]) => typeof value === 'string' && /[^\t -~]/.test(value),
    ) ?? [];
  return name && `has characters other than ASCII in its header ${name}, which the SDK cannot send as they are`;
}
