// The contract against OpenSSH's own server, on a loopback port with throwaway keys.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import { sftpFs } from '../../src/sftp';
import { itKeepsTheContract } from '../support/contract';
import { sandbox } from '../support/sandbox';

describe('SFTP with OpenSSH', () => {
  let keys, port, sshd;

  before(async () => {
    keys = fs.mkdtempSync(`${os.tmpdir()}/sshd-`);
    for (const name of ['host', 'user'])
      execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', `${keys}/${name}`]);
    const probe = net.createServer().listen(0, '127.0.0.1');
    await once(probe, 'listening');
    port = probe.address().port;
    await once(probe.close(), 'close');
    const settings = [
      `ListenAddress 127.0.0.1:${port}`,
      `HostKey ${keys}/host`,
      `AuthorizedKeysFile ${keys}/user.pub`,
      'PidFile none',
      'StrictModes no',
      'PasswordAuthentication no',
      'DisableForwarding yes',
      'ForceCommand internal-sftp',
      'Subsystem sftp internal-sftp',
    ];
    fs.writeFileSync(`${keys}/config`, `${settings.join('\n')}\n`);
    sshd = spawn('/usr/sbin/sshd', ['-D', '-e', '-f', `${keys}/config`]);
    const [said] = await once(sshd.stderr, 'data');
    if (!String(said).includes('listening')) throw new Error(`sshd: ${said}`);
  });

  after(() => {
    sshd?.kill();
    fs.rmSync(keys, { recursive: true });
  });

  itKeepsTheContract(() =>
    sftpFs({
      host: '127.0.0.1',
      port,
      username: os.userInfo().username,
      privateKey: fs.readFileSync(`${keys}/user`),
      hostKey: fs.readFileSync(`${keys}/host.pub`, 'utf8'),
      root: sandbox.project,
    }),
  );
});
