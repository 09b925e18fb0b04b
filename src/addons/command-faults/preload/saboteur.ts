// Decides what becomes of each call: it fails, the command is killed in it, or it goes ahead.
import { threadId } from 'node:worker_threads';
import ignore = require('ignore');
import { isWithin, lineage } from '../../../core/filesystem/paths';
import { pathOf } from '../../node-fs/arguments';
import { systemError } from '../../node-fs/errors';
import { pathTestOf, type PathTest } from '../../node-fs/fault-rule';
import { isAboutSpace, keyOf, stateOf, type Plan } from '../plan';
import type { SharedFiles } from './shared-files';
import { stagesOf, type ReachableStage } from './stages';
import { absolute, statsAt, Subjects, type Subject } from './subjects';

/** Hears how a call that went ahead has ended. */
export type Listener = (failed: boolean, result: unknown) => void;

interface Call {
  name: string;
  args: unknown[];
  subjects: Subject[];
  /** Those of its subjects that it changes. */
  changed: Subject[];
  /** The directories that a `mkdir` has to make, from the top. */
  missing: string[];
  stages: ReachableStage[];
}

/** Takes the call as far as the stage, and gives the error that Node would have then. */
function failAt({ name, args }: Call, { effect, descriptor }: Subject, stage: ReachableStage, code: string): Error {
  stage.reach?.();
  stage.onFailure?.();
  if (/^(rename|copyFile|link|symlink)$/.test(name))
    return systemError(code, effect.syscall, pathOf(args[0]), pathOf(args[1]));
  if (descriptor !== undefined) return systemError(code, effect.syscall === 'open' ? 'read' : effect.syscall);
  return stage.reach && name !== 'mkdir'
    ? systemError(code, 'write')
    : systemError(code, effect.syscall, pathOf(args[0]));
}

export class Saboteur {
  readonly subjects: Subjects;
  private readonly pathTests: PathTest[];
  private readonly stablePaths: Set<string>;
  private changes = 0;
  /** The number that this thread took last among the calls with the target's key. */
  private lastNumber = 0;

  constructor(
    private readonly plan: Plan,
    private readonly shared: SharedFiles,
  ) {
    this.subjects = new Subjects(new Set([...plan.faults.map(({ action }) => action), plan.sweep ? 'write' : '']));
    this.pathTests = plan.faults.map((fault) => pathTestOf(fault, ignore));
    this.stablePaths = new Set(plan.sweep?.stablePaths);
  }

  /** Throws the error with which the call is to fail. */
  before(name: string, args: unknown[]): Listener | undefined {
    const call = this.describe(name, args);
    if (!call) return undefined;
    const listener = this.plan.sweep && call.changed.length > 0 ? this.sweep(call) : undefined;
    try {
      this.applyFaults(call);
    } catch (error) {
      listener?.(true, undefined);
      throw error;
    }
    return listener;
  }

  private describe(name: string, args: unknown[]): Call | undefined {
    try {
      const subjects = this.subjects.of(name, args);
      if (subjects.length === 0) return undefined;
      const changed = subjects.filter(({ effect }) => effect.action === 'write');
      const way = name === 'mkdir' ? lineage(subjects[0]!.realPath) : [];
      const missing = (subjects[0]!.effect.unlessPresent ? way : []).filter((path) => !statsAt(path)).reverse();
      const stages = changed.length > 0 ? stagesOf(name, args, missing) : [{ needsSpace: false }];
      return { name, args, subjects, changed, missing, stages };
    } catch {
      // Node has its own error for such arguments.
      return undefined;
    }
  }

  private isTemporary({ realPath }: Subject): boolean {
    return this.plan.temporary.some((directory) => isWithin(directory, realPath));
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
      const isSpared = isFullDisk && !this.isTemporary(subject) && wouldEmpty(call, subject);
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

  private sweep(call: Call): Listener {
    const { name, changed, stages, missing } = call;
    const { shared } = this;
    shared.dieIfOver();
    const id = `${process.pid}.${threadId}/${++this.changes}`;
    const paths = changed.map(({ realPath }) => realPath);
    const { descriptor } = changed[0]!;
    const found = descriptor === undefined ? changed.map(({ stats }) => stateOf(stats)) : undefined;
    shared.log({ type: 'change', id, name, paths, stages, found });

    const { target } = this.plan.sweep!;
    const stage = target && stages[target.stage];
    if (target && keyOf({ name, paths }, this.stablePaths) === target.key) {
      this.lastNumber = shared.takeNumber(`${this.plan.base}-call`, this.lastNumber + 1, target.nth) ?? Infinity;
      if (this.lastNumber === target.nth && stage && changed.every((subject) => this.isTemporary(subject))) {
        if (target.code) {
          const error = failAt(call, changed.at(-1)!, stage, target.code);
          shared.log({ type: 'hit', id });
          throw error;
        }
        stage.reach?.();
        shared.log({ type: 'hit', id });
        shared.killCommand();
      }
    }
    return (failed, result) => {
      const made = failed || !/^mk[ds]temp/.test(name) ? undefined : ((result as { path?: unknown }).path ?? result);
      const entries = made ? [paths[0]!.slice(0, -6) + absolute(made).slice(-6)] : missing.length > 0 ? missing : paths;
      shared.log({
        type: 'end',
        id,
        failed,
        paths: entries,
        left: entries.map((path) => stateOf(statsAt(descriptor ?? path))),
      });
    };
  }
}

function wouldEmpty({ name }: Call, { effect, stats, descriptor }: Subject): boolean {
  if (descriptor !== undefined || !stats?.size || !/^(open|writeFile|copyFile)$/.test(name)) return false;
  return name !== 'open' || effect.content === true;
}
