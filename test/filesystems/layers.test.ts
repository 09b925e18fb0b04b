import fs from 'node:fs';
import { expect } from 'chai';
import { basePath, cacheOnRead, copyOnWrite, filtered, memoryFs, mounted, osFs, readOnly } from '../../src/index';
import { needs } from '../support/capabilities';
import { files, scenarios } from '../support/run';
import { picture, read, sandbox, write } from '../support/sandbox';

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
  needs('links', 'modes').it('shows every kind of change, and never writes its base', async () => {
    write({ 'd/a': 'a', 'd/b': 'b', 'gone/x': '', 'again/old': '' });
    fs.chmodSync('d', 0o750);
    fs.symlinkSync('d/a', 'link');
    const before = picture();
    await on(() => copyOnWrite(osFs())).passes(
      'Given I append to "link":\n+',
      'And file "d/b" permission is 0600',
      'And there is no directory "gone"',
      'And there is no directory "again"',
      'And there is a file "again/new"',
      only('- d \'perm:"0750"\':\n  - a: a+\n  - b \'perm:"0600"\': b\n- again/new\n- link'),
      'And there should be no file "again/old"',
      () => expect(picture()).to.deep.equal(before),
    );
  });
});

describe('cacheOnRead', () => {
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
