import { expect } from 'chai';
import fc from 'fast-check';
import { attempt, inWorkspace } from '../../../support/direct';
import { holds, randomSteps } from '../../../support/property';
import { unprivileged } from '../../../support/sandbox';
import { projectOnServer, serverDisk as fs } from '../../../support/server-disk';
import { startSftp } from '../../../support/sftp';
import {
  asRoot,
  itKeepsOwnersAndHardLinks,
  itRefusesToRemoveLinks,
  itWorksWithoutAttributes,
  makeSite,
  modeOf,
  onSite,
  read,
  REFUSED,
  siteFs,
  sitePicture,
  withSite,
  write,
} from '../../../support/sftp-site';

const BOTH = ['SETSTAT', 'FSETSTAT'];
const NO_ATTRIBUTES = { refuses: BOTH, umask: 0o022 };

function fail() {
  throw new Error('on purpose');
}

describe('SFTP servers that differ', () => {
  const start = withSite(startSftp);

  describe('links', () => {
    for (const order of ['standard', 'openssh']) {
      for (const greeting of ['OpenSSH_9.2', 'Other_1.0']) {
        it(`are made and put back in the ${order} order, greeted by ${greeting}`, async () => {
          fs.symlinkSync('nowhere', 'site/dir/link');
          const server = await start({ order, greeting });
          const sent = [];
          server.intercept = (request, paths) => void (request === 'SYMLINK' && sent.push(paths));
          await onSite(server).passes(
            'Given there is no file "dir/link"',
            'And there is a symlink "new" to "elsewhere"',
            () => expect(fs.readlinkSync('site/new')).to.equal('elsewhere'),
          );
          expect(sent[0].map((path) => path.startsWith(`${projectOnServer()}/site/`))).to.deep.equal([true, true]);
        });
      }
    }

    for (const way of ['refuses', 'ignores'])
      describe(`where the server ${way} SYMLINK`, () => itRefusesToRemoveLinks(() => start({ [way]: ['SYMLINK'] })));

    it('come back as links where a listing shows what they lead to', async () => {
      fs.symlinkSync('../a', 'site/dir/link');
      await onSite(await start({ listsTargets: true })).passes('Given there is no directory "dir"');
    });

    it('stay where the target is not UTF-8', async () => {
      fs.symlinkSync(Buffer.from([0xe9]), 'site/link');
      await onSite(await start()).fails('Given there is no file "link"', REFUSED, 'target is not UTF-8');
    });

    asRoot('stay where their owner could not be given back', async () => {
      fs.symlinkSync('a', 'site/link');
      fs.lchownSync('site/link', 1234, 4321);
      await onSite(await start()).fails('Given there is no file "link"', REFUSED, 'the owner 1234 and group 4321');
    });
  });

  it('hides a trial from other workers, until it is too old to be in use', async () => {
    const server = await start();
    const other = siteFs(await start());
    const seen = [];
    server.intercept = (request, [path], carryOut) => {
      if (request !== 'REMOVE' || !path.includes('trial') || !fs.existsSync(path)) return false;
      return other
        .list('/')
        .then((entries) => seen.push(entries.map(({ name }) => name).sort()))
        .then(carryOut);
    };
    await onSite(server).passes('Given there is no file "a"');
    expect(seen).to.deep.equal([['a', 'dir', 'secret']]);
    write({ 'site/.cucumber-fs-trial-1000000000000-0123456789abcdef': '' });
    expect(await other.list('/').finally(() => other.close())).to.have.length(4);
  });

  for (const way of ['refuses', 'ignores'])
    describe(`where the server ${way} SETSTAT and FSETSTAT`, () =>
      itWorksWithoutAttributes(() => start({ [way]: BOTH, umask: 0o022 })));

  for (const way of ['refuses', 'ignores']) {
    it(`gets past the umask, and puts times back, where the server ${way} only SETSTAT`, async () => {
      await onSite(await start({ [way]: ['SETSTAT'], umask: 0o077 })).passes(
        'Given there is no directory "dir"',
        'And there is a file "a" with content:\nnew',
        'And there is a file "new/file"',
        () => expect([modeOf('site/new'), modeOf('site/new/file')]).to.deep.equal([0o755, 0o644]),
      );
    });
  }

  it('creates where the server refuses a request that carries a mode', async () => {
    const server = await start();
    server.intercept = (request, given) =>
      ['OPEN', 'MKDIR'].includes(request) && given.at(-1).mode !== undefined && fail();
    await onSite(server).passes('Given there is no directory "dir"', 'And there is a file "new/file"');
  });

  itKeepsOwnersAndHardLinks(start);

  unprivileged('changes nothing that may not be read, written or opened, and cleans up', async () => {
    const server = await start(NO_ATTRIBUTES);
    const { fails } = onSite(server);
    await fails('Given there is a file "dir/private/key" with content:\nnew', 'EACCES');
    await fails(['Given there is a file "new"', 'And I change "new" permission to 0'], 'refuses to set');
    await onSite(server).fails(
      [
        () => fs.chmodSync('site/a', 0o200),
        async (workspace) => {
          const error = await attempt(workspace, 'there is a file "a" with content:', 'new');
          fs.chmodSync('site/a', 0o644);
          throw error;
        },
      ],
      'could not be put back whole',
      'site/a" cannot be read',
    );
    fs.chmodSync('site/dir', 0o555);
    await fails('Given there is no directory "dir"', REFUSED, 'the permission 0555');
    await onSite(server, { times: false }).passes('Given there is a file "dir/run.sh" with content:\nnew');
  });

  unprivileged('will not overwrite a file whose setuid could not be set again', async () => {
    fs.chmodSync('site/a', 0o4755);
    await onSite(await start(NO_ATTRIBUTES)).fails(
      'Given I append to "a":\nmore',
      'was not changed',
      'the permission 4755',
    );
    await onSite(await start()).passes('Given I append to "a":\nmore');
  });

  it('puts back what a removal took before the server stopped it', async () => {
    const server = await start();
    server.intercept = (request, [path]) => request === 'RMDIR' && path.endsWith('/site/dir') && fail();
    await onSite(server).fails('Given there is no directory "dir"', 'answered "Failure", rmdir');
  });

  it('puts back a file whose write failed half way', async () => {
    write({ 'site/large': 'x'.repeat(300_000) });
    const server = await start();
    server.intercept = (request, [, position]) => request === 'WRITE' && position > 0 && fail();
    await onSite(server).fails('When I copy "large" to "a"', 'answered "Failure", write');
  });

  /** Runs once for each request that `use` sends and each way to fail it. */
  async function withEachRequestFailing(server, use, only) {
    const faults = [fail, () => server.hangUp() ?? true, (carryOut) => server.hangUp() ?? carryOut() ?? true];
    for (const fault of only ?? faults) {
      for (let failing = 0, sent = 0; failing <= sent; failing++) {
        fs.rmSync('site', { recursive: true });
        makeSite();
        sent = 0;
        server.intercept = (_request, _given, carryOut) => sent++ === failing && fault(carryOut);
        await use();
      }
    }
  }

  it('loses nothing in a rename, whichever request fails', async () => {
    const server = await start();
    const site = siteFs(server);
    const outcomes = new Set();
    await site.stat('/');
    await withEachRequestFailing(server, async () => {
      const verdict = await site.rename('/a', '/secret').then(
        () => 'done',
        ({ code }) => code,
      );
      const files = fs
        .readdirSync('site')
        .sort()
        .filter((name) => name !== 'dir');
      outcomes.add(`${verdict}: ${files.map((name) => `${name}=${read(`site/${name}`)}`)}`);
    }).finally(() => site.close());
    expect([...outcomes]).to.have.members([
      'EIO: a=a,secret=secret',
      'ECONNRESET: a=a,secret=secret',
      'done: secret=a',
    ]);
  });

  it('loses nothing in a removal, whichever request fails', async () => {
    const server = await start({ order: 'openssh' });
    const site = siteFs(server);
    const messages = new Set();
    await withEachRequestFailing(server, async () => {
      fs.symlinkSync('../run.sh', 'site/dir/private/link');
      const before = sitePicture();
      await inWorkspace(
        async (workspace) => {
          messages.add((await attempt(workspace, 'there is no directory "dir/private"'))?.message);
          server.intercept = () => false;
        },
        { defaultFilesystem: site },
      );
      expect(sitePicture()).to.deep.equal(before);
    }, [fail]).finally(() => site.close());
    expect(messages).to.include(undefined);
    expect([...messages].join())
      .to.include(REFUSED)
      .and.include('answered "Failure", rmdir');
  });

  function nothingIsLost() {
    const { change } = randomSteps(['a', 'dir', 'link', 'private'], ['0400', '0500', '0777', '2755']);
    const variant = fc.record({
      order: fc.constantFrom('standard', 'openssh'),
      greeting: fc.constantFrom('OpenSSH_9.2', 'Other_1.0'),
      umask: fc.constantFrom(0, 0o022, 0o077),
      refuses: fc.subarray([...BOTH, 'SYMLINK', 'RENAME']),
      ignores: fc.subarray(BOTH),
    });
    const removal = fc.constantFrom('a', 'dir', 'dir/link').map((path) => [`there is no file "${path}"`]);
    const steps = fc.array(fc.oneof({ arbitrary: change, weight: 4 }, removal), {
      minLength: 1,
      maxLength: 6,
      size: 'max',
    });
    fs.symlinkSync('../a', 'site/dir/link');
    return holds(25, variant, steps, async (options, sequence) => {
      const server = await startSftp({ fs, ...options });
      const times = BOTH.some((request) => ![...options.refuses, ...options.ignores].includes(request));
      for (const name of ['a', 'secret', 'dir/run.sh', 'dir/private/key']) fs.utimesSync(`site/${name}`, 1e9, 1e9);
      const before = sitePicture({ times });
      await inWorkspace(
        async (workspace) => {
          for (const step of sequence) await attempt(workspace, ...step);
        },
        { defaultFilesystem: () => siteFs(server) },
      ).finally(server.stop);
      expect(sitePicture({ times })).to.deep.equal(before);
    });
  }
  it('loses nothing, whatever the server and the steps', nothingIsLost);
  unprivileged('loses nothing, where permissions count', nothingIsLost);
});
