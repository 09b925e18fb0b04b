import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { expect } from 'chai';
import fastGlob from 'fast-glob';
import git from 'isomorphic-git';
import { s3Fs } from '../../../src/s3';
import { codeOf, withNodeFs } from '../../support/node-fs';
import { clientFor } from '../../support/s3';
import { startS3InMemory } from '../../support/s3-in-memory';
import { write } from '../../support/sandbox';
import { startSftp } from '../../support/sftp';
import { siteFs } from '../../support/sftp-site';

const STORES = {
  S3: [startS3InMemory, ({ port }) => s3Fs({ client: clientFor(port), bucket: 'bucket' })],
  SFTP: [startSftp, siteFs],
};

for (const [title, [start, open]] of Object.entries(STORES)) {
  it(`nodeFs on ${title} has streams, handles and what libraries need`, async () => {
    write({ 'site/': '' });
    const server = await start();
    const use = async (fs, step) => {
      await fs.promises.mkdir('site/js', { recursive: true });
      await pipeline(Readable.from(['one ', 'two']), fs.createWriteStream('site/js/a.js'));
      const handle = await fs.promises.open('site/js/a.js', 'r+');
      await handle.write('ONE');
      await handle.close();
      await fs.promises.cp('site', 'copy', { recursive: true });
      await fs.promises.rm('site', { recursive: true });
      expect(String(await buffer(fs.createReadStream('copy/js/a.js')))).to.equal('ONE two');
      expect(await fastGlob('**', { cwd: '/', fs })).to.deep.equal(['copy/js/a.js']);
      expect(await codeOf(() => fs.promises.stat('site'))).to.equal('ENOENT');
      await git.init({ fs, dir: '/copy' });
      await git.add({ fs, dir: '/copy', filepath: 'js/a.js' });
      expect(await git.status({ fs, dir: '/copy', filepath: 'js/a.js' })).to.equal('added');
      await step('file "copy/js/a.js" in "m" fs should have been written');
    };
    expect(await withNodeFs(() => open(server), use).finally(() => server.stop())).to.equal('');
  });
}
