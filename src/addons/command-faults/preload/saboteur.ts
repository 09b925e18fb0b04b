// Decides what becomes of each call: it fails, the command is killed in it, or it goes ahead.
import ignore = require('ignore');
import { pathTestOf, type PathTest } from '../../node-fs/fault-rule';
import { isAboutSpace, type Plan } from '../plan';
import { describeCall, failAt, isTemporary, type Call, type Listener } from './call';
import type { SharedFiles } from './shared-files';
import { Subjects, type Subject } from './subjects';
import { STALLED, Sweeper } from './sweeper';

export class Saboteur {
  readonly subjects: Subjects;
  private readonly pathTests: PathTest[];
  private readonly sweeper?: Sweeper;

  constructor(
    private readonly plan: Plan,
    private readonly shared: SharedFiles,
  ) {
    this.subjects = new Subjects(
      new Set([...plan.faults.map(({ action }) => action), ...(plan.sweep ? ['write'] : [])]),
    );
    this.pathTests = plan.faults.map((fault) => pathTestOf(fault, ignore));
    this.sweeper = plan.sweep && new Sweeper(plan, shared);
  }

  /** Throws the error with which the call is to fail. */
  before(name: string, args: unknown[], isAsynchronous: boolean): Listener | typeof STALLED | undefined {
    const call = describeCall(this.subjects, name, args);
    if (!call) return undefined;
    const listener = call.changed.length > 0 ? this.sweeper?.before(call, isAsynchronous) : undefined;
    if (listener === STALLED) return listener;
    try {
      this.applyFaults(call);
    } catch (error) {
      listener?.(true, undefined);
      throw error;
    }
    return listener;
  }

  private applyFaults(call: Call): void {
    for (const [index, { action, code, times }] of this.plan.faults.entries()) {
      const subject = call.subjects.findLast(
        ({ effect, path, realPath, stats }) =>
          effect.action === action &&
          [path, realPath].some((one) => this.pathTests[index]!(one, !!stats?.isDirectory() || call.name === 'mkdir')),
      );
      if (!subject) continue;
      const isFullDisk = action === 'write' && isAboutSpace(code);
      // A file that is not temporary must not be emptied for a test. So there, opening it is what fails.
      const isSpared = isFullDisk && !isTemporary(this.plan, subject) && wouldEmpty(call, subject);
      const stage = isFullDisk && !isSpared ? call.stages.find(({ needsSpace }) => needsSpace) : call.stages[0];
      // The runs of a sweep must be alike, so each counts for itself.
      const counter = this.plan.sweep ? `${this.plan.base}-fault-${index}` : `${this.plan.directory}/fault-${index}`;
      const number = stage && (times === null ? 0 : this.shared.takeNumber(counter, 1, times));
      if (!stage || number === undefined) continue;
      let error: Error;
      try {
        error = failAt(call, subject, stage, code);
      } catch (own) {
        // The call failed by itself before it came to the fault.
        this.shared.giveBack(counter, number);
        throw own;
      }
      this.shared.log({ type: 'fault', index, spared: isSpared ? subject.realPath : undefined });
      throw error;
    }
  }
}

function wouldEmpty({ name }: Call, { effect, stats, descriptor }: Subject): boolean {
  if (descriptor !== undefined || !stats?.size || !/^(open|writeFile|copyFile)$/.test(name)) return false;
  return name !== 'open' || effect.content === true;
}
