// Logs each change of a run of a sweep, and cuts short the one that is its target.
import { threadId } from 'node:worker_threads';
import { keyOf, stateOf, type Plan, type Target } from '../plan';
import { failAt, isTemporary, type Call, type Listener } from './call';
import type { SharedFiles } from './shared-files';
import { absolute, statsAt } from './subjects';

/** An asynchronous call that is never made, and never answered. */
export const STALLED = 'stalled';

const [QUIET_MS, MOST_WAITS] = [3, 50];
// Taken now, since the program may fake it.
const every = setInterval;

export class Sweeper {
  private readonly stablePaths: Set<string>;
  private begun = 0;
  private ended = 0;
  /** The number that this thread took last among the calls with the target's key. */
  private lastNumber = 0;

  constructor(
    private readonly plan: Plan,
    private readonly shared: SharedFiles,
  ) {
    this.stablePaths = new Set(plan.sweep!.stablePaths);
  }

  /** Throws the error with which the call is to fail. */
  before(call: Call, isAsynchronous: boolean): Listener | typeof STALLED {
    const { name, changed, stages, missing } = call;
    const { shared } = this;
    shared.dieIfOver();
    const id = `${process.pid}.${threadId}/${++this.begun}`;
    const paths = changed.map(({ realPath }) => realPath);
    const { descriptor } = changed[0]!;
    const found = descriptor === undefined ? changed.map(({ stats }) => stateOf(stats)) : undefined;
    shared.log({ type: 'change', id, name, paths, stages, found });

    const { target } = this.plan.sweep!;
    const stage = target && this.isTarget(target, call, paths) && stages[target.stage];
    if (stage && target.code) {
      const error = failAt(call, changed.at(-1)!, stage, target.code);
      shared.log({ type: 'hit', id });
      throw error;
    }
    if (stage) {
      stage.reach?.();
      shared.log({ type: 'hit', id });
      if (isAsynchronous) this.killOnceQuiet();
      else shared.killCommand();
      return STALLED;
    }
    return (failed, result) => {
      this.ended++;
      const made = failed || !/^mk[ds]temp/.test(name) ? undefined : ((result as { path?: unknown }).path ?? result);
      const entries = made ? [paths[0]!.slice(0, -6) + absolute(made).slice(-6)] : missing.length > 0 ? missing : paths;
      // A descriptor may be closed by now, or its file renamed, so both are looked at.
      const left = [...entries, ...(descriptor === undefined ? [] : [descriptor])].map((one) => stateOf(statsAt(one)));
      shared.log({ type: 'end', id, failed, paths: entries, left });
    };
  }

  private isTarget({ key, nth }: Target, { name, changed }: Call, paths: string[]): boolean {
    if (keyOf({ name, paths }, this.stablePaths) !== key) return false;
    this.lastNumber = this.shared.takeNumber(`${this.plan.base}-call`, this.lastNumber + 1, nth) ?? Infinity;
    return this.lastNumber === nth && changed.every((subject) => isTemporary(this.plan, subject));
  }

  /** Lets the program do what it does without waiting for the call, as on a slow disk. That shows a forgotten `await`. */
  private killOnceQuiet(): void {
    const kill = (): void => this.shared.killCommand();
    let [begun, waits] = [this.begun, 0];
    process.prependListener('exit', kill);
    every(() => {
      if ((begun === this.begun && this.ended === begun - 1) || ++waits === MOST_WAITS) kill();
      begun = this.begun;
    }, QUIET_MS);
  }
}
