import { expect } from 'chai';
import { needs } from '../../support/capabilities';
import { js, STAYS, TERMINAL } from '../../support/commands';
import { onDiskAndInMemory, put, scenarios, TEMPORARY } from '../../support/run';
import { write } from '../../support/sandbox';
import { refuses } from '../../support/updating';
import { warns } from '../../support/warnings';

const later = (milliseconds, act) => (workspace) => void setTimeout(() => act(workspace), milliseconds);
const every = (glob, check) => `Then for every file matching "${glob}", ${check}`;

onDiskAndInMemory('"for every file"', ({ passes, fails }) => {
  it('reports all that fail', () =>
    fails(
      [put({ a: 'no', b: 'yes', 'c/d': 'no' }), every('**', 'file "$FILE" should contain "yes"')],
      'fails for 2 of 3 files matching "**"',
      'a:\n  "a" does not contain',
      'c/d:\n  "c/d" does not contain',
    ));

  it('takes a path as plain text, and forgets it afterwards', () =>
    passes(
      put({ '[id].js': '[id].js', '$CWD.js': '$CWD.js', './~/x.js': './~/x.js', 'i.js.map': '' }),
      every('**/*.js', 'there should be a file "$FILE" with content "${FILE}"'),
      every('*.js', 'there should be no file "$FILE.map"'),
      (workspace) => expect(workspace.expand('$FILE')).to.equal('$FILE'),
    ));

  it('fails where it would check nothing', async () => {
    await fails([put({ a: '' }), every('*.js', 'file "$FILE" should be empty')], 'No file matches "*.js"');
    await fails([put({ a: '' }), every('*', 'there should be no file "$file.map"')], 'has no $FILE');
    await fails(every('*', 'there is a file "$FILE"'), '"for every file" takes an assertion', 'Did you mean');
  });

  it('says where the assertion names no filesystem', async () => {
    const given = 'Given there is a file "a" in "mem" fs';
    const step = (where) => `Then for every file matching "*" in "mem" fs, file "$FILE"${where} should be empty`;
    await passes(given, step(' in "mem" fs'));
    await fails([given, step('')], 'add: in "mem" fs');
  });
});

describe('"for every file" on another filesystem', () => {
  it('warns where the assertion holds on the default one', () => {
    const step = (path) => `Then for every file matching "*" in "mem" fs, there should be no file ${path}`;
    return warns({
      given: ['Given there is a file "a" in "mem" fs'],
      step: step('"$FILE.map"'),
      says: 'looked in the default filesystem',
      ways: [
        ['in "mem" fs', step('"$FILE.map" in "mem" fs')],
        ['"./$FILE"', step('"./$FILE.map"')],
      ],
    });
  });
});

describe('"for N seconds"', () => {
  const { passes, fails } = scenarios({ options: { commands: true, failOnWarning: true } }, [TEMPORARY]);

  it('lasts that long', async () => {
    const start = performance.now();
    await passes('Then for 0.3 seconds, there should be no file "a"');
    expect(performance.now() - start).to.be.above(300);
  });

  it('fails as soon as it does not hold', () =>
    fails(
      [later(200, put({ a: '' })), 'Then for 50 seconds, there should be no file "a"'],
      /^After \d\.\d\d of 50 seconds: "a" should not exist/,
    ));

  it('reads the output so far, and gives a command time', async () => {
    const server = js(`setTimeout(() => console.error('warning'), 300); ${STAYS}`, ' in the background');
    await passes(
      server,
      'Then for 0.1 seconds, the output should not contain "error"',
      'And there should be no file "a"',
    );
    await fails([server, 'Then for 50 seconds, the stderr should not contain "warning"'], 'line 1: warning');
  });

  needs(TERMINAL).it('watches a screen that is never still', async () => {
    const counter = js("let n = 0; setInterval(() => console.log(++n === 30 ? 'late' : n), 20)", ' in a terminal');
    await passes(counter, 'Then for 0.2 seconds, the screen should not contain "never"');
    await fails([counter, 'Then for 50 seconds, the screen should not contain "late"'], 'should not contain "late"');
  });

  it('is not updated', async () => {
    write({ a: 'new' });
    await refuses(
      'Feature: F\nScenario: S\nThen for 0.1 seconds, there should be a file "a" with content:\n"""\nold\n"""\n',
      '+ new',
    );
  });
});

describe('prefixes', () => {
  const { passes, fails } = scenarios({}, [TEMPORARY]);
  const NESTED = 'for 0.1 seconds, for every file matching "*", there should be a file "$FILE" with content:\nok';

  it('take each other', async () => {
    await passes(put({ a: 'ok', b: 'no' }), later(200, put({ b: 'ok' })), `Then within 30 seconds, ${NESTED}`);
    await fails(
      [put({ a: 'ok', b: 'no' }), `Then within 0.1 seconds, ${NESTED}`],
      /After 0.1 seconds: After .* of 0.1 seconds: The assertion fails for 1 of 2/,
    );
    await passes(
      put({ a: '' }),
      later(100, put({ 'a.gz': '' })),
      every('a', 'within 30 seconds, there should be a file "$FILE.gz"'),
    );
  });

  it("do not run a sentence that has the user's own meaning", () =>
    scenarios({ after: ({ Then }) => Then('there should be a file {string}', (path) => void path) }).fails(
      'Then for 1 second, within 1 second, there should be a file "a"',
      '"for N seconds" runs only this library\'s assertions',
    ));
});
