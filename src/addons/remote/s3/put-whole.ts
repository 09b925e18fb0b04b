// Makes an object with the given details, and none that the SDK would add.
import type { S3Details } from './details';
import { sdk, type Requests } from './requests';

function correct(headers: Record<string, string>, { ContentType, Expires, ChecksumAlgorithm }: S3Details): void {
  for (const name of Object.keys(headers)) {
    const isAddedType = ContentType === undefined && /^content-type$/i.test(name);
    const isAddedChecksum = ChecksumAlgorithm === undefined && /^x-amz-(sdk-)?checksum-/i.test(name);
    if (isAddedType || isAddedChecksum) delete headers[name];
  }
  // The SDK takes only a date for it.
  if (Expires !== undefined) headers.expires = Expires;
}

/** The body is bytes, since the SDK would send a stream as `Content-Encoding: aws-chunked`. */
export async function putWhole(
  { Bucket, send }: Requests,
  Key: string,
  Body: Uint8Array,
  details: S3Details,
): Promise<void> {
  const { Checksum, AccessControlPolicy, ...fields } = details;
  const checksum = Checksum && { [`Checksum${details.ChecksumAlgorithm}`]: Checksum };
  const command = new (sdk().PutObjectCommand)({ ...fields, ...checksum, Expires: undefined, Bucket, Key, Body });
  command.middlewareStack.add(
    (next) => (call) => {
      correct((call.request as { headers: Record<string, string> }).headers, details);
      return next(call);
    },
    // After the SDK's own additions, and before it signs.
    { step: 'build', priority: 'low' },
  );
  await send('put', Key, command);
  if (AccessControlPolicy)
    await send('put', Key, new (sdk().PutObjectAclCommand)({ Bucket, Key, AccessControlPolicy }));
}
