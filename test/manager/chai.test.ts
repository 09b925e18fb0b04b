import * as chai from 'chai';
import { chaiFs } from '../../src/chai';
import { link, node } from '../support/process';
import { passes } from '../support/run';
import { write } from '../support/sandbox';

const { expect } = chai.use(chaiFs);

async function rejects(assertion, phrase) {
  expect(
    await assertion.then(
      () => 'it passed',
      (error) => error.message,
    ),
  ).to.include(phrase);
}

describe('the chai plugin', () => {
  beforeEach(() => write({ 'a/f': 'v12', 'a/g': '', 'b/f': 'v12', 'b/g': '', 'c/f': '' }));

  it('passes, with and without "not"', async () => {
    await expect('a').to.have.tree('- f: v12\n- g');
    await expect('a').to.include.tree('- g');
    await expect('a').not.to.have.tree('- g');
    await expect('a').not.to.include.tree('- h');
    await expect('a/f').to.have.content('v12');
    await expect('a/f').to.include.content('<regexp:\\d+/>');
    await expect('a/f').not.to.have.content('v1');
    await expect('a/f').not.to.include.content('x');
    await expect('a').to.have.sameFilesAs('b');
    await expect('a').not.to.have.sameFilesAs('c');
    await Promise.all([expect('a').to.be.a.directory(), expect('a/f').to.be.a.file(), expect('z').not.to.be.a.file()]);
    await passes('Given there is a file "m" in "mem" fs', (workspace) =>
      expect(workspace.locate('.', 'mem')).to.have.tree('- m'),
    );
  });

  it("fails with the steps' messages", async () => {
    await rejects(expect('a').to.have.tree('- f'), '+ g   unexpected');
    await rejects(expect('a').to.include.tree('- h'), '- h   missing');
    await rejects(expect('a/f').to.have.content('v13'), '- v13\n+ v12');
    await rejects(expect('a/f').to.include.content('x'), 'does not contain "x"');
    await rejects(expect('a').to.have.sameFilesAs('c'), 'is not the same as "c"');
    await rejects(expect('a').to.be.a.file(), 'is a directory');
    await rejects(expect('a/f').to.be.a.directory(), 'is a file');
  });

  it('lets "not" pass only for a real difference', async () => {
    await rejects(expect('a').not.to.include.tree('- f'), 'contains the tree, and should not');
    await rejects(expect('a/f').not.to.have.content('v12'), 'has the content');
    await rejects(expect('a/f').not.to.include.content('12'), 'should not contain');
    await rejects(expect('a').not.to.have.sameFilesAs('b'), 'is the same as');
    await rejects(expect('a').not.to.be.a.directory(), 'should not exist');
    await rejects(expect('z').not.to.have.tree('- f'), 'does not exist');
    await rejects(expect('z').not.to.have.content(''), 'does not exist');
    await rejects(expect('a').not.to.have.sameFilesAs('z'), 'does not exist');
    await rejects(expect('a').not.to.have.tree('- *.js'), 'Line 1');
  });

  it('fails the run where an await is forgotten', async () => {
    link('chai', 'mocha');
    const start = "import { expect, use } from 'chai'; import { chaiFs } from 'cucumber-fs/chai'; use(chaiFs);";
    write({
      'mocha.mjs': `${start} it('forgets', () => { expect('a').to.have.tree('- h'); });`,
      'exit.mjs': `${start} expect('a').to.be.a.directory(); process.exit();`,
    });
    for (const args of [[require.resolve('mocha/bin/mocha.js'), 'mocha.mjs'], ['exit.mjs']]) {
      const { status, output } = await node(...args);
      expect(output).to.include('was not awaited');
      expect(status).not.to.equal(0);
    }
  });
});
