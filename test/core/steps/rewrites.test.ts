import fs from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { install } from '@sinonjs/fake-timers';
import { expect } from 'chai';
import { pack } from 'tar-stream';
import { basePath, copyOnWrite, createWorkspace, memoryFs, osFs } from '../../../src/index';
import { needs } from '../../support/capabilities';
import { inTemporary, onDiskAndInMemory, put, run, scenarios, TEMPORARY } from '../../support/run';
import { write } from '../../support/sandbox';
import { updates } from '../../support/updating';
import { strictly } from '../../support/warnings';

const remember = (path = '.') => `Given I remember the files in "${path}"`;
const NONE = 'Then no files should have been rewritten';
const only = (...paths) =>
  `Then only these files should have been rewritten:\n${paths.map((path) => `| ${path} |`).join('\n')}`;
const BUILT = [put({ a: '1', 'd/b': '2', c: '3' }), remember()];

onDiskAndInMemory('a rewrite', ({ passes, fails }) => {
  it('is a file that is added, removed or written', async () => {
    const rebuilt = [...BUILT, put({ a: '1', 'd/b': 'x', 'e/f': '' }), 'When there is no file "c"'];
    await passes(...rebuilt, only('./a', 'd/<regexp:./>', 'c', 'e/f'));
    await fails(
      [...rebuilt, NONE],
      '4 files in "."',
      'a   written with the same bytes\n  c   removed\n  d/b   modified\n  e/f   added',
    );
    await fails(
      [...rebuilt, only('a', 'c', 'x', 'y<regexp:./>')],
      '"x" was not rewritten',
      'No rewritten file is left for',
      'Not in the table:\n  d/b',
      '| e/f |',
    );
  });

  it('is no read, empty directory or ignored file', () =>
    passes(
      ...BUILT,
      'Then file "a" should contain "1"',
      put({ 'new/': '', 'x.log': '' }),
      'Given I ignore files matching "*.log"',
      NONE,
    ));

  needs('modes').it('is no change of mode', () =>
    passes(...BUILT, (workspace) => workspace.nodeFs().chmodSync(workspace.resolve('a'), 0o600), NONE),
  );

  it('is a touch', () => fails([...BUILT, 'When I touch "a"', NONE], 'a   written with the same bytes'));
  it('has one path a row', () => fails([...BUILT, only('modified | a')], 'Each row of this table is one path'));
});

describe('a rewrite', () => {
  for (const [name, options] of Object.entries({ disk: {}, memory: { defaultFilesystem: memoryFs } }))
    it(`is seen within the tick of the clock, on the ${name}`, async () => {
      for (let round = 0; round < 40; round++) {
        const workspace = createWorkspace(options);
        await workspace.step(TEMPORARY);
        put({ a: '1' })(workspace);
        await workspace.step(remember());
        workspace.nodeFs().writeFileSync(workspace.resolve('a'), '1');
        const message = await workspace.step(NONE).catch(String);
        await workspace.close();
        expect(message).to.include('written with the same bytes');
      }
    });

  it('is seen where the time is set back, or another file is moved in', async () => {
    const stamped = (name) => () => (write({ [name]: '1' }), fs.utimesSync(name, 1000, 1000));
    await inTemporary.fails([stamped('a'), remember(), stamped('a'), NONE], 'written with the same bytes');
    await inTemporary.fails(
      [stamped('d/a'), stamped('e/a'), remember('d'), () => (fs.renameSync('d', 'f'), fs.renameSync('e', 'd')), NONE],
      'written with the same bytes',
    );
  });

  it('is seen through layers, and an archive has none', async () => {
    write({ a: '1' });
    const layered = scenarios({ options: { defaultFilesystem: () => copyOnWrite(basePath(osFs(), '.')) } });
    await layered.fails(
      [remember(), NONE, 'Given there is a file "a" with content "1"', NONE],
      'written with the same bytes',
    );
    const tar = pack();
    tar.entry({ name: 'a' }, '');
    tar.finalize();
    await inTemporary.passes(
      put({ 't.tar': await buffer(tar) }),
      'And I open the archive "t.tar" as "t" fs',
      'And I remember the files in "t" fs',
      'Then no files in "t" fs should have been rewritten',
    );
  });

  it('is refused where a store keeps only the time that a program may set', () => {
    const coarse = () => {
      const memory = memoryFs();
      return { ...memory, stat: (path) => memory.stat(path).then((stat) => stat && { ...stat, changed: undefined }) };
    };
    return scenarios({ options: { defaultFilesystem: coarse } }).fails([...BUILT, NONE], 'cannot tell a rewrite');
  });

  it('is refused in memory under a fake Date, which would give a rewrite the same time', async () => {
    const clock = install({ toFake: ['Date'] });
    try {
      await scenarios({ options: { defaultFilesystem: memoryFs } }).fails([...BUILT, NONE], 'Date, which is faked');
    } finally {
      clock.uninstall();
    }
  });

  it('has its table written by an update', async () => {
    const steps =
      'Given there is a file "d/a"\nAnd I remember the files in "d"\nAnd there is a file "d/a"\nAnd there is a file "d/b"';
    for (const row of ['', 'old']) {
      const { text } = await updates(`Feature: F\nScenario: S\n${steps}\n${only(row)}\n`);
      expect(text).to.match(/rewritten:\n\| a \|\n\| b \|\n$/);
    }
  });
});

describe('several remembered directories', () => {
  const { passes, fails } = strictly();
  const unchanged = (path) => `Then no files in "${path}" should have changed`;
  const given = [put({ 'a/x': '', 'b/x': '' }), remember('a'), remember('b'), put({ 'a/y': '' })];

  it('are checked by name, or the last without one', async () => {
    await passes(
      ...given,
      'Then no files should have changed',
      'And only these files in "./a/" should have changed:\n| added | y |',
    );
    await fails([...given, unchanged('b'), unchanged('a')], 'Files in "a" have changed');
    await fails([...given, 'Then no files in "a" should have been rewritten'], 'y   added');
    await fails(
      [...given, unchanged('.')],
      '"." is not remembered, only "a", "b"',
      'Given I remember the files in "."',
    );
  });

  it('warn of one that no step checks', async () => {
    const { problems, message } = await run([TEMPORARY, ...given, unchanged('b')], {
      options: { failOnWarning: true },
    });
    expect(problems.map(({ isHook }) => isHook)).to.deep.equal([true]);
    expect(message).to.include('hides the memory of "a"').and.include(unchanged('a'));
  });
});
