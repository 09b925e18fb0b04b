import { expect } from 'chai';
import { fsError } from '../../../src/core/filesystem/refusals/errors';
import { basePath, copyOnWrite, createFile, mounted, osFs } from '../../../src/index';
import { link, node } from '../../support/process';
import { scenarios, TEMPORARY } from '../../support/run';
import { write } from '../../support/sandbox';

const on = (defaultFilesystem) => scenarios({ options: { defaultFilesystem } });
const at = (directory) => on(() => basePath(osFs(), directory));
const ABSENT = 'Then there should be no file "secret"';
const warningOf = (directory) =>
  `\ncucumber-fs: Warning: basePath shows "${directory}" of the ${osFs().name} filesystem, where there is no such directory, so every path in it is absent. Check its spelling.\n`;

describe('basePath on a directory that is not there', () => {
  it('lets a negative pass with a warning, once in a run', async () => {
    expect((await at('dsit').passes(ABSENT, ABSENT)).warnings).to.equal(warningOf('dsit'));
  });

  it('warns where it is a file, and under layers that make up a root', async () => {
    write({ file: '' });
    const NONE = 'Then there should be no file "m/secret"';
    expect((await at('file').passes(ABSENT)).warnings).to.equal(warningOf('file'));
    expect((await on(copyOnWrite(basePath(osFs(), 'lower'))).passes(ABSENT)).warnings).to.equal(warningOf('lower'));
    expect((await on(mounted({ '/m': basePath(osFs(), 'mount') })).passes(NONE)).warnings).to.equal(warningOf('mount'));
  });

  it('says nothing where a step makes it, or a check waits for it', async () => {
    const runs = [
      ['Given there is no file "f"', 'And there is a file "f"', ABSENT],
      ['Given there is a directory "/"'],
      [TEMPORARY, ABSENT],
      [(workspace) => createFile(workspace.locate('f'), ''), ABSENT],
      [
        () => void setTimeout(() => write({ 'new/4/f': '' }), 100),
        'Then within 20 seconds, there should be a file "f"',
      ],
    ];
    for (const [index, steps] of runs.entries())
      expect((await at(`new/${index}`).passes(...steps)).warnings, String(steps)).to.equal('');
  });

  it('warns after clean-up has removed what an earlier scenario made', async () => {
    const { passes } = on(basePath(osFs(), 'shared'));
    expect((await passes('Given there is a file "f"', ABSENT)).warnings).to.equal('');
    expect((await passes(ABSENT)).warnings).to.equal(warningOf('shared'));
  });

  it('is not assumed where the store will not say', async () => {
    write({ 'closed/f': '' });
    const stat = (path) =>
      path.endsWith('/closed') ? Promise.reject(fsError('EACCES', 'lstat', path)) : osFs().stat(path);
    const { passes } = on(basePath({ ...osFs(), readLink: undefined, stat }, 'closed'));
    expect((await passes('Then there should be a file "f"')).warnings).to.equal('');
  });

  it('warns of a look from outside the steps', async () => {
    link();
    const { stderr } = await node(
      '-e',
      `const { basePath, osFs } = require('cucumber-fs'); basePath(osFs(), 'gone').stat('/a')`,
    );
    expect(stderr).to.equal(warningOf('gone'));
  });
});
