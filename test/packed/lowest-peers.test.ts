import fs from 'node:fs';
import { expect } from 'chai';
import { peerDependencies } from '../../package.json';
import { bin, install, tarball } from '../support/packed';
import { clientOptions } from '../support/s3';
import { PUBLIC, startS3InMemory } from '../support/s3-in-memory';
import { picture, read, sandbox, write } from '../support/sandbox';
import { startSftp } from '../support/sftp';

/** The ranges list their alternatives in ascending order. */
function lowestOf(range) {
  const [, major, minor = 0, patch = 0] = /^(?:\^|>=)(\d+)(?:\.(\d+)\.(\d+))?(?: \|\||$)/.exec(range);
  return `${major}.${minor}.${patch}`;
}

const supportFor = (bucket, server) => `
const { S3Client } = require('@aws-sdk/client-s3');
const { Then } = require('@cucumber/cucumber');
const { rejects } = require('node:assert');
const { expect, use } = require('chai');
const { FsManager, workspaceOf } = require('cucumber-fs');
use(require('cucumber-fs/chai').chaiFs);
const client = new S3Client(${JSON.stringify(clientOptions(bucket.port))});
const filesystems = {
  bucket: require('cucumber-fs/s3').s3Fs({ client, bucket: 'bucket' }),
  server: require('cucumber-fs/sftp').sftpFs(${JSON.stringify({ ...server.connection, root: `${sandbox.project}/site` })}),
};
new FsManager({ commands: true, filesystems }).register();
Then('chai finds {string} in {string}', async function (text, path) {
  const at = workspaceOf(this).locate(path);
  await expect(at).to.include.content(text);
  await rejects(async () => await expect(at).not.to.include.content(text));
});
`;

const onRemote = (name) => `
  Then file "old/a" in "${name}" fs should contain "before"
  And there should be no file "absent" in "${name}" fs
  Given there is a file "old/a" in "${name}" fs with content "after"
  And there is a file "new/b" in "${name}" fs with content "made"
  Then file "old/a" in "${name}" fs should contain "after"
  Given there is no directory "old" in "${name}" fs
  Then there should be only these files in "${name}" fs:
    """
    - new/b: made
    """`;

const TERMINAL = `
  When I run \`sh -c 'echo Name?; read name; echo Hello $name'\` in a terminal
  And I type "you"
  Then the screen should contain "Hello you"
  And the exit status should be 0`;

/** By peer, steps that need it. */
const JOBS = {
  '@aws-sdk/client-s3': onRemote('bucket'),
  '@cucumber/cucumber': '\nGiven there is a file "site/a"\nThen there should be a file "site/a"',
  '@lydell/node-pty': TERMINAL,
  '@xterm/headless': TERMINAL,
  chai: '\nThen chai finds "before" in "site/old/a"',
  ssh2: onRemote('server'),
};

describe('the lowest version of each peer', function () {
  this.timeout(600_000);

  it('does its job with the packed package', async () => {
    expect(JOBS).to.have.all.keys(Object.keys(peerDependencies));
    const lowest = Object.entries(peerDependencies).map(([name, range]) => [name, lowestOf(range)]);
    // The first flag spares ssh2's optional native build, and the second the old SDK's peers, such as React Native.
    install('--ignore-scripts', '--legacy-peer-deps', tarball(), ...lowest.map((peer) => peer.join('@')));
    for (const [name, version] of lowest)
      expect(JSON.parse(read(`node_modules/${name}/package.json`)).version, name).to.equal(version);

    const [bucket, server] = [await startS3InMemory(), await startSftp()];
    try {
      const headers = { 'content-type': 'text/html', 'x-amz-meta-owner': 'me' };
      bucket.put('old/a', { body: 'before', headers, tags: [['stage', 'live']], acl: PUBLIC });
      const scenarios = Object.entries(JOBS).map(([name, steps]) => `Scenario: ${name}${steps}\n`);
      write({
        'site/old/a': 'before',
        'features/support.cjs': supportFor(bucket, server),
        'features/peers.feature': `Feature: Peers\n${scenarios.join('')}`,
      });
      // SFTP can restore only whole seconds.
      fs.utimesSync('site/old/a', 1e9, 1e9);
      const before = [bucket.picture(), picture('site')];
      const { output } = await bin('cucumber-js');
      expect(output).to.include(`${scenarios.length} scenarios (${scenarios.length} passed)`, output);
      expect([bucket.picture(), picture('site')]).to.deep.equal(before);
    } finally {
      bucket.stop();
      server.stop();
    }
  });
});
