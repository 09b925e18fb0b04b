import { expect } from 'chai';
import { needs } from '../../../support/capabilities';
import { itKeepsTheContract } from '../../../support/contract';
import { scenarios, TEMPORARY } from '../../../support/run';
import { configure, connectionString, freePort, ownRclone, STORES } from './servers';

const THERE = { 'site/index.html': 'home', 'site/css/a.css': 'a {}', 'top.txt': 'top' };
const NEGATIVES = [
  'Then there should be no file "a/b.txt"',
  'Then there should be no directory "a"',
  'Then there should be no files matching "**/*.txt"',
];
const REFUSAL = 'only in temporary directories and new paths';

for (const [title, serve, ...needed] of STORES) {
  needs(...needed).describe(`rclone on ${title}`, () => {
    const open = ownRclone();
    const on = (...args) => scenarios({ options: { defaultFilesystem: open(...args) } });
    let server, place;
    before(async () => (server = await serve()));
    after(() => server?.stop());
    beforeEach(async () => {
      configure(server);
      place = await server.newPlace();
    });

    describe('the contract', () => itKeepsTheContract(() => open(`store:${place.name}`), { onlyNewPaths: true }));

    it('reads what is there, and fails where it differs', async () => {
      await place.put(THERE);
      const { passes, fails } = on(`store:${place.name}/site`);
      await passes('Then there should be only these files:\n- index.html: home\n- css/a.css: "a {}"', ...NEGATIVES);
      await fails('Then there should be no file "css/a.css"', 'css/a.css');
      await fails('Then there should be no directory "css"', 'css');
      await fails('Then there should be a directory "cs"', '"cs"');
      await fails('Then file "index.html" should contain "away"', 'home');
    });

    it('writes new paths, and removes them with what a program added', async () => {
      await place.put(THERE);
      const before = await place.raw();
      await on(`store:${place.name}`).passes(
        'Given there is a file "site/new.txt" with content:\nnew',
        'And there are these files:\n- out/deep/a.txt: a\n- "out/it\'s [1] *.txt": odd',
        'And there is a directory "empty"',
        'When I copy "site/css" to "out/css"',
        'And I move "out/deep" to "out/moved"',
        'And there is a file "site/new.txt" with content:\nnewer',
        async () => {
          expect(await place.raw()).to.include({
            'site/new.txt': 'newer',
            'out/moved/a.txt': 'a',
            'out/css/a.css': 'a {}',
            "out/it's [1] *.txt": 'odd',
          });
          await place.put({ 'out/theirs/b.txt': 'b', 'empty/c.txt': 'c' });
        },
        'Then file "empty/c.txt" should contain "c"',
        'And there should be no directory "out/deep"',
        TEMPORARY,
        (workspace) => place.put({ [workspace.resolve('theirs/d.txt').slice(1)]: 'd' }),
        'Then there should be only these files:\n- theirs/d.txt: d',
      );
      expect(await place.raw()).to.deep.equal(before);
    });

    it('refuses to change or remove what was there, before anything changes', async () => {
      await place.put(THERE);
      const before = await place.raw();
      const fs = open(`store:${place.name}`);
      let seen;
      const after = (runner) => runner.AfterStep(async () => void (seen = await place.raw()));
      const { fails, passes } = scenarios({ options: { defaultFilesystem: fs }, after });
      for (const [step, phrase] of [
        ['Given there is a file "top.txt" with content:\nother', 'top.txt" was not changed'],
        ['When I append to "top.txt":\nx', 'top.txt" was not changed'],
        ['Given there is no file "top.txt"', 'top.txt" was not removed'],
        ['Given there is no directory "site"', 'site" was not removed'],
        ['When I move "site" to "elsewhere"', 'site" was not removed'],
        ['Given there are these files:\n- a/new.txt: a\n- site/css/a.css: other', 'a.css" was not changed'],
      ]) {
        await fails(step, phrase, REFUSAL);
        expect(seen, step).to.deep.equal(before);
      }
      await passes('Given there is a directory "site"', 'And there is no file "other.txt"');
      expect(await place.raw()).to.deep.equal(before);
    });

    it('sees at once what another program has changed', async () => {
      await place.put({ 'dir/a.txt': 'first', kept: '' });
      await on(`store:${place.name}`).passes(
        'Then file "dir/a.txt" should contain "first"',
        () => place.remove('dir'),
        'Then there should be no directory "dir"',
        () => place.put({ 'dir/a.txt': 'other', 'dir/b.txt': '' }),
        'Then file "dir/a.txt" should contain "other"',
        'And there should be a file "dir/b.txt"',
        'When there is a file "mine/deep/a.txt"',
        () => place.remove('mine'),
        'Then there should be no directory "mine"',
      );
    });

    describe('fails, and never takes it for absence, on', () => {
      const failsAlways = async (remote, ...phrases) => {
        const { fails } = on(...[remote].flat());
        const messages = [];
        for (const step of NEGATIVES) messages.push((await fails(step, ...phrases)).message);
        return messages.join('\n');
      };

      it('a misspelt remote', () => failsAlways(`stroe:${place.name}`, "'stroe:", 'rclone listremotes'));

      it('a misspelt bucket or root, which no step creates', async () => {
        const before = await server.places();
        await failsAlways('store:misspelt', 'rclone finds no bucket or directory "store:misspelt"');
        for (const step of [TEMPORARY, 'Given there is a file "a/b"'])
          await on('store:misspelt').fails(step, 'no bucket or directory');
        expect(await server.places()).to.deep.equal(before);
      });

      it('a misspelt directory in it', async () => {
        await place.put(THERE);
        await failsAlways(`store:${place.name}/stie`, `"store:${place.name}/stie"`, 'Check its spelling');
      });

      it('a root that is a file', async () => {
        await place.put(THERE);
        await failsAlways(`store:${place.name}/top.txt`, 'is a file');
      });

      it('a denied request, without showing the key', async () => {
        const wrong = server.wrongKey();
        const messages = await failsAlways(connectionString(server, place.name, wrong), 'EACCES', /40[13]|530/);
        expect(messages).not.to.include(wrong.pass ?? 'a-wrong-signature');
      });

      it('a dead server', async () => {
        const remote = connectionString(server, place.name, server.at(await freePort()));
        // Azure's library goes on trying by itself.
        if (server.type === 'azureblob')
          await failsAlways([remote, { timeout: 2000 }], 'did not answer within 2000 ms');
        else await failsAlways(remote, 'refused');
      });
    });
  });
}
