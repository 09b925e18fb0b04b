// Runs with far more output or content than anyone means to have.
import fs from 'node:fs';
import { expect } from 'chai';
import { CUCUMBER, link, node } from './process';
import { TEMPORARY } from './run';
import { read, sandbox, write } from './sandbox';
import { slowed } from './slowdown';
import { secondsOf, timingSupport } from './step-times';

export const MiB = 1 << 20;
export const block = (step, text) => `${step}\n"""\n${text}\n"""`;

export function filled(size, unit, start = '', end = '') {
  const bytes = Buffer.alloc(size, unit, 'latin1');
  bytes.write(start, 'latin1');
  bytes.write(end, size - end.length, 'latin1');
  return bytes;
}

/** Each case is steps, of which only the last fails, and a phrase of its message. */
export async function expectOrdinaryFailures(cases, options = { commands: true }) {
  const scenarioOf = (steps) =>
    ['Scenario: S', 'there is a file "$TEST_DIR/to-undo"', TEMPORARY.replace('Given ', ''), ...steps].join('\n* ');
  link();
  write({
    'features/support.mjs': `import { FsManager } from 'cucumber-fs'; new FsManager(${JSON.stringify(options)}).register();`,
    'features/timing.mjs': timingSupport(),
    'features/floods.feature': `Feature: F\n${cases.map((row) => scenarioOf(row.slice(0, -1))).join('\n')}`,
  });
  const { status, signal } = await node('--max-old-space-size=512', CUCUMBER, '--format', 'json:report.json');
  expect({ status, signal }).to.deep.equal({ status: 1, signal: null });
  const { elements } = JSON.parse(read('report.json'))[0];
  expect(elements).to.have.length(cases.length);
  elements.forEach(({ steps }, i) => {
    const { result } = steps.findLast(({ hidden }) => !hidden);
    const which = String(cases[i].at(-2));
    expect(result.error_message?.slice(0, 2000), which).to.include(cases[i].at(-1));
    expect(result.error_message.length, which).to.be.below(20_000);
    expect(secondsOf(result, i), which).to.be.below(slowed(10));
  });
  expect(fs.existsSync('to-undo')).to.equal(false);
  expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
}
