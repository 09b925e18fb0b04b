import { createHash } from 'node:crypto';
import { expect } from 'chai';
import fc from 'fast-check';
import { basePath } from '../../../../src/index';
import { s3Fs } from '../../../../src/s3';
import { attempt, inWorkspace } from '../../../support/direct';
import { holds, randomSteps } from '../../../support/property';
import { PRIVATE, PUBLIC, startS3InMemory } from '../../../support/s3-in-memory';

const NAMES = ['a', 'b', 'A +é'];
const name = fc.oneof(
  { arbitrary: fc.constantFrom(...NAMES), weight: 6 },
  fc.constantFrom('', '', '.', '..', 'B', 'n'.repeat(260)),
  fc.string({ unit: 'binary', maxLength: 3 }),
);
const key = fc.array(name, { minLength: 1, maxLength: 3 }).map((names) => names.join('/'));
const text = fc.stringMatching(/^[!-~]([ -~]{0,6}[!-~])?$/);
const headers = fc.record(
  {
    'content-type': text,
    'content-encoding': fc.constantFrom('gzip', 'br'),
    'content-disposition': text,
    'content-language': text,
    'cache-control': text,
    expires: fc.oneof(text, fc.constant('Wed, 21 Oct 2043 07:28:00 GMT')),
    'x-amz-meta-note': text,
    'x-amz-website-redirect-location': text.map((target) => `/${target}`),
    'x-amz-storage-class': fc.constantFrom('STANDARD_IA', 'GLACIER_IR', 'ONEZONE_IA', 'INTELLIGENT_TIERING', 'GLACIER'),
    'x-amz-server-side-encryption': fc.constantFrom('AES256', 'aws:kms'),
    'x-amz-server-side-encryption-aws-kms-key-id': text,
    'x-amz-server-side-encryption-bucket-key-enabled': fc.constantFrom('true', 'false'),
  },
  { requiredKeys: [] },
);
const object = fc
  .record({
    body: fc.uint8Array({ maxLength: 4 }).map((bytes) => Buffer.from(bytes).toString('latin1')),
    headers: fc.oneof(fc.constant({}), headers),
    tags: fc.uniqueArray(fc.tuple(text, text), { maxLength: 2, selector: ([tag]) => tag }),
    acl: fc.constantFrom(PRIVATE, PRIVATE, PUBLIC),
    checksum: fc.constantFrom(undefined, 'sha1', 'sha256'),
  })
  .map(({ checksum, ...rest }) => {
    const sum = checksum && {
      [`x-amz-checksum-${checksum}`]: createHash(checksum).update(rest.body, 'latin1').digest('base64'),
    };
    return { ...rest, headers: { ...rest.headers, ...sum } };
  });

const { path, change } = randomSteps(NAMES, ['0644']);
const step = fc.oneof(
  { arbitrary: change.filter(([sentence]) => !/symlink|permission|modified|these files/.test(sentence)), weight: 6 },
  { arbitrary: path.map((at) => [`there is no file "${at.split('/')[0]}"`]), weight: 2 },
  fc.tuple(path, path).map(([at, file]) => [`there are these files in "${at}":`, `- ${file}: t\n- other: t`]),
  fc.constantFrom(['current directory is temporary'], ['I reset current directory']),
  path.map((at) => [`file "${at}" should not contain "reading"`]),
);
/** What the program does after a step: it writes an object, or deletes where there is none. */
const deed = fc.record({ root: fc.nat(), below: fc.option(key), written: fc.option(object) });
const turn = fc.tuple(step, fc.array(deed, { maxLength: 2 }));

const VIEWS = {
  prefix: (options) => s3Fs({ ...options, prefix: 'site' }),
  'base path': (options) => basePath(s3Fs(options), 'site'),
  copy: (options) => ({ ...s3Fs({ ...options, prefix: 'site' }) }),
};

describe('properties of S3', function () {
  this.timeout(process.env.PROPERTY_RUNS ? 0 : 120_000);
  let bucket;
  beforeEach(async () => (bucket = await startS3InMemory()));
  afterEach(() => bucket.stop());

  /** The keys that the filesystem shows as files or directories. */
  const entries = () =>
    new Set(bucket.keys().flatMap((at) => at.split('/').map((_, i, names) => names.slice(0, i + 1).join('/'))));
  const isPlain = (at) => /^site(\/(a|b|A \+é|other|cucumber-fs-\w+))+$/.test(at);

  it('nothing is lost', () =>
    holds(
      60,
      fc.constantFrom(...Object.keys(VIEWS)),
      fc.array(fc.tuple(key, object), { maxLength: 10, size: 'max' }),
      fc.array(turn, { minLength: 1, maxLength: 8, size: 'max' }),
      async (view, objects, turns) => {
        bucket.objects.clear();
        bucket.requests.length = 0;
        bucket.put('site-other/a');
        for (const [at, stored] of objects) bucket.put(`site/${at}`, stored);
        const before = bucket.picture();
        const defaultFilesystem = VIEWS[view]({ client: bucket.client, bucket: 'bucket' });
        const madeOrRemoved = [];
        const play = async (workspace) => {
          for (const [sentence, deeds] of turns) {
            const earlier = entries();
            await attempt(workspace, ...sentence);
            const now = entries();
            madeOrRemoved.push(...[...earlier, ...now].filter((at) => earlier.has(at) !== now.has(at) && isPlain(at)));
            for (const { root, below, written } of madeOrRemoved.length > 0 ? deeds : []) {
              const top = madeOrRemoved[root % madeOrRemoved.length];
              const at = below === null ? top : `${top}/${below}`;
              if (written) bucket.put(at, written);
              else bucket.objects.delete(at);
            }
          }
        };
        await inWorkspace(play, { defaultFilesystem });
        expect(bucket.picture()).to.deep.equal(before);
      },
    ));
});
