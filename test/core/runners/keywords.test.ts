import { expect } from 'chai';
import { inTemporary, runFeature, scenarios, TEMPORARY } from '../../support/run';

const CHECK = 'there should be no file "a" in "mem" fs';
const SET_UP = 'there is a file "b" in "mem" fs';
const REFUSAL = 'To check, write:\n  Then there should be a file "b" in "mem" fs';

/** A letter for each step: passed, failed or skipped. Every failure must be the refusal. */
async function outcomeOf(...lines) {
  const { steps, problems } = await runFeature(lines.join('\n'));
  for (const { message } of problems) expect(message).to.include(REFUSAL);
  return steps.map(({ status }) => status[0]).join('');
}

describe('* as a keyword', () => {
  it('continues Then, and so does what follows it', async () => {
    for (const keyword of ['*', 'And', 'But'])
      await inTemporary.fails([`Then ${CHECK}`, `* ${CHECK}`, `${keyword} ${SET_UP}`], REFUSAL);
    await scenarios({ options: { strictKeywords: false } }).passes(TEMPORARY, `Then ${CHECK}`, `* ${SET_UP}`);
  });

  it('sets up at the start, and after Given or When', async () => {
    const steps = ['*', 'And', 'Given', '*', 'When', '*', 'But'].map((keyword) => `${keyword} ${SET_UP}`);
    expect(
      await outcomeOf('Feature: F', 'Scenario: S', ...steps, `Then ${CHECK}`, ...steps.slice(2), `Then ${SET_UP}`),
    ).to.equal('PPPPPPPPPPPPPF');
    expect(await outcomeOf('Feature: F', 'Scenario: S', `* ${SET_UP}`, `Then ${CHECK}`, `* ${SET_UP}`)).to.equal('PPF');
  });

  it('continues from a Background, as And does, and not from another scenario or example', async () => {
    const outline = ['Scenario Outline: O', `* ${SET_UP}`, `Then ${CHECK}`, '* <last>'];
    const examples = ['Examples:', '| last |', `| ${CHECK} |`, `| ${SET_UP} |`];
    const rule = ['Rule: R', 'Background:', `Then ${CHECK}`, `* ${CHECK}`, 'Scenario: S', `* ${SET_UP}`];
    expect(await outcomeOf('Feature: F', 'Background:', `* ${SET_UP}`, ...outline, ...examples, ...rule)).to.equal(
      ['PPPP', 'PPPF', 'PPPF'].join(''),
    );
  });

  it('does the same in another language', async () => {
    const steps = [`Alors ${CHECK}`, `Soit ${SET_UP}`, `* ${SET_UP}`, `Donc ${CHECK}`, `* ${CHECK}`, `Mais ${SET_UP}`];
    expect(await outcomeOf('# language: fr', 'Fonctionnalité: F', 'Scénario: S', ...steps)).to.equal('PPPPPF');
  });
});
