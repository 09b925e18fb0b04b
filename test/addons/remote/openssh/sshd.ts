// OpenSSH's own server, on a loopback port with throwaway keys.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';

/** `flags` are those of internal-sftp. */
export async function startSshd({ flags = '', hostKeys = ['ed25519'] } = {}) {
  const keys = fs.mkdtempSync(`${os.tmpdir()}/sshd-`);
  const generate = (name, type) => execFileSync('ssh-keygen', ['-q', '-t', type, '-N', '', '-f', `${keys}/${name}`]);
  generate('user', 'ed25519');
  for (const type of hostKeys) generate(type, type);
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const settings = [
    `ListenAddress 127.0.0.1:${port}`,
    ...hostKeys.map((type) => `HostKey ${keys}/${type}`),
    `AuthorizedKeysFile ${keys}/user.pub`,
    'PidFile none',
    'StrictModes no',
    'PasswordAuthentication no',
    'DisableForwarding yes',
    `ForceCommand internal-sftp ${flags}`,
    'Subsystem sftp internal-sftp',
  ];
  fs.writeFileSync(`${keys}/config`, `${settings.join('\n')}\n`);
  const sshd = spawn('/usr/sbin/sshd', ['-D', '-e', '-f', `${keys}/config`]);
  const [said] = await once(sshd.stderr, 'data');
  if (!String(said).includes('listening')) throw new Error(`sshd: ${said}`);
  const publicKeyOf = (type) => fs.readFileSync(`${keys}/${type}.pub`, 'utf8');
  return {
    connection: {
      host: '127.0.0.1',
      port,
      username: os.userInfo().username,
      privateKey: fs.readFileSync(`${keys}/user`),
      hostKey: publicKeyOf(hostKeys[0]),
    },
    publicKeyOf,
    stop() {
      sshd.kill();
      fs.rmSync(keys, { recursive: true });
    },
  };
}
