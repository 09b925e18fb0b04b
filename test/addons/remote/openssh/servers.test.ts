import fs from 'node:fs';
import { expect } from 'chai';
import { read } from '../../../support/sandbox';
import { fingerprintOf } from '../../../support/sftp';
import {
  asRoot,
  itFindsEachHostKey,
  itKeepsOwnersAndHardLinks,
  itRefusesToRemoveLinks,
  itWorksWithoutAttributes,
  modeOf,
  onSite,
  REFUSED,
  siteFs,
  sitePicture,
  withSite,
} from '../../../support/sftp-site';
import { startSshd } from './sshd';

describe('OpenSSH, set up in other ways', () => {
  const start = withSite(startSshd);
  const withFlags = (flags) => () => start({ flags });

  describe('without SETSTAT and FSETSTAT', () => itWorksWithoutAttributes(withFlags('-P setstat,fsetstat -u 022')));
  describe('without links', () => itRefusesToRemoveLinks(withFlags('-P symlink')));
  itKeepsOwnersAndHardLinks(start);

  asRoot('gives a link back to its owner', async () => {
    fs.symlinkSync('a', 'site/link');
    fs.lchownSync('site/link', 1234, 4321);
    await onSite(await start()).passes('Given there is no file "link"');
  });

  it('gets past the umask, and puts times back, with FSETSTAT alone', async () => {
    await onSite(await start({ flags: '-P setstat -u 077' })).passes(
      'Given there is no directory "dir"',
      'And there is a file "new/file"',
      () => expect([modeOf('site/new'), modeOf('site/new/file')]).to.deep.equal([0o755, 0o644]),
    );
  });

  it('removes only what a strict umask lets it make again', async () => {
    const server = await start({ flags: '-P setstat,fsetstat -u 077' });
    await onSite(server).fails('Given there is no file "a"', REFUSED, 'the permission 0644');
    await onSite(server, { times: false }).passes('Given there is no file "secret"', 'And there is a file "new"');
  });

  for (const request of ['remove', 'rmdir']) {
    it(`leaves no trial behind without ${request}`, async () => {
      await onSite(await start({ flags: `-P ${request}` })).fails(
        'Given there is no directory "dir"',
        REFUSED,
        'EACCES',
      );
    });
  }

  const renameOnto = async (flags) => {
    const site = siteFs(await start({ flags }));
    await site.rename('/a', '/secret').finally(() => site.close());
  };

  for (const flags of ['-P rename', '-P posix-rename']) {
    it(`renames onto a file, with ${flags}`, async () => {
      await renameOnto(flags);
      expect([fs.readdirSync('site').sort(), read('site/secret')]).to.deep.equal([['dir', 'secret'], 'a']);
    });
  }

  it('keeps the target where no rename is allowed', async () => {
    const before = sitePicture();
    expect(await renameOnto('-P rename,posix-rename').catch(String)).to.include('EACCES: permission denied, rename');
    expect(sitePicture()).to.deep.equal(before);
  });

  describe('with several host keys', () => {
    const hostKeys = ['ed25519', 'ecdsa', 'rsa'];
    itFindsEachHostKey(
      () => start({ hostKeys }),
      (type, server) => server.publicKeyOf(type),
    );

    it('names each where none is right', async () => {
      const server = await start({ hostKeys });
      const fingerprints = hostKeys.map((type) => fingerprintOf(server.publicKeyOf(type)));
      await onSite(server, { hostKey: 'SHA256:other' }).fails('Then there should be a file "a"', ...fingerprints);
    });
  });
});
