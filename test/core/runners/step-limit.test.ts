import { expect } from 'chai';
import { memoryFs } from '../../../src/index';
import { withLimits } from '../../support/direct';
import { runFeature } from '../../support/run';

describe("a step's time limit", () => {
  it('fails each step that hangs, and no step for the time that others took', () =>
    withLimits({ stepMilliseconds: 1500 }, async () => {
      const memory = memoryFs();
      const waitFor = (path) => new Promise((resolve) => path !== '/hangs' && setTimeout(resolve, 100));
      const slow = { ...memory, stat: (path) => waitFor(path).then(() => memory.stat(path)) };
      const absent = (name) => `Then there should be no file "${name}" in "slow" fs\n`;
      const scenarios = [absent('hangs'), absent('a').repeat(16), absent('hangs')];
      const { steps, message } = await runFeature(
        `Feature: F\n${scenarios.map((one) => `Scenario: S\n${one}`).join('')}`,
        {
          options: { filesystems: { slow } },
        },
      );
      expect(steps.map(({ status }) => status)).to.deep.equal(['FAILED', ...Array(16).fill('PASSED'), 'FAILED']);
      expect(message).to.include('The step timed out after 1500 milliseconds.');
    }));
});
