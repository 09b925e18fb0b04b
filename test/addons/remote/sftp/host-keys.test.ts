import net from 'node:net';
import { expect } from 'chai';
import { fingerprintOf, publicKeyOf, startSftp } from '../../../support/sftp';
import { itFindsEachHostKey, onSite, withSite } from '../../../support/sftp-site';

describe('SFTP host keys', () => {
  const start = withSite(startSftp);
  const hostKeys = ['ed25519', 'ecdsa', 'rsa'];
  const rsa = publicKeyOf('rsa');
  const LOOK = 'Then there should be a file "a"';

  itFindsEachHostKey(() => start({ hostKeys }), publicKeyOf);

  it('needs one handshake for a key line, and for a fingerprint that it has found before', async () => {
    const server = await start({ hostKeys });
    const counts = [];
    for (const hostKey of [rsa, fingerprintOf(rsa), fingerprintOf(rsa)]) {
      server.connections = 0;
      await onSite(server, { hostKey }).passes(LOOK);
      counts.push(server.connections);
    }
    expect(counts).to.deep.equal([1, 3, 1]);
  });

  it('names the keys that it was shown, and never logs in, where none is right', async () => {
    const server = await start({ hostKeys: ['ed25519', 'ecdsa'] });
    const [first, second] = ['ed25519', 'ecdsa'].map(publicKeyOf);
    for (const hostKey of [rsa, fingerprintOf(rsa), '', `@revoked * ${first}`, `# ${first}`])
      await onSite(server, { hostKey }).fails(
        LOOK,
        fingerprintOf(first),
        fingerprintOf(second),
        'not the one given as "hostKey"',
      );
    expect(server.logins).to.equal(0);
  });

  it('stays within the algorithms of the user', async () => {
    const server = await start({ hostKeys });
    for (const hostKey of [rsa, fingerprintOf(rsa)]) {
      const on = (serverHostKey) => onSite(server, { hostKey, algorithms: { serverHostKey } });
      for (const without of [['ssh-ed25519'], { remove: /rsa/ }])
        await on(without).fails(LOOK, 'not the one given as "hostKey"', 'only the types in "algorithms"');
      for (const within of [['ssh-ed25519', 'rsa-sha2-256'], { remove: 'ssh-rsa', append: ['ssh-dss'] }])
        await on(within).passes(LOOK);
    }
  });

  it('takes a key line over a socket of the user, and says why a fingerprint fails there', async () => {
    const server = await start({ hostKeys });
    const on = (hostKey) => onSite(server, { hostKey, sock: net.connect(server.connection.port, '127.0.0.1') });
    await on(rsa).passes(LOOK);
    await on(fingerprintOf(rsa)).fails(LOOK, 'give "hostKey" as a public key line');
  });

  it('warns once of a server whose key nothing checks', async () => {
    const server = await start();
    const warnings = [];
    const unchecked = { hostKey: undefined };
    for (const options of [{}, { ...unchecked, hostVerifier: () => true }, unchecked, unchecked])
      warnings.push((await onSite(server, options).passes(LOOK)).warnings);
    const warning = `\ncucumber-fs: The host key of the SFTP server 127.0.0.1:${server.connection.port} is not checked. To pin it, give sftpFs hostKey: '${fingerprintOf(rsa)}'\n`;
    expect(warnings).to.deep.equal(['', '', warning, '']);
    await onSite(server, { ...unchecked, hostVerifier: () => false }).fails(LOOK, 'verification failed');
  });
});
