import fs from 'node:fs';
import { expect } from 'chai';
import { parentOf } from '../../../src/core/filesystem/paths';
import { collect } from '../../../src/core/filesystem/traversal/chunks';
import { makeDirectories } from '../../../src/core/filesystem/traversal/recursive';
import { basePath, cacheOnRead, copyOnWrite, filtered, memoryFs, mounted, osFs, readOnly } from '../../../src/index';
import { sftpFs } from '../../../src/sftp';
import { has, needs } from '../../support/capabilities';
import { files, scenarios } from '../../support/run';
import { picture, read, sandbox, write } from '../../support/sandbox';
import { startSftp } from '../../support/sftp';

const on = (defaultFilesystem) => scenarios({ options: { defaultFilesystem } });
const only = (tree) => `Then there should be only these files:\n${tree}`;

describe('basePath', () => {
  const { passes, fails } = on(() => basePath(osFs(), 'jail'));
  beforeEach(() => write({ 'jail/in': 'inside', 'outside/secret': 'secret' }));

  it('stops ".." at its root', async () => {
    await fails('Then there should be a file "../outside/secret"', 'does not exist');
    await passes('Given there is a file "../../x"', () =>
      expect(fs.readdirSync('jail').sort()).to.deep.equal(['in', 'x']),
    );
    expect(await basePath(osFs(), 'jail').stat('/../outside')).to.equal(undefined);
  });

  needs('links').it('lets no link lead out', async () => {
    for (const [name, target] of Object.entries({
      up: '../outside',
      absolute: `${sandbox.project}/outside`,
      chain: 'up',
      around: 'gone/../../outside',
    })) {
      fs.symlinkSync(target, `jail/${name}`);
      const before = picture();
      for (const step of [
        'Then there should be a file "L/secret"',
        'Then there should be no file "L/x"',
        'Given there is a file "L/secret"',
        'Given there is no file "L/secret"',
        'Given directory "L" permission is 0777',
        'When I copy "L" to "c"',
      ]) {
        await fails(step.replace('L', name), 'leads outside');
      }
      expect(picture()).to.deep.equal(before);
    }
  });

  needs('links').it('follows a link that stays in, however it is spelled', () =>
    passes(
      'Given there is a symlink "a" to "/in"',
      'And there is a symlink "b" to "$TEST_DIR/jail/in"',
      'Then file "a" should contain "inside"',
      'And file "b" should contain "inside"',
    ),
  );

  it('hides its prefix in errors', async () => {
    const error = await basePath(osFs(), 'jail')
      .list('/gone')
      .catch((caught) => caught);
    expect(`${error.message} ${error.path}`).to.include('gone').and.not.include('jail');
  });

  it('undoes changes although it is made for each scenario, and makes a missing base', async () => {
    const before = picture();
    await passes('Given there is a file "in"', 'And there is a file "new/f"', () =>
      expect(read('jail/in')).to.equal(''),
    );
    await on(() => basePath(osFs(), 'not/yet')).passes('Given there is a file "f"');
    expect(picture()).to.deep.equal(before);
  });
});

describe('readOnly', () => {
  it('refuses every writing step', async () => {
    write({ a: 'x' });
    const steps = [
      'there is a file "a"',
      'there is a directory "d"',
      'there is no file "a"',
      'file "a" permission is 0600',
      'there are these files:\n- b',
      'I move "a" to "b" in "mem" fs',
    ];
    for (const step of steps) await on(readOnly(osFs())).fails(`Given ${step}`, 'EROFS');
    expect(fs.readdirSync('.')).to.deep.equal(['a']);
  });
});

describe('copyOnWrite', () => {
  const { passes } = on(() => copyOnWrite(osFs()));

  it('shows what was added, changed and removed, and never writes its base', async () => {
    write({ 'd/a': 'a', 'gone/x': '', 'again/old': '' });
    const before = picture();
    await passes(
      'Given I append to "d/a":\n+',
      'And there is no directory "gone"',
      'And there is no directory "again"',
      'And there is a file "again/new"',
      only('- d/a: a+\n- again/new'),
      'And there should be no file "again/old"',
      () => expect(picture()).to.deep.equal(before),
    );
  });

  needs('links', 'modes').it('does the same through a link, and for modes', async () => {
    write({ 'd/a': 'a', 'd/b': 'b' });
    fs.chmodSync('d', 0o750);
    fs.symlinkSync('d/a', 'link');
    const before = picture();
    await passes(
      'Given I append to "link":\n+',
      'And file "d/b" permission is 0600',
      only('- d \'perm:"0750"\':\n  - a: a+\n  - b \'perm:"0600"\': b\n- link'),
      () => expect(picture()).to.deep.equal(before),
    );
  });
});

describe('a link under a layer', () => {
  const LAYERS = {
    copyOnWrite,
    filtered: (store) => filtered(store, () => true),
    basePath: (store) => basePath(store, '/'),
    'a stack': (store) => copyOnWrite(filtered(cacheOnRead(readOnly(copyOnWrite(store))), '**')),
  };
  let host, project;
  const jail = () => basePath(host, `${project}/jail`);

  // Where the disk has no links, memory holds the files.
  beforeEach(async () => {
    [host, project] = has('links') ? [osFs(), osFs().startDirectory] : [memoryFs(), '/project'];
    for (const [name, content] of Object.entries({ 'jail/d/s': 'inside', 'jail/out/s': 'decoy', 'out/s': 'outside' })) {
      await makeDirectories(host, parentOf(`${project}/${name}`));
      await host.write(`${project}/${name}`, Buffer.from(content));
    }
    for (const [name, target] of Object.entries({
      cur: `${project}/jail/d`,
      rooted: '/d',
      'd/self': `${project}/jail/d`,
      o: '../out',
      far: `${project}/out`,
    }))
      await host.makeLink(`${project}/jail/${name}`, target);
  });

  async function expectConfined(store, at = '') {
    const { fails } = on(store);
    for (const link of ['cur', 'rooted', 'd/self'])
      await fails(
        [`Then file "${at}${link}/s" should contain "inside"`, `And there should be no file "${at}${link}/s"`],
        'should not exist',
      );
    for (const link of ['o', 'far']) {
      await fails(`Then there should be no file "${at}${link}/x"`, 'leads outside');
      await fails(`Then file "${at}${link}/s" should contain "decoy"`, 'leads outside');
    }
  }

  for (const [name, layer] of Object.entries(LAYERS)) {
    it(`leads where it does in basePath and in a mount, under ${name}`, async () => {
      await expectConfined(() => layer(jail()));
      await expectConfined(() => layer(mounted({ '/srv/m': jail() })), 'srv/m/');
    });
  }

  needs('links').it('leads where it does on an SFTP server', async () => {
    const server = await startSftp();
    try {
      await expectConfined(() => copyOnWrite(sftpFs({ ...server.connection, root: `${sandbox.project}/jail` })));
    } finally {
      await server.stop();
    }
  });

  it('leads where it does under a basePath of a part', async () => {
    await expectConfined(() => basePath(basePath(host, project), 'jail'));
    await expectConfined(() => basePath(mounted({ '/srv/m': jail() }), 'srv'), 'm/');
  });

  it('stays within a mount whose root stops ".."', async () => {
    const memory = memoryFs();
    await memory.write('/s', Buffer.from('own'));
    for (const [name, target] of Object.entries({ '/up': '../../s', '/rooted': '/s' }))
      await memory.makeLink(name, target);
    for (const layer of Object.values(LAYERS))
      await on(() => layer(mounted({ '/m': memory }))).passes(
        'Then file "m/up" should contain "own"',
        'And file "m/rooted" should contain "own"',
      );
  });

  it('sees what copyOnWrite has changed, also once it is moved', () =>
    on(() => copyOnWrite(jail())).passes(
      'When I append to "cur/s":\n+',
      'And I move "cur" to "moved"',
      'And there is a file "new/n"',
      'And there is a symlink "fresh" to "/new"',
      'Then file "d/s" should contain "inside+"',
      'And file "moved/s" should contain "inside+"',
      'And there should be a file "fresh/n"',
      async () => expect(String(await collect(jail().read('/d/s')))).to.equal('inside'),
    ));
});

describe('cacheOnRead', () => {
  it('is emptied by a step that changes its files under another name', async () => {
    const { fails } = scenarios({ options: { commands: true, filesystems: { c: () => cacheOnRead(osFs()) } } });
    write({ a: 'one', 'add.cjs': 'require("fs").appendFileSync("a", "two")' });
    const absent = 'Then file "a" in "c" fs should not contain "two"';
    for (const change of ['When I append to "a":\ntwo', 'When I run `node add.cjs`'])
      await fails([absent, change, absent], '"two"');
    const none = 'Then there should be no files matching "d/*" in "c" fs';
    await fails(['Given there is a directory "d"', none, 'Given there is a file "d/new"', none], 'd/new');
  });

  it('reuses an answer until its time is up, or until "within" looks again', async () => {
    write({ a: 'one' });
    const seen = ['Then file "a" should contain "one"', files({ a: 'two' })];
    await on(() => cacheOnRead(osFs(), { ttl: 60_000 })).passes(
      ...seen,
      seen[0],
      'Then within 1 second, file "a" should contain "two"',
    );
    write({ a: 'one' });
    await on(() => cacheOnRead(osFs(), { ttl: 20 })).passes(
      ...seen,
      () => new Promise((resolve) => setTimeout(resolve, 40)),
      'Then file "a" should contain "two"',
    );
  });
});

describe('filtered', () => {
  beforeEach(() => write({ 'a.js': '', 'a.map': '', 'lib/b.js': '', 'lib/b.map': 'hidden' }));

  it('takes a glob, a regular expression, ignore rules or a predicate', async () => {
    for (const filter of ['**/*.js', /\.js$/g, { ignore: ['*.map'] }, (path) => !path.endsWith('.map')]) {
      await on(filtered(osFs(), filter)).passes(only('- a.js\n- lib/b.js'), 'And there should be no file "lib/b.map"');
    }
    await on(filtered(osFs(), { ignore: ['lib/'] })).passes(
      only('- a.js\n- a.map'),
      'And there should be no file "lib/b.js"',
    );
    expect(() => filtered(osFs(), ['*.js'])).to.throw('{ ignore: [rules] }');
  });

  it('keeps what it hides from writers', async () => {
    await on(filtered(osFs(), '**/*.js')).fails('Given there is a file "lib/b.map"', 'the filter hides');
    expect(read('lib/b.map')).to.equal('hidden');
  });

  needs('links').it('keeps what it hides from links', () =>
    on(filtered(osFs(), '**/*.js')).fails(
      ['Given there is a symlink "l.js" to "lib/b.map"', 'Then file "l.js" should contain "hidden"'],
      'does not exist',
    ),
  );
});

describe('mounted', () => {
  const { passes, fails } = on(() => mounted({ '/srv/site': basePath(osFs(), 'site'), '/cache': memoryFs() }));
  beforeEach(() => write({ 'site/index': 'x' }));

  it('shows its mounts as one tree, and moves between them', async () => {
    await passes('When I move "srv/site/index" to "cache/index"', only('- srv/site/\n- cache/index: x'));
    expect(read('site/index')).to.equal('x');
  });

  it('refuses writes outside the mounts, and removal of one', async () => {
    await fails('Given there is a file "srv/x"', 'EROFS');
    await fails('Given there is no directory "srv"', 'EROFS');
    await fails('Given there is no directory "srv/site"', 'Refusing');
    expect(() => mounted({ data: memoryFs() })).to.throw('must start with "/"');
    expect(() => mounted({ '/data': memoryFs })).to.throw('Call the function first');
  });
});
