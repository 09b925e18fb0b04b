import { inTemporary, scenarios, TEMPORARY } from '../../support/run';

const { fails } = inTemporary;

describe('a step that follows one with nothing to wait for', () => {
  const create = 'And there is a file "a"';

  it('has its doc string refused, though its text is the same', () =>
    fails([create, `${create}\ntext`], 'takes no doc string'));

  it('has its missing doc string reported', () =>
    fails(['And there is a file "a" with content:\nx', 'And there is a file "a" with content:'], 'doc string'));

  it('is judged by its own keyword', () => fails([create, 'Then there is a file "a"'], 'could never fail'));
});

describe('under a wrapper of definitions', () => {
  const WRAPPERS = {
    plain: (code) =>
      function (...args) {
        return code.apply(this, args);
      },
    async: (code) =>
      async function (...args) {
        return code.apply(this, args);
      },
  };
  for (const [kind, wrapper] of Object.entries(WRAPPERS)) {
    it(`a missing or stray doc string fails its own step: ${kind}`, async () => {
      const wrapped = scenarios({ after: (runner) => runner.setDefinitionFunctionWrapper(wrapper) }, [TEMPORARY]);
      await wrapped.fails('Then there should be only these files:', 'needs a doc string');
      await wrapped.fails('And there is a file "a"\ntext', 'takes no doc string');
      await wrapped.passes('And there is a file "a"', 'Then there should be only these files:\n- a');
    });
  }
});
