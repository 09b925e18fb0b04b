// Libraries load on first use, which may be after a suite has mocked node:fs.
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { tarOf, zipOf } from '../../support/archive-bytes';
import { block, examples, runWithSupport } from '../../support/foreign-run';
import { link } from '../../support/process';
import { read, REPOSITORY, sandbox, write } from '../../support/sandbox';
import { projectOnServer } from '../../support/server-disk';
import { startSftp } from '../../support/sftp';

const register = (options = '{}') => `new (require('cucumber-fs').FsManager)(${options}).register();`;

describe('under mock-fs', () => {
  beforeEach(() => link('mock-fs'));

  const mocking = (files) =>
    `const mock = require('mock-fs'); Before(() => mock(${files})); After(() => mock.restore());`;

  it('every step works in memory', async () => {
    const scenarios = examples({ commands: false, aruba: false });
    const options = `{ defaultFilesystem: require('cucumber-fs').memoryFs }`;
    const { output } = await runWithSupport(`${register(options)} ${mocking('{}')}`, scenarios);
    const count = Object.keys(scenarios).length;
    expect(output).to.include(`${count} scenarios (${count} passed)`, output);
  });

  it('globs and archives read the mock, and commands and SFTP work', async () => {
    write({ a: 'text', 'a.zip': await zipOf({ a: 'text' }), 'a.tgz': gzipSync(await tarOf([['a', 'text']])) });
    const server = await startSftp();
    const scenarios = {
      glob: ['Then there should be 2 files matching "a*"'],
      archives: [
        'When I open the archive "a.zip" as "zip" fs',
        'And I open the archive "a.tgz" as "tar" fs',
        'Then directory "/" in "zip" fs should be the same as "/" in "tar" fs',
      ],
      command: ['When I successfully run `node -e 0`'],
      SFTP: ['Then file "a" in "server" fs should contain "text"'],
    };
    const { output } = await runWithSupport(
      `const server = require('cucumber-fs/sftp').sftpFs(${JSON.stringify({ ...server.connection, root: projectOnServer() })});
      ${register('{ commands: true, filesystems: { server } }')}
      ${mocking(`{ 'a.zip': mock.load('a.zip', { lazy: false }), 'a.tgz': mock.load('a.tgz', { lazy: false }) }`)}`,
      scenarios,
    ).finally(() => server.stop());
    expect(output).to.include('4 scenarios (4 passed)', output);
  });

  it('a temporary directory is in the mock, and a change that would need a backup is refused', async () => {
    write({ real: 'original' });
    const { output } = await runWithSupport(
      `const mock = require('mock-fs');
      ${register()}
      Given('the disk is mocked', () => mock({ real: 'mocked' }));
      require('@cucumber/cucumber').AfterAll(() => mock.restore());`,
      {
        'still mocked at clean-up': [
          'Given there is a file "real"',
          'And the disk is mocked',
          'Then file "real" should contain "mocked"',
        ],
        temporary: [
          'Given the working directory is temporary',
          'And there is a file "d/a"',
          'Then there should be no file "b"',
          'And there should be a file "d/a"',
        ],
        refused: ['Given there is a file "new"'],
      },
    );
    expect(output)
      .to.include('3 scenarios (1 failed, 2 passed)', output)
      .and.include('mock-fs is standing in for the disk');
    expect([read('real'), fs.readdirSync(sandbox.tmp)]).to.deep.equal(['original', []]);
  });

  it("leaves a bypass of the user's in force", async () => {
    write({ real: '' });
    const { output } = await runWithSupport(
      `const mock = require('mock-fs');
      ${register()}
      Given('memory is first used in a bypass', () => {
        mock({});
        const isReal = mock.bypass(() => require('cucumber-fs').memoryFs() && require('node:fs').existsSync('real'));
        mock.restore();
        require('node:assert').ok(isReal);
      });`,
      { bypass: ['Given memory is first used in a bypass'] },
    );
    expect(output).to.include('1 scenario (1 passed)', output);
  });
});

describe('a library that does not load', () => {
  const USES = {
    picomatch: ['Then there should be no files matching "*.@(map|ts)"'],
    'brace-expansion': ['Then there should be no file "*.{map,ts}"'],
    re2js: ['Then file "a" should not contain "<regexp:(?i)b+/>"'],
    yaml: ['Then there should be these files:', ...block('- a: { b }')],
    'jsonc-parser': ['Then there should be a file "a" with JSON content:', ...block('{ 1')],
    shlex: ["When I run `echo $'a'`"],
    yauzl: ['When I open the archive "a.zip" as "a" fs'],
    'seek-bzip': ['When I open the archive "a.bz2" as "a" fs'],
    memfs: ['Then within 100 seconds, there should be no file "a" in "mem" fs'],
    ssh2: ['Then there should be no file "a" in "server" fs'],
    '@aws-sdk/client-s3': ['Then there should be no file "a" in "bucket" fs'],
    ignore: ['Then there should be no file "a" in "forgiving" fs'],
  };

  it('is named, and nothing else is blamed or let pass', async () => {
    link();
    write({ a: 'a', 'a.zip': `PK\x05\x06${'\0'.repeat(18)}`, 'a.bz2': 'BZh9' });
    const { output } = await runWithSupport(
      `const { filtered, osFs } = require('cucumber-fs');
      const forgiving = { ...osFs(), async stat(path) { try { await filtered(osFs(), { ignore: ['a'] }).stat(path); } catch {} } };
      ${register(`{ commands: true, filesystems: {
        forgiving,
        server: require('cucumber-fs/sftp').sftpFs({ sock: new (require('node:stream').PassThrough)(), root: '/' }),
        bucket: () => require('cucumber-fs/s3').s3Fs({ client: { send() {} }, bucket: 'bucket' }),
      } }`)}
      const Module = require('node:module');
      const load = Module._load;
      Module._load = (name, parent, ...rest) => {
        if (parent?.filename.includes(${JSON.stringify(path.join(REPOSITORY, 'dist'))}) && ${JSON.stringify([...Object.keys(USES), './memfs.js'])}.includes(name)) throw new Error('EIO: it broke');
        return load(name, parent, ...rest);
      };`,
      USES,
    );
    const messages = [...output.matchAll(/[✖×] .*\n(?: +"""[^]*?"""\n)? +(.*)/g)].map(([, message]) => message);
    expect(messages, output).to.deep.equal(
      Object.keys(USES).map((name) => `cucumber-fs cannot load the library "${name}": EIO: it broke`),
    );
    expect(output).to.include('Most likely node:fs is mocked, or node_modules is incomplete');
  });
});
