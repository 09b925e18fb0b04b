import fs from 'node:fs';
import * as cucumber from '@cucumber/cucumber';
import { expect } from 'chai';
import { FsManager, memoryFs, workspaceOf } from '../../../src/index';
import { inTemporary, passes, run, runFeature, scenarios, TEMPORARY } from '../../support/run';
import { read, sandbox, write } from '../../support/sandbox';

describe('options', () => {
  const BAD = [
    [{ kep: 'always' }, 'Did you mean "keep"?'],
    [{ keep: true }, `"keep" must be 'never' or 'failed' or 'always', not true`],
    [{ ignore: '*.log' }, 'a list of strings'],
    [{ commandTimeout: 0 }, 'above 0'],
    [{ filesystems: { raw: fs } }, 'fromNodeFs()'],
    [{ variables: { $A: 'x' } }, 'without the "$"'],
    [{ variables: { CWD: 'x' } }, 'built in'],
    [{ variables: { A: 1 } }, 'strings and functions'],
    [{ steps: { exclude: ['craete-file'] } }, 'Did you mean "create-file"?'],
    [{ steps: { include: ['run'] } }, 'commands: true'],
    [{ steps: ['run'] }, '"include" or "exclude"'],
    [{ steps: { add: 'every' } }, `"add", a list of ids or 'all'`],
    [{ steps: { add: ['absnet'] } }, 'Did you mean "absent"?'],
    [{ steps: { add: ['aruba-cd'] } }, 'aruba: true'],
    [null, 'must be an object'],
  ];
  for (const [options, phrase] of BAD)
    it(`say: ${phrase}`, () => expect(() => new FsManager(options)).to.throw(phrase));

  it('are checked where they are functions, on first use', async () => {
    const { fails } = scenarios({
      options: { filesystems: { late: async () => memoryFs(), none: () => ({}) }, variables: { N: () => 1 } },
    });
    await fails('Given there is a file "a" in "late" fs', 'returned a promise');
    await fails('Given there is a file "a" in "none" fs', 'needs a Filesystem');
    await fails('Given there is a file "$N"', '$N must return a string');
  });

  it('leave a sentence to the suite', async () => {
    const after = (runner) =>
      runner.Given('there is a file {string}', (name) => expect(name).to.equal(sandbox.project));
    for (const steps of [{ exclude: ['create-file'] }, { include: ['absent'] }]) {
      await scenarios({ options: { steps }, after }).passes(
        'Given there is a file "$CWD"',
        'Then there should be no file "a"',
      );
    }
  });

  it('keep temporary directories, and say where', async () => {
    const keptBy = async (keep, ...steps) => {
      const { warnings, attachments } = await run([TEMPORARY, ...steps], { options: { keep } });
      const kept = /Kept the temporary directory (.+)/.exec(warnings)?.[1];
      if (kept)
        expect([fs.existsSync(kept), attachments.at(-1).body]).to.deep.equal([
          true,
          `Kept the temporary directory ${kept}`,
        ]);
      return kept !== undefined;
    };
    const FAIL = 'Then there should be a file "a"';
    expect([await keptBy('never', FAIL), await keptBy('failed')]).to.deep.equal([false, false]);
    expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
    expect([await keptBy('failed', FAIL), await keptBy('always')]).to.deep.equal([true, true]);
    process.env.CUCUMBER_FS_KEEP = 'always';
    expect(await keptBy('never')).to.equal(true);
    process.env.CUCUMBER_FS_KEEP = '1';
    expect(() => new FsManager()).to.throw('CUCUMBER_FS_KEEP must be');
  });

  it('have the process follow the working directory, or not, and put it back', async () => {
    await inTemporary.passes(
      ({ cwd }) => expect(process.cwd()).to.equal(cwd).and.not.equal(sandbox.project),
      'When I reset working directory',
      () => expect(process.cwd()).to.equal(sandbox.project),
    );
    await passes(() => process.chdir(sandbox.home));
    expect(process.cwd()).to.equal(sandbox.project);
    await scenarios({ options: { chdir: 'never' } }).passes(TEMPORARY, 'And there is a file "a"', ({ cwd }) =>
      expect([process.cwd(), read(`${cwd}/a`)]).to.deep.equal([sandbox.project, '']),
    );
  });
});

describe('filesystems', () => {
  it('are made on first use and closed afterwards, or else shared and restored', async () => {
    const events = [];
    const tracked = (name) => (
      events.push(`make ${name}`),
      { ...memoryFs(), close: async () => void events.push(`close ${name}`) }
    );
    const filesystems = { own: () => tracked('own'), unused: () => tracked('unused'), shared: tracked('shared') };
    const scenario = ['own', 'shared']
      .map((name) => `Then there should be no file "a" in "${name}" fs\nGiven there is a file "a" in "${name}" fs\n`)
      .join('');
    const { message } = await runFeature(`Feature: F\nScenario: 1\n${scenario}Scenario: 2\n${scenario}`, {
      options: { filesystems },
    });
    expect(message).to.equal('');
    expect(events).to.deep.equal(['make shared', 'make own', 'close own', 'make own', 'close own', 'close shared']);
  });

  it('each have their own working directory', () =>
    passes('Given there is a directory "d" in "mem" fs', 'And current directory is "d" in "mem" fs', (workspace) => {
      expect([workspace.cwd, workspace.resolve('x/../y', 'mem')]).to.deep.equal([sandbox.project, '/d/y']);
      expect(workspace.nodeFs().readFileSync).to.equal(fs.readFileSync);
    }));
});

describe('the workspace', () => {
  it("is there in the user's hooks, whichever file loads first, with any World", async () => {
    const seen = [];
    const hooks = (runner) => {
      runner.setWorldConstructor(class {});
      runner.Before(() => void seen.push(workspaceOf(cucumber.world).cwd));
      runner.After(function () {
        seen.push(read(workspaceOf(this).resolve('a')));
      });
    };
    await scenarios({ before: hooks, after: hooks }).passes(
      TEMPORARY,
      'And there is a file "a" with content:\nstill here',
    );
    expect(seen).to.deep.equal([sandbox.project, sandbox.project, 'still here', 'still here']);
  });

  it('says why it is not found, and refuses a second registration', async () => {
    expect(() => workspaceOf(undefined)).to.throw('arrow function');
    expect(() => new FsManager().register({})).to.throw('takes nothing, or a runner');
    await scenarios({ after: () => expect(() => new FsManager().register()).to.throw('registered twice') }).passes(
      TEMPORARY,
    );
  });
});

describe("variables in the user's own steps", () => {
  let seen;
  const after = (runner) => {
    seen = [];
    runner.Given(/^I see (.*):$/, (text, block) => void seen.push([text, block.raw?.() ?? block]));
    runner.Given('one word {word}', (word) => void seen.push(word));
  };
  const variables = { NAME: 'a $CWD b', HERE: (workspace) => workspace.cwd };

  it('are expanded once, in text, doc string and table', async () => {
    await scenarios({ options: { variables }, after }).passes(
      'Given I see ${NAME}s:\n$HERE $WOKRING_DIR',
      'And I see $CWDX $HOME \\$HOME \\$CWD:\n| $NAME | $1 |',
      'And there is a file "$NAME"',
      'Then there should be only these files:\n- a \\$CWD b',
    );
    expect(seen).to.deep.equal([
      ['a $CWD bs', `${sandbox.project} ${sandbox.project}`],
      ['$CWDX $HOME \\$HOME $CWD', [['a $CWD b', '$1']]],
    ]);
  });

  it('are left alone when asked', async () => {
    await scenarios({ options: { variables, expandAllSteps: false }, after }).passes('Given one word $NAME');
    expect(seen).to.deep.equal(['$NAME']);
  });

  it('give a clear error where they break the match', () =>
    scenarios({ options: { variables }, after }).fails(
      'Given one word $NAME',
      'no longer matches',
      'one word a $CWD b',
      'one word {word}',
    ));

  it('are expanded anew on a retry', async () => {
    write({ keep: '' });
    await run([TEMPORARY, 'And I see $CWD:\n$CWD', 'Then there should be a file "never"'], {
      after,
      runtime: { retry: 1 },
    });
    expect(new Set(seen.flat()).size).to.equal(2);
    expect(seen.map(([text, block]) => text === block)).to.deep.equal([true, true]);
  });
});
