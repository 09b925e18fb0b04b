import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import fc from 'fast-check';
import yazl from 'yazl';
import { basePath, copyOnWrite, createFile, memoryFs, osFs } from '../../../src/index';
import { s3Fs } from '../../../src/s3';
import { sftpFs } from '../../../src/sftp';
import { needs, program } from '../../support/capabilities';
import { attempt, inWorkspace } from '../../support/direct';
import { request, stalled } from '../../support/http';
import { link, node, until } from '../../support/process';
import { holds } from '../../support/property';
import { fails, files, passes, run, runFeature, scenarios } from '../../support/run';
import { startS3InMemory } from '../../support/s3-in-memory';
import { read, sandbox, unprivileged, write } from '../../support/sandbox';
import { startSftp } from '../../support/sftp';

const SERVE = 'Given I serve "site" over HTTP as "SITE"';
const SITE = {
  'site/index.html': 'home',
  'site/docs/index.html': 'docs',
  'site/a.txt': '0123456789',
  secret: 'SECRET',
};
const getter = (workspace) => (path, headers) => request(workspace.expand('$SITE'), path, headers);
const asking = (use) => (workspace) => use(getter(workspace), workspace);
const served = (use) => passes(SERVE, asking(use));
const gets = (...paths) => asking((get) => Promise.all(paths.map((path) => get(path))));
const summary = ({ status, text }) => `${status} ${text}`;

/** The disk, with other answers for "a.txt". */
const storeWith = (read, size) => {
  const stat = async (path) => {
    const found = await osFs().stat(path);
    return size && path.endsWith('a.txt') ? { ...found, size } : found;
  };
  return scenarios({ options: { defaultFilesystem: { ...osFs(), read, stat } } }, [SERVE]);
};

async function* reusingOneBuffer(bytes, length) {
  const buffer = Buffer.alloc(length);
  for (let at = 0; at < bytes.length; at += length) yield buffer.subarray(0, bytes.copy(buffer, 0, at));
}

function partsOf({ headers, bytes }) {
  const boundary = /^multipart\/byteranges; boundary=(.+)/.exec(headers['content-type'])?.[1];
  if (!boundary) return [[headers['content-range'], bytes.toString('latin1')]];
  const pieces = bytes.toString('latin1').split(`\r\n--${boundary}`);
  expect([pieces[0], pieces.at(-1)]).to.deep.equal(['', '--\r\n']);
  return pieces.slice(1, -1).map((piece) => /Content-Range: (.*)\r\n\r\n([^]*)/.exec(piece).slice(1));
}

describe('I serve over HTTP', () => {
  beforeEach(() => write(SITE));

  it('refuses a negative on a URL, and says what to write', async () => {
    for (const step of ['no file "$SITE/a.txt"', 'no directory "$SITE/a.txt"', 'no files matching "$SITE/a.txt"'])
      await fails([SERVE, `Then there should be ${step}`], '"$SITE/a.txt" is a URL', 'write "site/a.txt"');
    const negative = (name) => `Then there should be no file "https://host/${name}" in "mem" fs`;
    await fails(negative('a'), 'is a URL, not a path', 'write "./https://host/a"');
    await fails(
      ['Given there is a file "https:/host/a" in "mem" fs', negative('b'), negative('a')],
      'should not exist',
    );
  });

  describe('as the code under test', () => {
    const { passes, fails } = scenarios({ options: { filesystems: { x: () => basePath(osFs(), '.') } } }, [
      'Given I serve "site" in "x" fs over HTTP as "SITE"',
    ]);
    const unread = (path) => `Then file "${path}" in "x" fs should not have been read`;

    it('counts a download as a read, and no request that gets no content', async () => {
      await fails([gets('/a.txt'), unread('site/index.html'), unread('site/a.txt')], 'was read by the code under test');
      await passes(
        asking((get) => Promise.all([get('/a.txt', { method: 'HEAD' }), get('/a.txt', { range: 'bytes=99-' })])),
        gets('/docs', '/'),
        unread('site/a.txt'),
        unread('site/docs/index.html'),
        'And file "site/index.html" in "x" fs should have been read',
      );
    });

    it('counts it under another name of the file', () => {
      fs.linkSync('site/a.txt', 'other');
      return fails([gets('/a.txt'), unread('other')], 'through a hard link');
    });

    it('meets a reading fault', () =>
      passes(
        'And reading "a.txt" in "x" fs fails 1 time with EIO',
        asking(async (get) => expect((await get('/a.txt')).status).to.equal(500)),
        unread('site/a.txt'),
        asking(async (get) => expect(summary(await get('/a.txt'))).to.equal('200 0123456789')),
      ));
  });

  describe('answers', () => {
    it('GET and HEAD, with a type and a length', () => {
      const packed = gzipSync('text');
      write({
        'site/a.tar.gz': packed,
        'site/.hidden': 'h',
        'site/empty.JSON': '',
        'site/html': 'x',
        'site/a.constructor': 'x',
      });
      return served(async (get, workspace) => {
        expect(workspace.expand('$SITE')).to.match(/^http:\/\/127\.0\.0\.1:\d+$/);
        expect(summary(await get('/a.txt?v=1'))).to.equal('200 0123456789');
        for (const [name, type] of Object.entries({
          'a.txt': 'text/plain; charset=utf-8',
          'a.tar.gz': 'application/gzip',
          'empty.JSON': 'application/json',
          '.hidden': 'application/octet-stream',
          html: 'application/octet-stream',
          'a.constructor': 'application/octet-stream',
        })) {
          const bytes = fs.readFileSync(`site/${name}`);
          for (const method of ['GET', 'HEAD']) {
            const answer = await get(`/${name}`, { method, 'accept-encoding': 'gzip' });
            expect(answer.status).to.equal(200);
            expect(answer.headers).to.include({ 'content-type': type, 'content-length': String(bytes.length) });
            expect(answer.headers).not.to.have.property('content-encoding');
            expect(answer.bytes).to.deep.equal(method === 'GET' ? bytes : Buffer.alloc(0));
          }
        }
      });
    });

    it('index.html for a directory, behind a closing slash', () => {
      write({ 'site/bare/x': '', 'site/odd/index.html/': '' });
      return served(async (get) => {
        expect([summary(await get('/')), summary(await get('/docs/'))]).to.deep.equal(['200 home', '200 docs']);
        for (const [path, location] of [
          ['/docs?a=/b', '/docs/?a=/b'],
          ['//docs', '/docs/'],
          ['/%64ocs', '/%64ocs/'],
        ]) {
          const { status, headers } = await get(path);
          expect([status, headers.location]).to.deep.equal([301, location]);
        }
        for (const path of ['/bare/', '/bare', '/odd/', '/a.txt/', '/a.txt/x', '/A.TXT', '/DOCS/'])
          expect((await get(path)).status, path).to.equal(404);
      });
    });

    it('names that need encoding', () => {
      const names = ['a b', 'a+b', '100%', '%41', 'a#b', 'é日本', 'a&b=c;d', 'a~1', '..a', '@scope/name'];
      write(Object.fromEntries(names.map((name) => [`site/${name}`, name])));
      return served(async (get) => {
        for (const name of names) expect(summary(await get(`/${encodeURIComponent(name)}`))).to.equal(`200 ${name}`);
        for (const name of ['a+b', '100%']) expect(summary(await get(`/${name}`))).to.equal(`200 ${name}`);
      });
    });

    needs('any character in a name', 'any bytes in a name').it('names that only some disks have', () => {
      write({ 'site/a\\b:c?\n': 'odd', 'site/\\host/index.html': '' });
      fs.writeFileSync(Buffer.from('site/\xff', 'latin1'), 'raw');
      return served(async (get) => {
        expect([(await get('/a%5Cb:c%3F%0A')).text, (await get('/%FF')).text]).to.deep.equal(['odd', 'raw']);
        expect((await get('/\\host')).headers.location).to.equal('/%5Chost/');
      });
    });

    it('with what is there now', () =>
      served(async (get) => {
        const seen = [summary(await get('/a.txt'))];
        for (const change of [
          files({ 'site/a.txt': 'longer than before' }),
          () => fs.rmSync('site', { recursive: true }),
          files({ 'site/a.txt': 'again' }),
        ]) {
          change();
          seen.push(summary(await get('/a.txt')));
        }
        expect(seen).to.deep.equal(['200 0123456789', '200 longer than before', '404 ', '200 again']);
      }));

    it('405 for a write', () =>
      served(async (get) => {
        for (const method of ['PUT', 'POST', 'DELETE']) {
          const { status, headers } = await get('/a.txt', { method });
          expect([status, headers.allow]).to.deep.equal([405, 'GET, HEAD']);
        }
        expect(read('site/a.txt')).to.equal('0123456789');
      }));

    it('from memory, a layer, an archive, S3 and SFTP', async () => {
      const zip = new yazl.ZipFile();
      for (const [name, text] of Object.entries(SITE)) zip.addBuffer(Buffer.from(text), name);
      zip.end();
      await fs.promises.writeFile('a.zip', zip.outputStream);
      const [bucket, server] = [await startS3InMemory(), await startSftp()];
      const filesystems = {
        layer: () => copyOnWrite(basePath(osFs(), '.')),
        s3: s3Fs({ client: bucket.client, bucket: 'bucket' }),
        sftp: sftpFs({ ...server.connection, root: sandbox.project.replace(/^\w:/, '').replaceAll('\\', '/') }),
      };
      const check = asking(async (get) => {
        const answers = [
          get('/docs/'),
          get('/a.txt', { range: 'bytes=2-4' }),
          get('/b'),
          get('/../secret'),
          get('/%ff%00'),
        ];
        expect((await Promise.all(answers)).map(summary)).to.deep.equal([
          '200 docs',
          '206 234',
          '404 ',
          '404 ',
          '404 ',
        ]);
      });
      await scenarios({ options: { filesystems } })
        .passes(
          'When I open the archive "a.zip" as "zip" fs',
          ...['mem', 's3'].map((name) => `And I copy "site" to "site" in "${name}" fs`),
          ...['mem', 'layer', 'zip', 's3', 'sftp'].flatMap((name) => [
            `And I serve "site" in "${name}" fs over HTTP as "SITE"`,
            check,
          ]),
        )
        .finally(() => Promise.all([bucket.stop(), server.stop()]));
    });
  });

  describe('ranges', () => {
    it('are closed, open, suffixes, several or unsatisfiable', () =>
      served(async (get) => {
        const part = (range, text) => [`bytes ${range}/10`, text];
        for (const [range, status, ...parts] of [
          ['bytes=0-0', 206, part('0-0', '0')],
          ['bytes=7-', 206, part('7-9', '789')],
          ['bytes=8-99', 206, part('8-9', '89')],
          ['bytes=-2', 206, part('8-9', '89')],
          ['bytes=-99', 206, part('0-9', '0123456789')],
          ['bytes=1-3,2-4,50-', 206, part('1-4', '1234')],
          ['bytes=-1, 0-1', 206, part('9-9', '9'), part('0-1', '01')],
          ['bytes=10-', 416, part('*', '')],
          ['bytes=-0', 416, part('*', '')],
          ['bytes=a-b', 200, [undefined, '0123456789']],
          ['lines=0-1', 200, [undefined, '0123456789']],
        ]) {
          const answer = await get('/a.txt', { range });
          expect([answer.status, ...partsOf(answer)], range).to.deep.equal([status, ...parts]);
        }
        expect((await get('/a.txt', { method: 'HEAD', range: 'bytes=7-' })).headers['content-length']).to.equal('3');
        expect(summary(await get('/a.txt', { range: 'bytes=7-', 'if-range': '"old"' }))).to.equal('200 0123456789');
      }));

    it('hold the right bytes, however the store cuts and reuses its chunks', () => {
      const bytes = randomBytes(40);
      let length;
      const range = fc.tuple(fc.nat(39), fc.nat(8)).map(([start, more]) => [start, Math.min(start + more, 39)]);
      const positions = (ranges) => new Set(ranges.flatMap(([start, end]) => [...bytes.keys()].slice(start, end + 1)));
      const property = (get) =>
        holds(
          150,
          fc.integer({ min: 1, max: 41 }),
          fc.array(range, { minLength: 1, maxLength: 5 }),
          async (cut, asked) => {
            length = cut;
            const answer = await get('/a.txt', { range: `bytes=${asked.map((ends) => ends.join('-'))}` });
            const given = partsOf(answer).map(([heading, text]) => {
              const [start, end] = heading.match(/\d+/g).map(Number);
              expect(text).to.equal(bytes.toString('latin1', start, end + 1));
              return [start, end];
            });
            expect(positions(given)).to.deep.equal(positions(asked));
          },
        );
      return storeWith(() => reusingOneBuffer(bytes, length), 40).passes(asking(property));
    });

    needs(program('curl', '--version')).it('let curl go on with a download', () => {
      const bytes = randomBytes(3_000_000);
      write({ 'site/big': bytes, big: bytes.subarray(0, 1_000_001) });
      return scenarios({ options: { commands: true } }).passes(
        SERVE,
        'When I successfully run `curl -q --fail --silent --continue-at - --output big $SITE/big`',
        'Then file "big" should be the same as "site/big"',
      );
    });
  });

  describe('gives nothing outside', () => {
    it('by "..", its encodings, backslashes, drive letters or streams', () =>
      served(async (get, workspace) => {
        const absolute = encodeURI(workspace.locate('secret').path);
        for (const path of [
          ...[
            '/../secret',
            '../secret',
            '/docs/../../secret',
            '/%2e%2e/secret',
            '/.%2E%2Fsecret',
            '/%252e%252e/secret',
          ],
          ...[
            '/%c0%ae%c0%ae/secret',
            '/..\\secret',
            '/..%5Csecret',
            '/docs\\index.html',
            '/..%20/secret',
            '/.../secret',
          ],
          ...[
            `/${absolute}`,
            `/${absolute.replaceAll('/', '%5C')}`,
            '/C:',
            '/C:secret',
            '/a.txt::$DATA',
            '/a.txt.',
            '/NUL',
          ],
          ...['/a.txt%00', `/${'a'.repeat(300)}`, `${workspace.expand('$SITE')}/../secret`],
        ])
          expect(summary(await get(path)), path).to.match(/^40[04] $/);
      }));

    const LINKS = {
      in: 'docs',
      'in.json': 'a.txt',
      up: '..',
      out: '../secret',
      near: '../site2',
      loop: 'loop',
      broken: 'x',
    };
    const withLinks = asking(async (get) => {
      expect([summary(await get('/in/')), summary(await get('/in.json'))]).to.deep.equal([
        '200 docs',
        '200 0123456789',
      ]);
      for (const path of ['/out', '/up/secret', '/up/site/a.txt', '/near/x', '/loop', '/broken', '/trap/'])
        expect((await get(path)).status, path).to.equal(404);
    });
    const linking = [
      'Given there is a file "site2/x"',
      'And there is a symlink "site/trap/index.html" to "../../secret"',
      ...Object.entries(LINKS).map(([name, target]) => `And there is a symlink "site/${name}" to "${target}"`),
    ];

    it('by a link in memory, where those that stay inside work', () => {
      const fill = (workspace) =>
        Promise.all(Object.entries(SITE).map(([name, text]) => createFile(workspace.locate(name), text)));
      return scenarios({ options: { defaultFilesystem: memoryFs } }).fails(
        [fill, ...linking, SERVE, withLinks, 'Then there should be a file "got"'],
        'GET $SITE/out   404: "site/out" is a link that leads out of "site"',
        '"site/loop" is a link that goes round in a loop',
        '"site/broken" is a broken link',
      );
    });

    needs('links').it('by a link on the disk, also through a layer and a link to the directory', async () => {
      const { warnings } = await scenarios({ options: { filesystems: { base: basePath(osFs(), 'site') } } }).passes(
        ...linking,
        'And there is a symlink "current" to "site"',
        'And there is a symlink "site/absolute" to "$CWD/site/a.txt"',
        'And I serve "current" over HTTP as "SITE"',
        withLinks,
        asking(async (get) => expect((await get('/absolute')).status).to.equal(200)),
        'And I serve "/" in "base" fs over HTTP as "SITE"',
        withLinks,
      );
      expect(warnings).to.equal('');
    });

    needs('named pipes').it('and opens no pipe', () => {
      execFileSync('mkfifo', ['site/pipe']);
      return fails(
        [SERVE, gets('/pipe'), 'Then there should be a file "got"'],
        '404: "site/pipe" is a pipe, not a file',
      );
    });
  });

  describe('streams', () => {
    const MiB = 1024 * 1024;

    it('at the pace of the client, and closes the file when that leaves', () => {
      const state = { chunks: 0, isClosed: false };
      async function* endless() {
        try {
          for (const chunk = Buffer.alloc(MiB); ; state.chunks++) yield chunk;
        } finally {
          state.isClosed = true;
        }
      }
      return storeWith(endless, 4096 * MiB).passes(
        asking(async (get, workspace) => {
          const socket = await stalled(workspace.expand('$SITE'), 'GET /a.txt HTTP/1.1\r\nHost: x\r\n\r\n');
          await once(socket, 'readable');
          for (let i = 0; i < 100; i++) await get('/absent');
          expect(state.chunks).to.be.below(50);
          socket.destroy();
          await until(() => state.isClosed);
        }),
      );
    });

    it('a large file whole, to several clients at once', () => {
      const bytes = randomBytes(20 * MiB);
      write({ 'site/big': bytes });
      return served(async (get) => {
        for (const answer of await Promise.all([1, 2, 3].map(() => get('/big'))))
          expect(answer.bytes.equals(bytes)).to.equal(true);
      });
    });

    it('until the scenario ends, whatever its connections and its store do', async () => {
      let url, sockets;
      let reads = 0;
      async function* hanging() {
        if (reads++ === 0) await new Promise(() => {});
        yield Buffer.alloc(64 * MiB);
      }
      const GET = 'GET /a.txt HTTP/1.1\r\nHost: x\r\n\r\n';
      await storeWith(hanging, 64 * MiB).passes(async (workspace) => {
        url = workspace.expand('$SITE');
        sockets = await Promise.all(['', 'GET /a', GET, GET + GET].map((text) => stalled(url, text)));
        await until(() => reads === 3);
      });
      await until(() => sockets.every((socket) => socket.resume().destroyed));
      expect(await request(url, '/').catch(({ code }) => code)).to.equal('ECONNREFUSED');
    });

    it('without keeping the process alive', async () => {
      link();
      write({
        'main.js': `const workspace = require('cucumber-fs').createWorkspace();
          workspace.step('I serve "site" over HTTP as "SITE"').then(() => {
            const socket = require('net').connect(new URL(workspace.expand('$SITE')).port, '127.0.0.1');
            socket.write('GET / HTTP/1.1\\r\\nHost: x\\r\\n\\r\\n');
            socket.once('data', () => console.log('answered') ?? socket.unref());
          });`,
      });
      expect(await node('main.js')).to.include({ status: 0, output: 'answered\n' });
    });
  });

  describe('tells', () => {
    const broken = (chunks) =>
      async function* () {
        yield* chunks.map((text) => Buffer.from(text));
        throw Object.assign(new Error('the store is down'), { code: 'ENOENT' });
      };

    it('which requests went wrong, in a later failure and only there', async () => {
      const { warnings } = await fails(
        [SERVE, gets('/a.txt', '/v2/b.tgz', '/v2/b.tgz'), 'Then there should be a file "got"'],
        'These HTTP requests went wrong:\n  GET $SITE/v2/b.tgz   404: "site/v2" does not exist (2 times)',
      );
      expect(warnings).to.equal('');
      expect((await passes(SERVE, gets('/b'))).warnings).to.equal('');
    });

    it("of them after a failure in a step of the user's", async () => {
      const { warnings, attachments } = await run([SERVE, gets('/b'), () => expect.fail('no download')]);
      for (const text of [warnings, attachments[0].body])
        expect(text).to.include('GET $SITE/b   404: "site/b" does not exist');
    });

    it('of an error of the store, which is a 500, also where the scenario passes', async () => {
      const { warnings } = await storeWith(broken([])).passes(
        asking(async (get) => {
          for (const method of ['GET', 'HEAD']) expect((await get('/a.txt', { method })).status).to.equal(500);
        }),
      );
      expect(warnings).to.include('Warning: ').and.include('GET $SITE/a.txt   500: the store is down');
    });

    it('of it among many a 404', () =>
      storeWith(broken([])).fails(
        [gets('/a.txt'), gets(...Array.from({ length: 30 }, (_, i) => `/${i}`)), 'Then there should be a file "got"'],
        '… 21 others\n  GET $SITE/a.txt   500: the store is down',
      ));

    it('of an answer that was cut off, which the client cannot take for whole', async () => {
      const chunks = (...texts) =>
        async function* () {
          yield* texts.map((text) => Buffer.from(text));
        };
      const resized = 'the file no longer has the 10 bytes that it had';
      for (const [read, reason] of [
        [broken(['01234']), 'the store is down'],
        [chunks('01234'), resized],
        [chunks('01234', '567890'), resized],
      ]) {
        const { warnings } = await storeWith(read).passes(
          asking(async (get) => expect(await get('/a.txt').catch(({ code }) => code)).to.equal('ECONNRESET')),
        );
        expect(warnings).to.include(`cut off: ${reason}`);
      }
    });

    unprivileged('of a file or a directory that may not be read', async () => {
      for (const path of ['site/a.txt', 'site/docs']) fs.chmodSync(path, 0);
      const { warnings } = await served(async (get) => {
        for (const path of ['/a.txt', '/docs/']) expect((await get(path)).status).to.equal(500);
      });
      expect(warnings).to.include('GET $SITE/docs/   500: EACCES');
    });

    it('of a directory or a name that will not do', async () => {
      await fails('Given I serve "absent" over HTTP as "SITE"', '"absent" does not exist');
      await fails('Given I serve "secret" over HTTP as "SITE"', '"secret" is a file, not a directory');
      for (const name of ['', '$SITE', 'my site', '1'])
        await fails(`Given I serve "site" over HTTP as "${name}"`, "cannot be a variable's name");
      await fails('Given I serve "site" over HTTP as "CWD"', 'The variable CWD is built in');
      await scenarios({ options: { variables: { SITE: 'x' } } }).fails(SERVE, 'is set by the option "variables"');
    });
  });

  describe('$NAME', () => {
    const FETCH =
      'require("http").get(process.argv[2], { agent: false }, (answer) => answer.on("data", (text) => console.log(`${text} ${process.argv[2]}`)))';
    const withCommands = scenarios({ options: { commands: true } });

    it('works in commands, content and expected text, for each of two servers', () =>
      withCommands.passes(
        files({ 'get.js': FETCH }),
        SERVE,
        'And I serve "site/<regexp:d.*/>" over HTTP as "DOCS"',
        'And there is a file "url" with content "${SITE}/a"',
        (workspace) => expect(read('url')).to.equal(`${workspace.expand('$SITE')}/a`),
        'And I successfully run `node get.js $SITE`',
        'And I successfully run `node get.js $DOCS`',
        'Then the output should contain "home $SITE"',
        'And the output should contain:\ndocs $DOCS',
      ));

    it("works in the user's own steps, in its own scenario only", async () => {
      const seen = [];
      const after = ({ When }) => When('I note {string}:', (text, block) => void seen.push(`${text} ${block}`));
      const note = 'When I note "$SITE/a":\n"""\n$SITE\n"""';
      const { message } = await runFeature(
        `Feature: F\nScenario: A\n${note}\n${SERVE}\n${note}\nScenario: B\n${note}\n`,
        { after },
      );
      expect(message).to.equal('');
      expect(seen.join('\n')).to.match(/^\$SITE\/a \$SITE\n(http:\S+)\/a \1\n\$SITE\/a \$SITE$/);
    });

    it('stands for the URL in the text that would pass', () =>
      inWorkspace(async (workspace) => {
        await attempt(workspace, 'I serve "site" over HTTP as "SITE"');
        write({ log: workspace.expand('from $SITE/a and ${SITE}x') });
        const error = await attempt(workspace, 'there should be a file "log" with content:', 'other');
        expect(await error.accept()).to.deep.equal({ docString: 'from $SITE/a and ${SITE}x' });
      }));

    describe('with a proxy in the environment', () => {
      let proxy;
      beforeEach(async () => {
        proxy = http.createServer((_, response) => response.end('from the proxy'));
        await once(proxy.listen(0, '127.0.0.1'), 'listening');
        for (const name of Object.keys(process.env)) if (/proxy/i.test(name)) delete process.env[name];
        process.env.http_proxy = `http://127.0.0.1:${proxy.address().port}`;
        write({ 'show.js': 'console.log(`[${process.env.no_proxy} ${process.env.NO_PROXY}]`)' });
      });
      afterEach(() => proxy.close().closeAllConnections());
      const shows = (text) => [
        'When I successfully run `node show.js`',
        `Then the output of the last command should contain "[${text}]"`,
      ];

      it('is added to the exceptions of commands', async () => {
        await withCommands.passes(...shows('undefined undefined'), SERVE, ...shows('127.0.0.1 127.0.0.1'));
        await withCommands.passes(SERVE, 'And the environment is clean', ...shows('undefined undefined'));
        process.env.NO_PROXY = '.test';
        await withCommands.passes(SERVE, ...shows('.test,127.0.0.1 .test,127.0.0.1'));
        process.env.NO_PROXY = '*';
        await withCommands.passes(SERVE, ...shows('* *'));
      });

      needs(program('curl', '--version')).it('is reached directly, unless the scenario chooses the exceptions', () =>
        withCommands.passes(
          SERVE,
          'When I successfully run `curl -q --silent $SITE/a.txt`',
          'Then the output of the last command should contain "0123456789"',
          'When I unset the environment variable "no_proxy"',
          'And I successfully run `curl -q --silent $SITE/a.txt`',
          'Then the output of the last command should contain "from the proxy"',
        ),
      );
    });
  });
});
