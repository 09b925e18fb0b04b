import * as chai from 'chai';
import { chaiFs } from '../../../src/chai';
import { link, node } from '../../support/process';
import { passes } from '../../support/run';
import { write } from '../../support/sandbox';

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
    await rejects(
      expect('a').not.to.include.tree('- f'),
      "should hold none of the tree's entries, but there is:\n\n  a/f",
    );
    await rejects(expect('a/f').not.to.have.content('v12'), 'has the content');
    await rejects(expect('a/f').not.to.include.content('12'), 'should not contain');
    await rejects(expect('a').not.to.have.sameFilesAs('b'), 'is the same as');
    await rejects(expect('a').not.to.be.a.directory(), 'should not exist');
    await rejects(expect('z').not.to.have.tree('- f'), 'does not exist');
    await rejects(expect('z').not.to.have.content(''), 'does not exist');
    await rejects(expect('a').not.to.have.sameFilesAs('z'), 'does not exist');
    await rejects(expect('a').not.to.have.tree('- *.js'), 'Line 1');
  });

  it('lets "not to include" pass only where no listed entry is there', async () => {
    write({ 'a/sub/x.map': 'one\r\ntwo', 'a/[id]/': '', 'a/end': 'one\n' });
    for (const [tree, phrase] of Object.entries({
      '- h\n- f': 'a/f',
      '- h\n- sub:\n  - y\n  - x.map': 'a/sub/x.map',
      '- sub': 'a/sub',
      '- "[id]/"': 'a/[id]',
      '- h\n- f: v<regexp:\\d+/>': 'a/f',
      '- f: v<regex:\\d+/>': 'a/f (read as a placeholder)',
      '- sub/x.map: "one\\ntwo"': 'CRLF',
      '- <regexp:s.*/>/x.map': 'a/sub/x.map',
      '- "**/*.map"': 'a/sub/x.map (read as a glob)',
      '- end: one': 'a/end (read with a final newline)',
      '[]': 'would check nothing',
    }))
      await rejects(expect('a').not.to.include.tree(tree), phrase);
    await expect('a').not.to.include.tree('- h\n- sub/y\n- f: other\n- g/\n- "*.css"');
  });

  it('reads paths and text as the steps do', async () => {
    await expect('a/<regexp:[e-f]/>').to.have.content('v<regexp:\\d+/>');
    await expect('<regexp:a/>').not.to.have.sameFilesAs('<regexp:c/>');
    await rejects(expect('a/*').not.to.be.a.file(), 'a/f (read as a glob)');
    await rejects(expect('a/<regexp:./>').not.to.have.content('x'), 'exactly one entry');
    await rejects(expect('a/f').not.to.have.content('v<regexp:\\d+/>'), 'has the content');
    await rejects(expect('a/f').not.to.have.content(Buffer.from('v12')), 'has the content');
    await rejects(expect('a/f').not.to.include.content('<regexp:v1 />'), 'without the space');
    await rejects(expect('$CWD/a').not.to.be.a.directory(), 'Call workspace.expand');
    await rejects(expect('~/x').not.to.be.a.file(), 'the home directory is not temporary');
  });

  it('refuses an assertion that is not called, or has the wrong arguments', async () => {
    await rejects(Promise.resolve(expect('z').to.be.a.file), 'The assertion "file" was not called');
    await rejects(expect('a/f').to.be.a.file('x'), 'file() takes no argument');
    await rejects(expect('a').not.to.be.a.directory('x'), 'directory() takes no argument');
    await rejects(expect('a').not.to.have.tree(), 'takes the text of a tree');
    await rejects(expect('a/f').not.to.have.content(), 'takes a string or bytes');
  });

  it('fails the run where a call is forgotten', async () => {
    link('chai');
    write({
      'a.mjs':
        "import { expect, use } from 'chai'; import { chaiFs } from 'cucumber-fs/chai'; use(chaiFs); expect('z').to.be.a.file;",
    });
    const { status, output } = await node('a.mjs');
    expect([status, output.includes('"file" was not called')]).to.deep.equal([1, true]);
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
