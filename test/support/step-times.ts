// For limits on a step's time that hold however busy the other workers keep the machine.
import path from 'node:path';
import { read, sandbox } from './sandbox';

const log = () => path.join(sandbox.root, 'processor-times');

/** An ES module for a run's support code, which notes the processor time of each scenario's last step. */
export const timingSupport = () => `
import { appendFileSync } from 'node:fs';
import { After, AfterStep, BeforeStep } from '@cucumber/cucumber';
let start, used;
BeforeStep(() => void (start = process.cpuUsage()));
AfterStep(() => void (used = process.cpuUsage(start)));
After(() => appendFileSync(${JSON.stringify(log())}, (used.user + used.system) / 1e6 + '\\n'));`;

/** How long that step took, given its result: by the clock, and beside other workers at most its processor time. */
export function secondsOf({ duration }, scenario) {
  const onProcessor = Number.parseFloat(read(log()).split('\n')[scenario]);
  return process.env.MOCHA_WORKER_ID === undefined ? duration / 1e9 : Math.min(duration / 1e9, onProcessor);
}
