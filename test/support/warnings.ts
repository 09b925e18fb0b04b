import { expect } from 'chai';
import { run, scenarios, TEMPORARY } from './run';

export const strictly = (options = {}) => scenarios({ options: { ...options, failOnWarning: true } }, [TEMPORARY]);

/**
 * `step` passes with a warning, and fails under failOnWarning. Each of `ways` takes its place, and passes there.
 * A way that is a pair is its spelling in the warning, and its steps.
 */
export async function warns({ given = [], step, says, ways = [], options = {}, atEnd = false }) {
  const steps = [TEMPORARY, ...given, step].flat();
  const lenient = await run(steps, { options });
  expect(lenient.message).to.equal('');
  const strict = await run(steps, { options: { ...options, failOnWarning: true } });
  expect(
    strict.problems.map(({ isHook }) => isHook),
    strict.message,
  ).to.deep.equal([atEnd]);
  expect(strict.steps.slice(0, -1).every(({ status }) => status === 'PASSED')).to.equal(true);
  for (const text of [lenient.warnings, strict.message])
    for (const phrase of ['Warning: ', ...[says].flat(), ...ways.map(([spelling]) => spelling)])
      expect(text).to.include(phrase);
  expect(strict.message).to.include('failOnWarning');
  for (const [, ...instead] of ways) await strictly(options).passes(...given, ...instead);
}
