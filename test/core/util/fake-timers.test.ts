import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { tarOf, zipOf } from '../../support/archive-bytes';
import { has } from '../../support/capabilities';
import { STAYS } from '../../support/commands';
import { EVERY_OPTION, examples, runWithSupport } from '../../support/foreign-run';
import { link } from '../../support/process';
import { picture, sandbox, write } from '../../support/sandbox';
import { projectOnServer } from '../../support/server-disk';
import { startSftp } from '../../support/sftp';

const TIMERS = `{ toFake: ['setTimeout', 'clearTimeout', 'setImmediate', 'setInterval', 'Date'] }`;
const install = (config) => `clock = require('@sinonjs/fake-timers').install(${config})`;
const inHooks = (config) => ['', `Before(() => void (${install(config)})); After(() => void clock.uninstall());`];

const WAYS = {
  'timers, in a hook': inHooks(TIMERS),
  'timers, before the library loads': [install(TIMERS), ''],
  'all, in a hook': inHooks(''),
  // With fake ticks from the start, Cucumber itself runs nothing.
  'all but ticks, before the library loads': [install(`{ toNotFake: ['nextTick'] }`), ''],
};

const opening = (name, file = 'a') => [
  `When I open the archive "${name}" as "x" fs`,
  `Then file "${file}" in "x" fs should contain "text"`,
];
const SCENARIOS = {
  ...examples(),
  zip: opening('a.zip'),
  'zip with a nameless entry': opening('nameless.zip'),
  tar: opening('a.tar'),
  'tar.gz': opening('a.tgz'),
  gzip: opening('a.gz'),
  ...(has('git') && {
    git: ['When I open revision "HEAD" of "." as "x" fs', 'Then file "a" in "x" fs should contain "text"'],
  }),
  SFTP: ['Given there is a file "new" in "server" fs', 'Then file "a" in "server" fs should contain "text"'],
  waiting: [
    'Given the working directory is temporary',
    `When I run \`node -e "setTimeout(() => fs.writeFileSync('late', ''), 100); ${STAYS}"\` in the background`,
    'Then within 20 seconds, there should be a file "late"',
    'And the clock is still fake',
  ],
  undoing: ['Given there is no file "a"', 'And there is a file "a.zip"'],
  'giving up': ['Then within 0.1 seconds, there should be a file "never"'],
};

// From Python's zipfile: the file "a", and a directory whose name is empty.
const NAMELESS_ZIP =
  'UEsDBBQAAAAAAAAAIQDHp4s7BAAAAAQAAAABAAAAYXRleHRQSwMEFAAAAAAAAAAhAAAAAAAAAAAAAAAAAAAAAABQSwECFAMUAAAA' +
  'AAAAACEAx6eLOwQAAAAEAAAAAQAAAAAAAAAAAAAAgAEAAAAAYVBLAQIUAxQAAAAAAAAAIQAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA' +
  'AADtQSMAAABQSwUGAAAAAAIAAgBdAAAAQQAAAAAA';

async function writeSamples() {
  const tar = await tarOf([['a', 'text']]);
  write({
    a: 'text',
    'a.zip': await zipOf({ a: 'text' }),
    'a.tar': tar,
    'a.tgz': gzipSync(tar),
    'a.gz': gzipSync('text'),
  });
  write({ 'nameless.zip': Buffer.from(NAMELESS_ZIP, 'base64') });
  if (!has('git')) return;
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of ['init -q', 'add a', 'commit -qm First']) execFileSync('git', [...identity, ...args.split(' ')]);
}

describe('under fake timers', () => {
  let server;
  beforeEach(async () => (server = await startSftp()));
  afterEach(() => server.stop());

  for (const [way, [first, last]] of Object.entries(WAYS)) {
    it(`every step works: ${way}`, async () => {
      link('@sinonjs/fake-timers');
      await writeSamples();
      const before = picture();
      const { output } = await runWithSupport(
        `const assert = require('node:assert');
        let clock;
        ${first}
        const server = require('cucumber-fs/sftp').sftpFs(${JSON.stringify({ ...server.connection, root: projectOnServer() })});
        new (require('cucumber-fs').FsManager)({ ...${JSON.stringify({ ...EVERY_OPTION, aruba: false })}, filesystems: { server } }).register();
        Given('the clock is still fake', () => {
          assert.ok(setTimeout.clock);
          assert.equal('clock' in process.nextTick, clock.methods.includes('nextTick'));
        });
        ${last}`,
        SCENARIOS,
      );
      const count = Object.keys(SCENARIOS).length;
      expect(output).to.include(`${count} scenarios (1 failed, ${count - 1} passed)`, output);
      expect(output).to.include('After 0.1 seconds: "never" does not exist');
      fs.rmSync('features', { recursive: true });
      expect(picture()).to.deep.equal(before);
      expect(fs.readdirSync(sandbox.tmp).filter((name) => !name.includes('backups'))).to.deep.equal([]);
    });
  }
});
