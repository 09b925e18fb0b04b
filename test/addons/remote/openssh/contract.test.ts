import { sftpFs } from '../../../../src/sftp';
import { itKeepsTheContract } from '../../../support/contract';
import { sandbox } from '../../../support/sandbox';
import { startSshd } from './sshd';

for (const flags of ['', '-P posix-rename']) {
  describe(`SFTP with OpenSSH ${flags}`, () => {
    let server;
    before(async () => (server = await startSshd({ flags })));
    after(() => server?.stop());

    itKeepsTheContract(() => sftpFs({ ...server.connection, root: sandbox.project }));
  });
}
