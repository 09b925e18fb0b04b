import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { GetObjectCommand, HeadObjectCommand, ListObjectsV2Command, PutObjectCommand } from '@aws-sdk/client-s3';
import { expect } from 'chai';
import { s3Fs } from '../../../../src/s3';
import { itKeepsTheContract } from '../../../support/contract';
import { scenarios, TEMPORARY } from '../../../support/run';
import { clientFor, startS3 } from '../../../support/s3';
import { write } from '../../../support/sandbox';

describe('S3', () => {
  // One server for all, since it is slow to start.
  let directory, server, client;
  before(async () => {
    directory = fs.mkdtempSync(path.join(os.tmpdir(), 's3-'));
    client = clientFor((server = await startS3(directory)).port);
  });
  afterEach(() => {
    fs.rmSync(path.join(directory, 'bucket'), { recursive: true });
    fs.mkdirSync(path.join(directory, 'bucket'));
  });
  after(async () => {
    await server.stop();
    fs.rmSync(directory, { recursive: true });
  });

  const make = (options) => s3Fs({ client, bucket: 'bucket', prefix: 'site/', ...options });
  const on = (options) => scenarios({ options: { defaultFilesystem: () => make(options) } });
  const put = (Key, more) => client.send(new PutObjectCommand({ Bucket: 'bucket', Key, Body: Key, ...more }));
  const keys = async () =>
    ((await client.send(new ListObjectsV2Command({ Bucket: 'bucket' }))).Contents ?? []).map(({ Key }) => Key);

  itKeepsTheContract(make);

  it('lists past 1,000 keys, with few requests at a time', async () => {
    for (let i = 0; i < 1050; i += 50)
      await Promise.all(Array.from({ length: 50 }, (_, n) => put(`site/many/${i + n}`)));
    let [underWay, most] = [0, 0];
    const counting = {
      send: (...args) => ((most = Math.max(most, ++underWay)), client.send(...args).finally(() => underWay--)),
    };
    await on({ client: counting, concurrency: 3 }).passes(
      'Then there should be 1050 files matching "many/*"',
      'And every file matching "many/9?" should contain "site"',
    );
    expect(most).to.equal(3);
  });

  it('ends with the keys and headers that it began with', async () => {
    await put('site/d/page', { ContentType: 'text/html', CacheControl: 'no-cache' });
    await put('site-other/x');
    await on().passes(
      'Given there is no directory "d"',
      'And there is a file "new/deep/f"',
      'And there is a directory "empty"',
      TEMPORARY,
      'And there is a file "t"',
    );
    expect(await keys()).to.have.members(['site-other/x', 'site/d/page']);
    expect(await client.send(new HeadObjectCommand({ Bucket: 'bucket', Key: 'site/d/page' }))).to.include({
      ContentType: 'text/html',
      CacheControl: 'no-cache',
    });
  });

  it('puts back markers, odd keys, and an object that is a prefix too', async () => {
    const all = ['site/docs', 'site/docs/x', 'site/d/', 'site/d/a+b %20', 'site/d/e/', 'site/d/e/f', 'site/d/g/h'];
    for (const key of all) await put(key, { WebsiteRedirectLocation: '/there', StorageClass: 'STANDARD_IA' });
    await on().passes('Given there is no file "docs"', 'And there is no directory "d"', async () =>
      expect(await keys()).to.deep.equal(['site/docs/x']),
    );
    expect(await keys()).to.have.members(all);
    for (const Key of all) {
      const object = await client.send(new GetObjectCommand({ Bucket: 'bucket', Key }));
      expect(await object.Body.transformToString()).to.equal(Key);
      expect(object).to.include({ WebsiteRedirectLocation: '/there', StorageClass: 'STANDARD_IA' });
    }
  });

  it('refuses a move onto itself through another prefix', async () => {
    await put('site/a');
    const options = { defaultFilesystem: make(), filesystems: { whole: make({ prefix: '' }) } };
    await scenarios({ options }).fails('When I move "a" to "site/a" in "whole" fs', 'that is onto itself');
  });

  it('warns where a check finds no key under the prefix', async () => {
    await put('site/a');
    for (const [prefix, step] of Object.entries({ stie: 'no files matching "**/*.map"', stei: 'no file "a"' })) {
      const { warnings } = await on({ prefix }).passes(`Then there should be ${step}`);
      expect(warnings).to.include(`No key in s3://bucket starts with the prefix "${prefix}/"`);
    }
    const NO_MAP = 'Then there should be no file "a.map"';
    expect((await on().passes(NO_MAP)).warnings).to.equal('');
    expect((await on({ prefix: 'new' }).passes('Given there is a file "b"', NO_MAP)).warnings).to.equal('');
  });

  it('names what it lacks', async () => {
    await put('site/a');
    const { fails } = on();
    for (const step of [
      'Then file "a" permission should be 0644',
      'Given file "a" permission is 0644',
      'Then there should be these files:\n- a \'perm:"0644"\'',
    ]) {
      await fails(step, 'The S3 filesystem does not support permissions');
    }
    await fails('Given there is a symlink "l" to "a"', 'does not support symbolic links');
    await fails('Given file "a" was modified at "2024-01-01"', 'does not support setting modification times');
    write({ 'snapshots/a': 'site/a' });
    await on().passes('Then file "a" should match the snapshot "snapshots/a"');
  });

  it('never reads a refusal, or a wrong bucket, as absence', async () => {
    for (const step of [
      'Then there should be no file "a"',
      'Then there should be no files matching "*"',
      'Then there should be only these files:\n',
    ]) {
      await on({ client: clientFor(server.port, 'STRANGER') }).fails(step, 'EACCES', '403');
      await on({ bucket: 'other' }).fails(step, 'NoSuchBucket');
    }
  });

  it('fails clearly when the server dies, stays silent, or stops part of the way', async () => {
    const dying = await startS3();
    await on({ client: clientFor(dying.port) }).fails(
      [() => dying.stop(), 'Then there should be no file "a"'],
      'S3 did not answer',
    );
    let answer = () => {};
    const stalling = http.createServer((request, response) => answer(request, response)).listen(0, '127.0.0.1');
    await once(stalling, 'listening');
    const { fails } = on({ client: clientFor(stalling.address().port), timeout: 200 });
    try {
      await fails('Then there should be no file "a"', 'did not answer within 200 ms');
      for (const [end, phrase] of [
        [() => {}, 'within 200 ms'],
        [(response) => response.destroy(), 'ECONNRESET'],
      ]) {
        answer = ({ method }, response) =>
          method === 'HEAD'
            ? response.writeHead(200, { 'content-length': 9 }).end()
            : response.writeHead(200, { 'content-length': 9 }).write('half', () => end(response));
        await fails('Then file "1" should not contain "secret"', phrase);
      }
    } finally {
      stalling.close().closeAllConnections();
    }
  });
});
