// These need no rclone, so they also run on Windows' Node under Wine.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { parseRemote } from '../../../../src/addons/remote/rclone/remote-string';
import { rcloneFs } from '../../../../src/rclone';
import { link, node, start, until } from '../../../support/process';
import { scenarios } from '../../../support/run';
import { read, write } from '../../../support/sandbox';
import { isListening, ownRclone } from './servers';

const on = (filesystem) => scenarios({ options: { defaultFilesystem: filesystem } });

describe('rcloneFs', () => {
  const open = ownRclone();

  it('says how to get a missing program', async () => {
    await on(open('store:', { program: 'no-such-rclone' })).fails(
      'Then there should be no file "a"',
      'needs the program "no-such-rclone", which was not found',
      'https://rclone.org/install/',
    );
  });

  it('shows why the program did not start', async () => {
    write({ rcd: "console.error('Failed to load config file'); process.exitCode = 1;" });
    await on(open('store:', { program: process.execPath })).fails(
      'Then there should be no file "a"',
      'did not start its server: Failed to load config file',
    );
  });

  it('refuses what is no remote without repeating it, and an unknown option', () => {
    for (const remote of [
      undefined,
      'SECRET',
      './SECRET:a',
      'https://me:SECRET@example.com',
      ':webdav,url=https://example.com,pass=SECRET:dir',
      ':ftp,pass=a:SECRET:dir',
      ':ftp,pass="SECRET:dir',
    ]) {
      expect(() => rcloneFs(remote), remote).to.throw(/^rcloneFs needs "remote:path"(?![^]*SECRET)/);
    }
    expect(() => rcloneFs('a:', { timeOut: 1 })).to.throw('no option "timeOut"');
  });

  it('names a store without its parameters, and hides them in what rclone says', () => {
    const { label, address, hide } = parseRemote(
      `:crypt,password='it''s, a:key',remote=":ftp,host=example.com,pass=inner:x",token="{""a"":""b""}":/my/dir/`,
    );
    expect([label, address]).to.deep.equal([':crypt:/my/dir/', 'rclone://:crypt/my/dir']);
    expect(hide('"it\'s, a:key", inner at example.com, "{\\"a\\":\\"b\\"}"')).to.equal('"…", … at example.com, "…"');
    expect(hide('Get "https://me:key@example.com:8/key?sig=key": EOF')).to.equal('Get "https://example.com:8": EOF');
  });

  it('hides a short value only as a whole word', () => {
    const { hide } = parseRemote(':webdav,user=u,pass=hunter2,a=t,b=(.:');
    const said = "couldn't decrypt password: input too short";
    expect(hide(said)).to.equal(said);
    expect(hide("user 'u', u:hunter2, xhunter2x, (. (a")).to.equal("user '…', …:…, x…x, … (a");
  });

  describe('with a stand-in for rclone on Drive', () => {
    // Node takes the first argument, "rcd", for its script.
    const OPTIONS = { program: process.execPath };
    const hold = (listings) => write({ 'store.json': JSON.stringify(listings) });
    beforeEach(() => {
      fs.copyFileSync(path.join(__dirname, 'stand-in.cjs'), 'rcd');
      hold({ '': [] });
    });

    it('fails on two entries of one name, also on the way, and on a file without a size', async () => {
      hold({ '': ['twice', 'twice', 'dir/', 'dir/', 'once', 'doc'], dir: [] });
      const { passes, fails } = on(open('drive:', OPTIONS));
      await passes('Then there should be a file "once"');
      await fails('Then file "twice" should not contain "a"', 'two entries named "twice"');
      await fails('Then there should be no file "dir/a"', 'two entries named "dir"');
      await fails('Given there is a file "dir/a"', 'two entries named "dir"');
      await fails('Then file "doc" should be empty', 'does not tell its size');
    });

    it('does not let rclone answer from its cache', () =>
      on(open('drive:', OPTIONS)).fails(
        ['Then there should be no file "a"', () => hold({ '': ['a'] }), 'Then there should be no file "a"'],
        '"a"',
      ));

    describe('ends the program', () => {
      const USE = `require('cucumber-fs/rclone').rcloneFs('drive:', { program: process.execPath }).list('/')`;
      const FOR_EVER = 'setInterval(() => {}, 1000)';
      async function untilEnded() {
        const port = Number(read('port'));
        for (const deadline = Date.now() + 30_000; await isListening(port); await sleep(20))
          expect(Date.now(), 'it still listens').to.be.below(deadline);
      }
      beforeEach(() => link());

      it('when it is closed, and starts it again on use', async () => {
        const drive = open('drive:', OPTIONS);
        await drive.list('/');
        expect(await isListening(Number(read('port')))).to.equal(true);
        await drive.close();
        expect(await isListening(Number(read('port')))).to.equal(false);
        expect(await drive.list('/')).to.deep.equal([]);
      });

      it('with a run that has nothing more to do', async () => {
        write({ 'main.cjs': `${USE}.then(console.log)` });
        expect(await node('main.cjs')).to.include({ status: 0, output: '[]\n' });
        await untilEnded();
      });

      for (const [title, code] of Object.entries({
        'with a run that is killed': `${USE}.then(ready); ${FOR_EVER}`,
        'with a thread that is terminated': `
          const { Worker, isMainThread, parentPort } = require('node:worker_threads');
          if (isMainThread) { const one = new Worker(__filename); one.on('message', () => one.terminate().then(ready)); }
          else ${USE}.then(() => parentPort.postMessage(''));
          ${FOR_EVER}`,
      })) {
        it(title, async () => {
          write({ 'main.cjs': `const ready = () => require('node:fs').writeFileSync('ready', '');\n${code}` });
          const { child, ended } = start(['main.cjs']);
          try {
            await until(() => fs.existsSync('ready'));
            if (title.endsWith('killed')) child.kill('SIGKILL');
            await untilEnded();
          } finally {
            child.kill('SIGKILL');
            await ended;
          }
        });
      }
    });
  });
});
