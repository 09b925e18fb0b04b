import fs from 'node:fs';
import { expect } from 'chai';
import { memoryFs } from '../../../src/index';
import { needs } from '../../support/capabilities';
import { started } from '../../support/commands';
import { files, scenarios } from '../../support/run';
import { write } from '../../support/sandbox';

const later = (code) => `When I run \`node -e "setTimeout(() => ${code}, 200)"\` in the background`;
const SERVER = 'When I run `node -e "setInterval(() => {}, 1000)"` in the background';

describe("Aruba's file checks, while a command runs", () => {
  const { passes, fails } = scenarios({ options: { aruba: true } });
  const hurried = scenarios({ options: { aruba: true, commandTimeout: 0.4 } });
  const WRITES = later("fs.writeFileSync('new', 'bad')");
  const CHANGES = later("fs.writeFileSync('old', 'bad')");
  const there = files({ old: 'good', bad: 'bad' });

  const checks = [
    [WRITES, 'the file "new" should[ not] exist', 'there is a file'],
    [later("fs.mkdirSync('new')"), 'the directory "new" should[ not] exist', 'there is a directory'],
    [WRITES, 'the following files should[ not] exist:\n| new |', '1 of 1 path failed'],
    [WRITES, 'a file matching %r<new> should[ not] exist', '"new" does'],
    [WRITES, 'a 3 byte file named "new" should[ not] exist', 'is a file of 3 bytes'],
    [CHANGES, 'the file "old" should[ not] contain "bad"', 'line 1: bad'],
    [CHANGES, 'the file "old" should[ not] contain exactly:\nbad', 'should not contain exactly'],
    [CHANGES, 'the file "old" should[ not] match /bad/', 'should not match'],
    [CHANGES, 'the file "old" should[ not] be equal to file "bad"', 'should not be equal'],
  ];
  for (const [command, check, phrase] of checks) {
    it(`wait for it: ${check.split('\n')[0]}`, async () => {
      await passes(there, command, `Then ${check.replace('[ not]', '')}`);
      await fails([there, command, `Then ${check.replace('[ not]', ' not')}`], phrase);
    });
  }

  it('wait for one that was started before the last', () =>
    fails([WRITES, 'And I run `node -e 0`', 'Then the file "new" should not exist'], 'there is a file'));

  it('give it time to act on an answer', () =>
    fails(
      [
        there,
        `When I run \`node -e "console.log('Sure?'); process.stdin.once('data', () => setTimeout(() => process.exit(fs.rmSync('old')), 100))"\` interactively`,
        'And I wait for the output to contain "Sure?"',
        'And I type "no"',
        'Then the file "old" should exist',
      ],
      '"old" does not exist',
    ));

  it('pass a negative once it has removed the file', () =>
    passes(there, later("fs.rmSync('old')"), 'Then the file "old" should not exist'));

  it('do not wait with a positive that holds, nor under "within"', async () => {
    const { warnings, steps } = await passes(
      there,
      SERVER,
      'Then the file "old" should contain "good"',
      'And within 1 second, the file "new" should not exist',
    );
    expect(warnings).to.equal('');
    expect(steps.map(({ duration }) => duration.seconds).slice(2)).to.deep.equal([0, 0]);
  });

  it('wait once for a server, and leave it running', async () => {
    const { warnings, steps } = await hurried.passes(
      'When I run `node -e "process.stdin.pipe(process.stdout)"` interactively',
      'Then the file "a" should not exist',
      'And the file "b" should not exist',
      'When I type "alive"',
      'And I close the stdin stream',
      started('alive'),
    );
    expect(warnings.match(/still ran after 0.4 seconds, so a check of files was made while it ran/g)).to.have.length(1);
    const [first, second] = steps.slice(1).map(({ duration }) => duration.seconds + duration.nanos / 1e9);
    expect(first).to.be.above(0.35);
    expect(second).to.be.below(0.35);
  });

  needs('sh', 'signals that can be caught').it('end one that outlasts an exit timeout which the scenario set', () =>
    fails(
      [
        'Given the default aruba exit timeout is 0.2 seconds',
        'When I run `sh -c \'trap "touch bad; exit" TERM; touch up; while :; do sleep 0.1; done\'` in the background',
        'Then within 5 seconds, the file "up" should exist',
        'Then the file "bad" should not exist',
      ],
      'there is a file',
      'a command ran out of time',
    ),
  );

  it('name the command that still runs when they fail', () =>
    hurried.fails(
      [SERVER, 'Then the file "a" should exist'],
      '"a" does not exist',
      '1000)"` still ran after 0.4 seconds.',
    ));

  it('refuse a faulty check', () =>
    hurried.fails([there, SERVER, 'Then the file "old" should contain ""'], 'would check nothing'));
});

describe("Aruba's view of a file", () => {
  const there = files({ crlf: 'one\r\ntwo\r\n', colour: 'a \x1b[1;31mred\x1b[0m b\n', source: 'say("a\\nb")' });
  const { passes, fails } = scenarios({ options: { aruba: true } }, [there]);

  const holding = [
    'the file "crlf" should[ not] contain "one\\ntwo"',
    'the file "crlf" should[ not] contain:\none\ntwo\\n',
    'the file "crlf" should[ not] contain exactly:\none\ntwo',
    'the file "crlf" should[ not] match /^one$/',
    'the file "colour" should[ not] contain "a red b"',
    'the file "colour" should[ not] contain "\\e[1;31mred"',
    'the file "colour" should[ not] contain "31m"',
    'the file "colour" should[ not] match /\\Aa red b\\z/',
    'the file "colour" should[ not] match /\\033\\[0m/',
    'the file "source" should[ not] contain:\n"a\\nb"',
    'the file "source" should[ not] contain:\n"a\nb"',
  ];
  for (const check of holding) {
    it(`holds a positive and fails its negative: ${JSON.stringify(check)}`, async () => {
      await passes(`Then ${check.replace('[ not]', '')}`);
      await fails(`Then ${check.replace('[ not]', ' not')}`, /should not (contain|match)/);
    });
  }

  it('is named where it alone has the forbidden text', async () => {
    await fails('Then the file "colour" should not contain "a red"', 'line 1: a red b', 'as Aruba sees it');
    await fails('Then the file "colour" should not match /a red/', 'as Aruba sees it');
  });

  it('keeps colour codes in an exact check, as Aruba does', () =>
    fails('Then the file "colour" should contain exactly:\na red b', 'does not have the expected content'));

  it('is not taken by our own sentences', () =>
    fails('Then file "colour" should contain "a red b"', 'does not contain "a red b"'));

  it('reads a colour code in quoted text that is written, and no other \\e', () =>
    passes(
      'Given a file named "a" with "\\e[31mC:\\examples\\033[0m"',
      (workspace) => expect(fs.readFileSync(workspace.resolve('a'), 'utf8')).to.equal('\x1b[31mC:\\examples\x1b[0m'),
      'Then the file "a" should contain exactly "\\e[31mC:\\examples\\033[0m"',
    ));
});

describe('a path that starts with %/', () => {
  const { passes, fails } = scenarios({ options: { aruba: true } });

  it('is a fixture, in whichever folder has it', async () => {
    write({ 'fixtures/a': 'one', 'spec/fixtures/deep/b': 'two' });
    await passes(
      'Given I copy the file "%/a" to "a"',
      'And I copy a directory from "%/deep" to "copied"',
      'Then there should be only these files:\n- a: one\n- copied:\n  - b: two',
      'And the file "copied/b" should be equal to file "%/deep/b"',
    );
    await fails('Then the file "%/a" should not exist', '"%/a" should not exist');
    await fails('Then there should be no file "%/deep/*"', 'should not exist');
    await fails('Given I copy the file "%/gone" to "a"', '"%/gone" does not exist');
  });

  it('is copied without its directory where it ends in /., and is never entered', async () => {
    write({ 'fixtures/app/a': 'one' });
    await passes('Given I copy the directory "%/app/." to "."', 'Then there should be only these files:\n- a: one');
    await fails('When I cd to "%/app"', 'is the fixture itself', 'I use a fixture named "app"');
  });

  it('is put back after a step changes it', async () => {
    write({ 'fixtures/a': 'one' });
    await passes('Given I append to "%/a" with "!"', 'Then the file "%/a" should contain exactly "one!"');
    expect(fs.readFileSync('fixtures/a', 'utf8')).to.equal('one');
  });

  it('is on the disk where the default filesystem is not', () => {
    write({ 'fixtures/a': 'one' });
    return scenarios({ options: { aruba: true, defaultFilesystem: memoryFs } }).passes(
      'Given I copy the file "%/a" to "a"',
      'Then there should be only these files:\n- a: one',
    );
  });

  it('fails where there is no folder of fixtures', () =>
    fails('Then the file "%/a" should not exist', 'names a fixture, and there is none of fixtures/'));

  it('is plain without the option', () =>
    scenarios().passes(files({ '%/a': '', 'fixtures/b': '' }), 'Then there should be a file "%/a"'));
});
