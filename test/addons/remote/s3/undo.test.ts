import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { S3Client } from '@aws-sdk/client-s3';
import { expect } from 'chai';
import { basePath } from '../../../../src/index';
import { s3Fs } from '../../../../src/s3';
import { readIndex } from '../../../../src/core/undo/backup-index';
import { restoreBackups } from '../../../../src/core/undo/restore';
import { attempt, inWorkspace } from '../../../support/direct';
import { scenarios, TEMPORARY } from '../../../support/run';
import { clientOptions } from '../../../support/s3';
import { failure, PRIVATE, PUBLIC, startS3InMemory } from '../../../support/s3-in-memory';
import { read, sandbox } from '../../../support/sandbox';

const sha256 = (body) => createHash('sha256').update(body).digest('base64');
const HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-encoding': 'gzip',
  'content-disposition': 'attachment; filename="a b.html"',
  'content-language': 'de',
  'cache-control': 'max-age=60',
  expires: 'Wed, 21 Oct 2043 07:28:00 GMT',
  'x-amz-meta-owner': 'Ann',
  'x-amz-meta-empty': '',
  'x-amz-website-redirect-location': '/elsewhere',
  'x-amz-storage-class': 'STANDARD_IA',
  'x-amz-server-side-encryption': 'aws:kms',
  'x-amz-server-side-encryption-aws-kms-key-id': 'arn:aws:kms:us-east-1:1:key/k',
  'x-amz-server-side-encryption-bucket-key-enabled': 'true',
};
const RICH = {
  body: 'rich',
  headers: { ...HEADERS, 'x-amz-checksum-sha256': sha256('rich') },
  tags: [
    ['a b', 'c+d=e/f'],
    ['empty', ''],
  ],
  acl: PUBLIC,
};
const REMOVE = 'Given there is no file "d/a"';
const OVERWRITE = 'Given there is a file "d/a" with content:\nnew';
const APPEND = 'When I append to "d/a":\n+';
const REMOVE_DIRECTORY = 'Given there is no directory "d"';
const DENIED = failure(403, 'AccessDenied');

describe('undoing on S3', () => {
  let bucket;
  beforeEach(async () => (bucket = await startS3InMemory()));
  afterEach(() => bucket.stop());

  const make = (options) => s3Fs({ client: bucket.client, bucket: 'bucket', ...options });
  const on = (defaultFilesystem = make) => scenarios({ options: { defaultFilesystem: () => defaultFilesystem() } });
  const has = (...keys) => keys.forEach((key) => bucket.put(key));
  const keysAre = (keys) => () => expect(bucket.keys()).to.deep.equal(keys);
  const answers = (action, reply) => (bucket.intercept = (request) => request.action === action && reply);

  async function unchangedBy(run) {
    const before = bucket.picture();
    await run();
    expect(bucket.picture()).to.deep.equal(before);
  }
  const undoes = (...steps) => unchangedBy(() => on().passes(...steps));
  async function refuses(step, ...phrases) {
    bucket.requests.length = 0;
    await unchangedBy(() => on().fails(step, ...phrases));
    expect(bucket.requests.filter((request) => /^(PUT|DELETE) d\//.test(request))).to.deep.equal([]);
  }

  describe('an object that is a prefix too', () => {
    beforeEach(() => has('docs', 'docs/x', 'docs/sub', 'docs/sub/y', 'docs-other'));

    it('is removed or overwritten without a request for its neighbours', async () => {
      await undoes('Given there is no file "docs"', keysAre(['docs-other', 'docs/sub', 'docs/sub/y', 'docs/x']));
      await undoes('Given there is a file "docs" with content:\nnew');
      await undoes('When I move "docs/sub" to "moved"');
      expect(bucket.requests.filter((request) => /docs\/(x|sub\/y)/.test(request))).to.deep.equal([]);
    });

    it('leaves its neighbours to be saved by the steps that change them', async () => {
      const remove = 'Given there is no file "docs"';
      await undoes(remove, remove, keysAre(['docs-other']));
      await undoes(remove, 'And there is a file "docs/x" with content:\nnew', 'And there is a file "docs/new"');
    });

    it('stays where it stands for the parent of a written path', async () => {
      await undoes('Given there is a file "docs/x" with content:\nnew', 'And there is no file "docs/sub/y"');
      for (const file of ['docs/new', 'docs/new/deep', 'docs-other/new'])
        await unchangedBy(() => on().fails(`Given there is a file "${file}"`, 'ENOTDIR'));
    });
  });

  describe('keys', () => {
    it('come back whatever they are', async () => {
      const names = ['', '/', '/x', 'x//y', '.', './x', '..', '../out', 'a', 'A', 'a/', 'a/b', 'é', 'e\u0301', ' '];
      const odd = ['a+b c%20', '<&>"\'', '?#', '\\', '\r\n\t\x01', '💾', 'n'.repeat(1000), '__proto__'];
      has('out', ...[...names, ...odd].map((name) => `d/${name}`));
      await undoes(REMOVE_DIRECTORY, keysAre(['out']));
    });

    it('come back past the first 1,000', async () => {
      for (let i = 0; i < 1010; i++) has(`d/${i % 3}/${i}`);
      await undoes(REMOVE_DIRECTORY, keysAre([]));
    });

    it('that a program writes or deletes in what a step made or removed are put right', async () => {
      has('d/a', 'd/b', 'file', 'gone');
      await undoes(
        REMOVE_DIRECTORY,
        'And there is a directory "made"',
        'And there is a file "file"',
        'And there is no file "gone"',
        () => {
          has('d', 'd/', 'd//x', 'd/a/b', 'made', 'made/', 'made/../y', 'file/below', 'gone/below');
          bucket.put('d/b', RICH);
          bucket.objects.delete('file');
        },
      );
    });

    it('that a program writes elsewhere stay', async () => {
      has('d/a', 'd/b');
      await on().passes(REMOVE, 'And there is a directory "made"', () => has('d/a2', 'made2'));
      expect(bucket.keys()).to.deep.equal(['d/a', 'd/a2', 'd/b', 'made2']);
    });

    it('are refused where one is listed and cannot be found', async () => {
      has('d/a', 'd/b');
      bucket.intercept = ({ action, key }) => action === 'GET' && key === 'd/b' && failure(404, 'NoSuchKey');
      await refuses(REMOVE_DIRECTORY, '"d/b" is listed, but is not found');
    });
  });

  describe('directory markers', () => {
    it("of the user's stay, with their bodies and headers", async () => {
      bucket.put('d/', RICH);
      bucket.put('d/empty/', { body: '' });
      has('d/a');
      await undoes(REMOVE_DIRECTORY, keysAre([]));
      await undoes('When I move "d" to "e"', 'Then there should be a directory "e/empty"');
      await undoes(REMOVE, 'And there is a file "d/empty/f"', 'And there is no file "d/empty/f"');
    });

    it("of the user's stay where one of ours was", async () => {
      const shared = make();
      await shared.makeDirectory('/d');
      bucket.put('d/', { body: '', headers: { 'cache-control': 'no-cache' } });
      await unchangedBy(() => on(() => shared).passes(OVERWRITE));
    });

    it('hold an emptied directory until the scenario ends', async () => {
      has('d/e/a');
      const emptied = ['Given there is no file "d/e/a"', 'Then there should be a directory "d/e"'];
      await undoes(...emptied);
      await undoes(...emptied, REMOVE_DIRECTORY, 'And there is a file "d/e/b"');
      await undoes('Given there is a file "d/e/b"', ...emptied, 'Given there is no file "d/e/b"');
    });

    it('come back for a directory that was made outside the steps', async () => {
      const shared = make();
      await shared.makeDirectory('/d');
      await unchangedBy(() => on(() => shared).passes(OVERWRITE, keysAre(['d/a'])));
    });

    it('go with two workers in one directory, whichever ends first', async () => {
      has('d/a');
      const shared = make();
      for (const defaultFilesystem of [() => make(), shared])
        for (const [outer, inner] of [
          [0, 1],
          [1, 0],
        ]) {
          const both = async (...workspaces) => {
            expect(await attempt(workspaces[outer], 'there is no file "d/a"')).to.equal(undefined);
            for (const step of ['there is a file "d/b"', 'there is a file "d/c"', 'there is no file "d/b"'])
              expect(await attempt(workspaces[inner], step)).to.equal(undefined);
          };
          await unchangedBy(() =>
            inWorkspace((first) => inWorkspace((second) => both(first, second), { defaultFilesystem }), {
              defaultFilesystem,
            }),
          );
        }
    });

    it('go after a step that failed once its marker was stored', async () => {
      has('d/a');
      bucket.intercept = ({ action, key, headers }) => {
        if (action !== 'PUT' || !key.endsWith('/')) return undefined;
        bucket.put(key, { body: '', headers });
        return failure(500, 'InternalError');
      };
      for (const step of [REMOVE, 'Given there is a file "new/deep/f"'])
        await unchangedBy(() => on().fails(step, 'S3 answered 500'));
    });

    it('go through a base path and through a copy of the filesystem', async () => {
      bucket.put('base/d/a', RICH);
      for (const layer of [
        () => basePath(make(), 'base'),
        () => basePath(make(), 'absent/base'),
        () => ({ ...make({ prefix: 'base' }), name: 'copy' }),
      ])
        await unchangedBy(() => on(layer).passes(OVERWRITE, REMOVE, REMOVE_DIRECTORY, 'And there is a directory "e"'));
    });
  });

  describe('a temporary directory', () => {
    const inBase = () => on(() => basePath(make(), 'some/base'));

    it('goes with whatever keys a program wrote in it', () =>
      undoes(TEMPORARY, (workspace) =>
        has(...['', '/', '//x', '/../y', '/a', '/a/b'].map((rest) => workspace.resolve('.').slice(1) + rest)),
      ));

    it('leaves no marker above it', async () => {
      await unchangedBy(() => inBase().passes(TEMPORARY, OVERWRITE, REMOVE));
      await unchangedBy(() => inBase().passes(OVERWRITE, REMOVE_DIRECTORY, TEMPORARY));
      bucket.intercept = ({ action, key }) => action === 'PUT' && key.includes('cucumber-fs') && DENIED;
      await unchangedBy(() => inBase().fails(TEMPORARY, 'EACCES'));
    });

    it("is made though its parent goes meanwhile, with another worker's", async () => {
      has('some/base/theirs/');
      const looks = () => bucket.requests.filter((request) => request === 'HEAD some/base').length;
      await inBase().passes(TEMPORARY);
      const lastLook = 2 * looks();
      bucket.intercept = () => void (looks() === lastLook && bucket.objects.delete('some/base/theirs/'));
      await inBase().passes(TEMPORARY);
      expect(bucket.keys()).to.deep.equal([]);
    });
  });

  describe('details', () => {
    it('all come back', async () => {
      bucket.put('d/a', RICH);
      for (const step of [REMOVE, OVERWRITE, APPEND, REMOVE_DIRECTORY]) await undoes(step);
    });

    it('come back as they were written, with none added', async () => {
      for (const headers of [{}, { expires: '0' }, { expires: 'Sunday, 06-Nov-94 08:49:37 GMT' }]) {
        bucket.put('d/a', { headers });
        await undoes(OVERWRITE);
      }
    });

    it('keep the algorithm of a checksum that was of parts', async () => {
      bucket.put('d/a', { body: 'parts', headers: { 'x-amz-checksum-sha256': `${sha256('other')}-2` } });
      await on().passes(REMOVE);
      expect(bucket.objects.get('d/a').headers).to.deep.equal({ 'x-amz-checksum-sha256': sha256('parts') });
    });

    it('never come from a later or an earlier read', async () => {
      bucket.put('d/a');
      const isPlain = () => {
        const { headers, tags, acl } = bucket.objects.get('d/a');
        expect(Object.entries(HEADERS).filter(([name, value]) => headers[name] === value)).to.deep.equal([]);
        expect([tags, acl]).to.deep.equal([[], PRIVATE]);
      };
      const reads = 'Then file "d/a" should contain "rich"';
      await undoes(OVERWRITE, () => bucket.put('d/a', RICH), reads, OVERWRITE, isPlain);
    });

    it('are those of the object as it is now after an append', async () => {
      bucket.put('d/a', { headers: { 'x-amz-meta-earlier': 'yes' } });
      const headers = { ...HEADERS, 'x-amz-checksum-sha256': sha256('rich+') };
      await undoes(
        APPEND,
        () => bucket.put('d/a', RICH),
        APPEND,
        () => expect(bucket.objects.get('d/a')).to.deep.equal({ ...RICH, body: 'rich+', headers }),
      );
    });

    it('are those that came with the body, where the object changes after HEAD', async () => {
      bucket.put('d/a');
      bucket.intercept = ({ action }) => void (action === 'GET' && bucket.put('d/a', RICH));
      await on().passes(REMOVE);
      expect(bucket.picture()).to.deep.equal({ 'd/a': RICH });
    });

    it('need no ACLs, tags or checksums of the server', async () => {
      bucket.put('d/a', { headers: HEADERS });
      bucket.client = new S3Client({ ...clientOptions(bucket.port), responseChecksumValidation: 'WHEN_REQUIRED' });
      for (const reply of [DENIED, failure(501, 'NotImplemented'), failure(400, 'InvalidRequest'), { body: '<a' }]) {
        bucket.intercept = ({ action, headers }) =>
          action.includes(' ') ? reply : headers['x-amz-checksum-mode'] && failure(501, 'NotImplemented');
        await undoes(OVERWRITE);
      }
    });
  });

  describe('refuses, before anything changes', () => {
    for (const [name, value, phrase] of [
      ['x-amz-object-lock-mode', 'GOVERNANCE', 'has an object lock (GOVERNANCE)'],
      ['x-amz-object-lock-legal-hold', 'ON', 'is under a legal hold'],
      ['x-amz-object-lock-event-hold', 'ON', 'is under an event hold'],
      ['x-amz-storage-class', 'DEEP_ARCHIVE', 'is archived (DEEP_ARCHIVE)'],
      ['x-amz-missing-meta', '1', 'has metadata that S3 leaves out'],
      ['x-amz-meta-city', 'Köln', 'has characters other than ASCII in its header city'],
    ])
      it(`an object that ${phrase}`, async () => {
        has('d/0', 'd/z');
        bucket.put('d/a', { headers: { [name]: value } });
        for (const step of [REMOVE, OVERWRITE, APPEND, REMOVE_DIRECTORY])
          await refuses(step, `could not be put back whole: the object "d/a" ${phrase}`);
      });

    it("an object under a customer's key", async () => {
      bucket.put('d/a', { headers: { 'x-amz-server-side-encryption-customer-algorithm': 'AES256' } });
      for (const step of [OVERWRITE, REMOVE_DIRECTORY]) await refuses(step, 'd/a', 'SSE-C');
    });

    for (const [action, reply, phrase] of [
      ['GET', failure(403, 'InvalidObjectState'), '"d/a" is archived'],
      ['GET', DENIED, '"d/a" cannot be read'],
      ['GET tagging', DENIED, '"d/a" has tags that cannot be read'],
      ['PUT tagging', DENIED, '"d/a" has tags that cannot be set again'],
      ['PUT acl', DENIED, '"d/a" has an ACL that cannot be set again'],
      ['GET acl', failure(500, 'InternalError'), 'S3 answered 500'],
    ])
      it(`where ${action} fails: ${phrase}`, async () => {
        bucket.put('d/a', RICH);
        answers(action, reply);
        await refuses(REMOVE, phrase);
      });
  });

  it('has nothing to put back where the step itself was denied', async () => {
    has('d/a');
    bucket.intercept = ({ action }) => ['PUT', 'DELETE'].includes(action) && DENIED;
    for (const step of [REMOVE, OVERWRITE]) await unchangedBy(() => on().fails(step, 'EACCES'));
  });

  it('puts back the other keys where one fails, and leaves a backup that a person can use', async () => {
    has('d/z');
    bucket.put('d/a', RICH);
    bucket.intercept = ({ action, key }) => action === 'PUT' && key === 'd/a' && DENIED;
    const defaultFilesystem = make({ concurrency: 1 });
    const { message } = await inWorkspace((workspace) => attempt(workspace, 'there is no directory "d"'), {
      defaultFilesystem,
    }).catch((error) => error);
    expect(message).to.include("S3 answered 403 (AccessDenied), put 's3://bucket/d/a'");
    expect(bucket.keys()).to.deep.equal(['d/z']);

    const folder = /The originals are in (.+)\. Remove/.exec(message)[1];
    const { number, objects } = JSON.parse(read(path.join(folder, 'index.jsonl')).split('\n')[1]);
    const { copy, details } = objects.find(({ key }) => key === 'd/a');
    expect(fs.readdirSync(path.join(folder, `${number}`))).to.have.members(['0', '1']);
    expect(read(path.join(folder, `${number}/${copy}`))).to.equal('rich');
    expect(details).to.include({ ContentEncoding: 'gzip', Expires: HEADERS.expires });
    expect((await restoreBackups([{ ...readIndex(folder), projectNow: sandbox.project }])).problems[0]).to.include(
      `upload the files in ${path.join(folder, '1')} by hand, with the keys and details that index.jsonl has for number 1`,
    );
  });
});
