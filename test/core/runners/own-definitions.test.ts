import fs from 'node:fs';
import * as cucumber from '@cucumber/cucumber';
import { expect } from 'chai';
import { FsManager } from '../../../src/index';
import { catalog } from '../../../src/addons';
import { wholeTextPattern } from '../../../src/core/steps/sentence';
import { passes, run, scenarios, TEMPORARY } from '../../support/run';
import { sandbox } from '../../support/sandbox';

describe("a user's own definition", () => {
  let seen;
  beforeEach(() => (seen = []));
  const see = (value) => void seen.push(value);
  const defining = (pattern, options = {}) => scenarios({ options, after: (runner) => runner.Given(pattern, see) });

  it('wins where it matches, and only there, whichever is loaded first', async () => {
    for (const order of ['before', 'after']) {
      await scenarios({ [order]: (runner) => runner.Given(/^there is a file "(.*\.db)"$/, see) }).passes(
        `Given there is a file "${order}.db"`,
        'And there is a file "a.txt"',
        () => expect(fs.readdirSync('.')).to.deep.equal(['a.txt']),
        'Then there is a file "then.db"',
      );
    }
    expect(seen).to.deep.equal(['before.db', 'then.db', 'after.db', 'then.db']);
  });

  it('wins however its pattern begins', async () => {
    const patterns = [
      'there was/should be a file {string}',
      'there (really )should be a file {string}',
      'there should be a files/file {string}',
      '{word} should be a file "a"',
      /^THERE should be a file "(a)"$/i,
      /^here should be none|should be a file "(a)"$/,
      /^there  ?should be a file "(a)"$/,
      /^there  *should be a file "(a)"$/,
      /^there  {0}should be a file "(a)"$/,
      /^there should be a files? "(a)"$/,
      /should be a file "(a)"/,
    ];
    for (const pattern of patterns) await defining(pattern).passes('Then there should be a file "a"');
    expect(seen).to.have.length(patterns.length);
  });

  it('wins with the very pattern that ours has', async () => {
    const { sentence } = catalog.steps().find(({ id }) => id === 'file-exists');
    await defining(wholeTextPattern(sentence)).passes('Then there should be a file "a"');
    expect(seen).to.deep.equal(['there should be a file "a"']);
  });

  it("stays ambiguous with another of the user's, and ours is not named", async () => {
    const after = (runner) => ['there is a file {string}', 'there is a {word} "a"'].map((it) => runner.Given(it, see));
    const { steps, message } = await run(['Given there is a file "a"'], { after });
    expect(steps.map(({ status }) => status)).to.deep.equal(['AMBIGUOUS']);
    expect(message.match(/there is a.*?(?= +- )/g)).to.deep.equal([
      'there is a file {string}',
      'there is a {word} "a"',
    ]);
  });

  it('gets its variables expanded once, and keeps its step when they would make it ours', async () => {
    const after = (runner) => {
      runner.Given('there is a file {string} with content:', (name, content) => see([name, content]));
      runner.Given(/^there should be (.*) "b"$/, see);
    };
    await scenarios({ options: { variables: { WHAT: 'a file' } }, after }).passes(
      'Given there is a file "$CWD" with content:\n$WHAT \\$WHAT',
      'Then there should be $WHAT "b"',
    );
    expect(seen).to.deep.equal([[sandbox.project, 'a file $WHAT'], 'a file']);
  });

  it('is chosen by the text as written', async () => {
    const options = { variables: { NAME: 'a.db' } };
    await defining(/^there is a file "(.*\.db)"$/, options).passes(
      'Given there is a file "$NAME"',
      () => expect(fs.readdirSync('.')).to.deep.equal(['a.db']),
      'And there is a file "b.db"',
    );
    expect(seen).to.deep.equal(['b.db']);
    await defining(/^there is a file "(\$\w+)"$/, options).fails(
      'Given there is a file "$NAME"',
      'no longer matches its definition',
      'there is a file "a.db"',
      String.raw`/^there is a file "(\$\w+)"$/`,
    );
  });

  it('does not lend its doc string or keyword to a later step of ours', async () => {
    const after = (runner) => {
      runner.Given('there is a file "with"', see);
      runner.Given('there is a file "without"', () => see('nothing'));
    };
    const { passes, fails } = scenarios({ after }, [TEMPORARY]);
    await passes('Then there is a file "with"\ntext', 'Given there is a file "a"', 'Then there should be a file "a"');
    await fails(['Given there is a file "without"', 'And there is a file "a"\ntext'], 'takes no doc string');
    await fails(['Given there is a file "without"', 'Then there is a file "a"'], 'could never fail');
    expect(seen).to.deep.equal(['text', 'nothing', 'nothing']);
  });

  // Cucumber matches twice, so it can run only those patterns with these flags that consume nothing.
  it('is asked from the start, and left as it was, with the g or y flag', async () => {
    for (const flag of ['g', 'y']) {
      await defining(new RegExp('^(?=there should be a file "(.)")', flag)).passes('Then there should be a file "a"');
      const pattern = new RegExp('^there should be no file "(.)"$', flag);
      await defining(pattern).fails('Then within 1 second, there should be no file "a"', 'a definition of your own');
      expect(pattern.lastIndex).to.equal(0);
    }
    expect(seen).to.deep.equal(['a', 'a']);
  });

  it('is forgotten with the run that had it', async () => {
    await defining('there should be a file {string}').passes('Then there should be a file "a"');
    await scenarios().fails('Then there should be a file "a"', 'does not exist');
    await passes('Then within 1 second, there should be no file "a"');
    expect(seen).to.deep.equal(['a']);
  });

  it('still wins in support code that was loaded before other support code', () => {
    const builder = cucumber.supportCodeLibraryBuilder;
    const load = (define) => (builder.reset(process.cwd(), () => 'id'), define(), builder.finalize());
    const libraries = [
      load(() => (new FsManager().register(), cucumber.Given('there is a file "a"', see))),
      load(() => cucumber.Given('there is a file "b"', see)),
      load(() => new FsManager().register()),
    ];
    const ownersOf = (text) =>
      libraries.map(({ stepDefinitions }) =>
        stepDefinitions.filter((one) => one.matchesStepName(text)).map(({ code }) => (code === see ? 'user' : 'ours')),
      );
    expect(ownersOf('there is a file "a"')).to.deep.equal([['user'], [], ['ours']]);
    expect(ownersOf('there is a file "b"')).to.deep.equal([['ours'], ['user'], ['ours']]);
  });

  it('makes "within" refuse its sentence, unless ours is excluded', async () => {
    const WITHIN = 'Then within 0.1 seconds, there should be no file "a"';
    await defining('there should be no file {string}').fails(
      WITHIN,
      'has a definition of your own:\n  there should be no file {string}',
      "steps: { exclude: ['absent'] }",
    );
    await defining('there should be these files:').fails(
      'Then within 1 second, there should be these files:\n- a',
      "exclude: ['contained-tree']",
    );
    await defining('there should be no file {string}', { steps: { exclude: ['absent'] } }).fails(
      ['Given there is a file "a"', WITHIN],
      'After 0.1 seconds',
    );
    await defining('there should be no file "b"').passes(WITHIN);
    expect(seen).to.deep.equal([]);
  });
});
