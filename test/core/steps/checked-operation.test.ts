import { expect } from 'chai';
import * as api from '../../../src/index';
import * as operations from '../../../src/operations';
import { read, REPOSITORY } from '../../support/sandbox';

async function errorOf(call) {
  try {
    await call();
  } catch (error) {
    return error;
  }
}

/** The docs are the outside truth for each operation's parameters and options. */
function documented(name) {
  const section = read(`${REPOSITORY}/docs/reference/api.md`).split('| Topic | Functions |')[1];
  const [, list, options] = new RegExp(`\`${name}\\(([^){]*?)(?:, (?:\\{ (.*?) \\}|options))?\\)\``).exec(section);
  return { parameters: list.split(', '), options: options?.split(', ') ?? [] };
}

describe('the arguments of operations', () => {
  let workspace, at;
  beforeEach(() => (at = (workspace = api.createWorkspace({ defaultFilesystem: api.memoryFs })).locate('a')));
  afterEach(() => workspace.close());

  const PLACES = ['ws', 'at', 'from', 'to', 'than', 'as'];
  const OTHERS = { date: new Date(0), rows: [], rules: [], assertion() {}, 'channel?': 'stdout', action: 'read' };
  const valueOf = (name) => (name === 'ws' ? workspace : PLACES.includes(name) ? at : (OTHERS[name] ?? '1'));

  for (const name of Object.keys(operations)) {
    it(`${name} refuses what it cannot use`, async () => {
      const { parameters, options } = documented(name);
      const good = parameters.map(valueOf);
      const expectRefusal = async (args, phrase) => {
        const error = await errorOf(() => api[name](...args));
        expect(error).to.be.instanceOf(api.FsUsageError);
        expect(error.message).to.include(`${name}(`).and.match(phrase);
        expect(error.stack.split('\n    at ')[1]).to.include(__filename);
      };
      for (const [i, parameter] of parameters.entries()) {
        const [isWorkspace, isPlace] = [parameter === 'ws', PLACES.includes(parameter)];
        const wrong = isPlace
          ? ['a', undefined, null, 1, {}, { path: '/a' }, isWorkspace ? at : workspace]
          : [at, true];
        for (const value of wrong)
          await expectRefusal(
            good.with(i, value),
            isWorkspace ? /a workspace, from/ : isPlace ? /a location, from/ : /must be/,
          );
      }
      await expectRefusal([...good, { never: true }], /"never" is not an option|\{ never \} would not count/);
      await expectRefusal([...good, true], /must be an object|would not count/);
      await expectRefusal([...good, undefined, { not: true }], /would not count/);
      for (const option of options)
        await expectRefusal([...good, { [option]: undefined, never: true }], /"never" is not an option/);
    });
  }

  it('cannot be turned round by an option', async () => {
    await api.createFile(at, 'text');
    expect((await errorOf(() => api.assertFile('a'))).message).to.equal(
      'assertFile(at): "at" must be a location, from workspace.locate(path), not the string "a".',
    );
    for (const call of [
      () => api.assertContains(at, 'text', { not: true }),
      () => api.assertContains(at, 'text', 0),
      () => api.assertFile(at, 0o644),
      () => api.assertSize(at, 4, { bound: 'less than' }),
      () => api.injectFault(workspace, 'writing', '*', 'EIO'),
      () => api.assertAccessed(at, 'written', { not: true }),
      () => api.assertNoOutput(workspace, { not: true }),
    ])
      expect(await errorOf(call), String(call)).to.be.instanceOf(api.FsUsageError);
  });

  it('may come from map, forEach and Array.from', async () => {
    const all = [at, workspace.locate('b'), workspace.locate('c')];
    await Promise.all(all.map(api.createDirectory));
    await Promise.all(Array.from(all, api.assertDirectory));
    await Promise.all(['[]', '[]'].map(api.assertTree.bind(null, at)));
    new Set([workspace]).forEach(api.ignoreLineEndings);
    expect((await errorOf(() => Promise.all(all.map(api.assertAbsent)))).message).to.include('should not exist');
  });
});
