// Whole runs of the built package.
import fs from 'node:fs';
import path from 'node:path';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { lockRoots } from '../../../../src/core/undo/lock-files';
import { needs } from '../../../support/capabilities';
import { blocksOf, RCLONE_SECTION } from '../../../support/docs';
import { CLI, CUCUMBER, link, node, start, until } from '../../../support/process';
import { read, REPOSITORY, sandbox, write } from '../../../support/sandbox';
import { configure, connectionString, freePort, ownRclone, serveAzurite, serveByRclone } from './servers';

const support = (remote) => `
import fs from 'node:fs';
import { Given } from '@cucumber/cucumber';
import { FsManager } from 'cucumber-fs';
import { rcloneFs } from 'cucumber-fs/rclone';
new FsManager({ defaultFilesystem: rcloneFs(${JSON.stringify(remote)}) }).register();
Given('it hangs', { timeout: -1 }, () => (fs.writeFileSync(process.env.HOME + '/ready', ''), new Promise((resolve) => setTimeout(resolve, 50_000))));
`;
const HANGS = `Feature: F
Scenario: S
Given there is a file "new/a"
And the working directory is temporary
And there is a file "b"
And it hangs`;

function readIfFile(at) {
  try {
    return read(at);
  } catch {
    return '';
  }
}
const allTextIn = (root) =>
  fs
    .readdirSync(root, { recursive: true })
    .map((name) => `${name}\n${readIfFile(path.join(root, name))}`)
    .join('\n');

function childrenOf(pid) {
  const all = fs.readdirSync('/proc').filter((name) => /^\d+$/.test(name));
  return all.filter((one) => readIfFile(`/proc/${one}/status`).includes(`\nPPid:\t${pid}\n`));
}

describe('a run with rclone', () => {
  const open = ownRclone();
  let azure, webdav;
  before(async () => {
    azure = await serveAzurite();
    webdav = await serveByRclone('webdav');
  });
  after(() => Promise.all([azure?.stop(), webdav?.stop()]));
  beforeEach(() => link());

  async function hanging(remote, options) {
    write({ 'features/fs.mjs': support(remote), 'features/a.feature': HANGS });
    const run = start([CUCUMBER], options);
    await until(() => fs.existsSync(`${sandbox.home}/ready`));
    return run;
  }

  it('passes the example of the docs', async () => {
    const [script, feature] = blocksOf('', RCLONE_SECTION.exec(read(`${REPOSITORY}/docs/how-to/remote-stores.md`))[0]);
    const place = await azure.newPlace('reports');
    configure(azure, 'azure');
    write({ [script.file]: script.code, 'features/a.feature': `Feature: F\nScenario: S\n${feature.code}` });
    expect((await node(CUCUMBER)).output).to.include('1 scenario (1 passed)');
    expect(await place.raw()).to.deep.equal({});
  });

  it('lets parallel workers take turns on a new path', async () => {
    const place = await azure.newPlace();
    await place.put({ kept: 'theirs' });
    configure(azure);
    const scenario = (i) => `Scenario: S${i}
Given there is a file "shared/${i}"
Then there should be 1 file matching "shared/*"
Given the working directory is temporary
And there is a file "own"
Then there should be 1 file matching "**"
`;
    write({
      'features/fs.mjs': support(`store:${place.name}`),
      'features/a.feature': `Feature: F\n${[1, 2, 3, 4].map(scenario).join('')}`,
    });
    expect((await node(CUCUMBER, '--parallel', '2')).output).to.include('4 scenarios (4 passed)');
    expect(await place.raw()).to.deep.equal({ kept: 'theirs' });
  });

  needs('signals that can be caught').it('cleans up after Ctrl+C, which reaches the whole group', async () => {
    const place = await webdav.newPlace();
    const { child, ended } = await hanging(connectionString(webdav, place.name), { detached: true });
    expect(await place.raw()).to.include.keys('new/a');
    process.kill(-child.pid, 'SIGINT');
    expect((await ended).signal).to.equal('SIGINT');
    expect(await place.raw()).to.deep.equal({});
  });

  needs('/proc').it('shows no secret, lets nobody else in, and leaves no process after kill -9', async () => {
    const place = await webdav.newPlace();
    const { child, ended } = await hanging(connectionString(webdav, place.name));
    const [watcher] = childrenOf(child.pid);
    const [rclone] = childrenOf(watcher);
    const commandLines = [watcher, rclone].map((pid) => read(`/proc/${pid}/cmdline`)).join('\n');
    const notes = [sandbox.tmp, lockRoots()[0]].map(allTextIn).join('\n');
    const sockets = fs.readdirSync(`/proc/${rclone}/fd`).map((fd) => fs.readlinkSync(`/proc/${rclone}/fd/${fd}`));
    const listening = read('/proc/net/tcp')
      .split('\n')
      .map((line) => line.trim().split(/\s+/))
      .filter((fields) => fields[3] === '0A' && sockets.includes(`socket:[${fields[9]}]`))
      .map((fields) => fields[1].split(':'));
    const stranger = await fetch(`http://127.0.0.1:${parseInt(listening[0][1], 16)}/rc/noop`, { method: 'POST' });
    child.kill('SIGKILL');
    await ended;

    expect(listening.map(([address]) => address)).to.deep.equal(['0100007F']);
    expect(stranger.status).to.equal(401);
    expect(commandLines)
      .to.include('rcd')
      .and.not.match(/rc-user|rc-pass|webdav/);
    const { output } = await node(CLI, 'restore');
    for (const text of [notes, output])
      expect(text).to.include(`rclone://:webdav/${place.name}`).and.not.include(webdav.settings.pass);
    await until(() => [watcher, rclone].every((pid) => readIfFile(`/proc/${pid}/cmdline`) === ''));
  });

  it('keeps a secret that rclone repeats out of the whole error', async () => {
    const port = await freePort();
    for (const remote of [
      `:ftp,host=127.0.0.1,port=${port},tls=SECRET:`,
      `:webdav,url="http://me:SECRET@127.0.0.1:${port}/SECRET?key=SECRET":`,
      'misspelt,token=SECRET:',
    ]) {
      const error = await open(remote)
        .stat('/a')
        .catch((reason) => reason);
      expect(inspect(error, { depth: 9, showHidden: true }))
        .to.include('rclone says')
        .and.not.include('SECRET');
    }
  });

  it('takes the configuration from its option', async () => {
    const place = await webdav.newPlace();
    await place.put({ a: '' });
    configure(webdav);
    fs.renameSync(process.env.RCLONE_CONFIG, 'other.conf');
    expect(await open(`store:${place.name}`, { config: 'other.conf' }).list('/')).to.deep.equal([
      { name: 'a', kind: 'file' },
    ]);
  });
});
