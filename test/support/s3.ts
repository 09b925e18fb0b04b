import { once } from 'node:events';
import path from 'node:path';
import { S3Client } from '@aws-sdk/client-s3';
import { start } from './process';
import { sandbox } from './sandbox';

/** Everything is spelled out, so that the SDK looks nowhere else. */
export const clientOptions = (port, accessKeyId = 'S3RVER') => ({
  endpoint: `http://127.0.0.1:${port}`,
  region: 'us-east-1',
  forcePathStyle: true,
  defaultsMode: 'standard',
  maxAttempts: 1,
  credentials: { accessKeyId, secretAccessKey: 'S3RVER' },
});

export const clientFor = (port, accessKeyId) => new S3Client(clientOptions(port, accessKeyId));

export async function startS3(directory = path.join(sandbox.root, 's3')) {
  // s3rver makes its continuation tokens with DES.
  const { child, ended } = start(['--openssl-legacy-provider', path.join(__dirname, 's3-server.mjs'), directory], {
    cwd: __dirname,
  });
  const [line] = await Promise.race([
    once(child.stdout, 'data'),
    ended.then(({ output }) => Promise.reject(new Error(output))),
  ]);
  return { port: Number(line), child, stop: () => child.kill('SIGKILL') && ended };
}
