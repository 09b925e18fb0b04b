// A real MinIO, whose listings leave out what lies below a key that has a version or a delete marker.
import { once } from 'node:events';
import net from 'node:net';
import * as S3 from '@aws-sdk/client-s3';
import { expect } from 'chai';
import { s3Fs } from '../../../../src/s3';
import { needs, program } from '../../../support/capabilities';
import { start, until } from '../../../support/process';
import { scenarios } from '../../../support/run';
import { clientOptions } from '../../../support/s3';
import { sandbox } from '../../../support/sandbox';

const Bucket = 'bucket';
const SECRET = 'test-secret';

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function startMinio() {
  const port = await freePort();
  const settings = { MINIO_ROOT_USER: 'test', MINIO_ROOT_PASSWORD: SECRET, MINIO_UPDATE: 'off', MINIO_BROWSER: 'off' };
  const { child, ended } = start(['server', '--address', `127.0.0.1:${port}`, `${sandbox.root}/minio`], {
    program: 'minio',
    env: { ...process.env, ...settings },
  });
  let said = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (said += text));
  await Promise.race([until(() => said.includes('API:')), ended.then(() => expect.fail(said))]);
  const client = new S3.S3Client({
    ...clientOptions(port),
    credentials: { accessKeyId: 'test', secretAccessKey: SECRET },
  });
  return { client, stop: () => child.kill('SIGKILL') && ended };
}

for (const Status of ['Enabled', 'Suspended']) {
  needs(program('minio', '--version')).describe(
    `undo in a MinIO bucket whose versioning is ${Status.toLowerCase()}`,
    () => {
      let server;
      const send = (name, input) => server.client.send(new S3[`${name}Command`]({ Bucket, ...input }));
      const keys = async () => ((await send('ListObjectsV2')).Contents ?? []).map(({ Key }) => Key);
      const bodyOf = async (Key) => (await send('GetObject', { Key })).Body.transformToString();
      const { passes, fails } = scenarios(() => ({
        options: { defaultFilesystem: s3Fs({ client: server.client, bucket: Bucket }) },
      }));

      beforeEach(async () => {
        server = await startMinio();
        await send('CreateBucket');
        await send('PutBucketVersioning', { VersioningConfiguration: { Status } });
        for (const Key of ['file', 'x/sub/z', 'x/y']) await send('PutObject', { Key, Body: `body of ${Key}` });
      });
      afterEach(() => server.stop());

      async function expectAsBefore() {
        expect(await keys()).to.deep.equal(['file', 'x/sub/z', 'x/y']);
        for (const key of await keys()) expect(await bodyOf(key)).to.equal(`body of ${key}`);
      }

      it('lists a directory again in whose place a file stood', async () => {
        for (const steps of [
          ['Given there is no directory "x"', 'And there is a file "x"'],
          ['Given there is no directory "x"', 'And there is a file "x/sub"'],
          ['Given there is no file "x/sub/z"', 'And there is no directory "x/sub"', 'And there is a file "x/sub"'],
          ['Given there is no directory "x"', 'And there is a file "x"', 'And there is no file "x"'],
          ['Given there is no directory "x"', () => send('PutObject', { Key: 'x', Body: 'by the program' })],
        ]) {
          await passes(...steps);
          await expectAsBefore();
        }
      });

      it('refuses a directory in the place of a file, and keeps the versions of that file', async () => {
        const versions = async () => (await send('ListObjectVersions', { Prefix: 'file' })).Versions;
        const [{ VersionId }] = await versions();
        await fails(['Given there is no file "file"', 'And there is a file "file/below"'], 'does not list');
        await expectAsBefore();
        expect((await versions()).map((version) => version.VersionId)).to.include(VersionId);
        const marker = await send('HeadObject', { Key: 'file/' }).catch((error) => error);
        expect(marker.name).to.equal('NotFound');
      });
    },
  );
}
