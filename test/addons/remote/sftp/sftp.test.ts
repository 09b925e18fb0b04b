import { once } from 'node:events';
import net from 'node:net';
import { expect } from 'chai';
import { sftpFs } from '../../../../src/sftp';
import { itKeepsTheContract } from '../../../support/contract';
import { until } from '../../../support/process';
import { run, scenarios } from '../../../support/run';
import { projectOnServer, serverDisk } from '../../../support/server-disk';
import { startSftp } from '../../../support/sftp';
import { picture, write } from '../../../support/sftp-site';

describe('SFTP', () => {
  let server;
  beforeEach(async () => (server = await startSftp({ fs: serverDisk })));
  afterEach(() => server.stop());

  const make = (options) => sftpFs({ ...server.connection, root: projectOnServer(), ...options });
  const on = (options) => scenarios({ options: { defaultFilesystem: () => make(options) } });
  const ABSENT = 'Then there should be no file "a"';

  itKeepsTheContract(make);

  it('checks the host key, in either form, and the password', async () => {
    const { message } = await on({ hostKey: 'SHA256:other' }).fails(ABSENT, 'its host key is SHA256:');
    for (const hostKey of [server.publicKey, /SHA256:[\w+/]+/.exec(message)[0]]) await on({ hostKey }).passes(ABSENT);
    await on({ password: 'wrong' }).fails(ABSENT, 'authentication methods failed');
  });

  it('fails, and names the root, where that is no directory', async () => {
    write({ file: '' });
    const before = picture();
    for (const root of [`${projectOnServer()}/mispelt`, `${projectOnServer()}/file`]) {
      for (const step of [ABSENT, 'Then there should be no files matching "*"'])
        await on({ root }).fails(step, `has no directory "${root}", which is given as "root"`);
    }
    expect(picture()).to.deep.equal(before);
  });

  it('lets a step make a missing root, for its own scenario', async () => {
    const shared = scenarios({ options: { defaultFilesystem: make({ root: `${projectOnServer()}/new` }) } });
    const before = picture();
    await shared.passes('Given there is a file "b"', ABSENT);
    expect(picture()).to.deep.equal(before);
    await shared.fails(ABSENT, 'which is given as "root"');
  });

  it('waits with "within" for a root that is still to come', () =>
    on({ root: `${projectOnServer()}/late` }).passes(
      () => void setTimeout(() => write({ 'late/a': '' }), 200),
      'Then within 20 seconds, there should be a file "a"',
    ));

  it('connects on first use, and lets go afterwards', async () => {
    await on().passes(
      (workspace) => expect([workspace.cwd, server.clients.size]).to.deep.equal(['/', 0]),
      ABSENT,
      () => expect(server.clients.size).to.equal(1),
    );
    await until(() => server.clients.size === 0);
  });

  it('fails clearly when the server dies or falls silent in a step', async () => {
    write({ a: 'x' });
    const READ = 'Then file "a" should not contain "y"';
    server.intercept = (request) => request === 'READ';
    await on({ timeout: 1000 }).fails(READ, 'did not answer within 1000 ms');
    server.intercept = (request) => request === 'READ' && (server.stop() ?? true);
    await on().fails(READ, 'the SFTP connection was lost');
    await on().fails(READ, 'no SFTP connection');
  });

  it('gives up on a server that never greets', async () => {
    const silent = net.createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
    await once(silent, 'listening');
    await on({ port: silent.address().port, timeout: 200 })
      .fails(ABSENT, 'did not answer within 200 ms')
      .finally(() => silent.close());
  });

  it('keeps the backup where the server is gone at clean-up', async () => {
    write({ a: 'original' });
    const { message } = await run(['Given there is a file "a"', () => server.stop()], {
      options: { defaultFilesystem: () => make() },
    });
    expect(message).to.include('could not be put back').and.include('The originals are in');
  });
});
