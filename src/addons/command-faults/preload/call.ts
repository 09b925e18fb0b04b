// One call of the program, with all that is needed to cut it short.
import { isWithin, lineage } from '../../../core/filesystem/paths';
import { pathOf } from '../../node-fs/arguments';
import { systemError } from '../../node-fs/errors';
import type { Plan } from '../plan';
import { stagesOf, type ReachableStage } from './stages';
import { statsAt, type Subject, type Subjects } from './subjects';

/** Hears how a call that went ahead has ended. */
export type Listener = (failed: boolean, result: unknown) => void;

export interface Call {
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
export function failAt(
  { name, args }: Call,
  { effect, descriptor }: Subject,
  stage: ReachableStage,
  code: string,
): Error {
  stage.reach?.();
  stage.onFailure?.();
  if (/^(rename|copyFile|link|symlink)$/.test(name))
    return systemError(code, effect.syscall, pathOf(args[0]), pathOf(args[1]));
  if (descriptor !== undefined) return systemError(code, effect.syscall === 'open' ? 'read' : effect.syscall);
  return stage.reach && name !== 'mkdir'
    ? systemError(code, 'write')
    : systemError(code, effect.syscall, pathOf(args[0]));
}

/** Undefined for one that the plan is not about. */
export function describeCall(known: Subjects, name: string, args: unknown[]): Call | undefined {
  try {
    const subjects = known.of(name, args);
    if (subjects.length === 0) return undefined;
    const changed = subjects.filter(({ effect }) => effect.action === 'write');
    const way = name === 'mkdir' && subjects[0]!.effect.unlessPresent ? lineage(subjects[0]!.realPath) : [];
    const missing = way.filter((path) => !statsAt(path)).reverse();
    const stages = changed.length > 0 ? stagesOf(name, args, missing) : [{ needsSpace: false }];
    return { name, args, subjects, changed, missing, stages };
  } catch {
    // Node has its own error for such arguments.
    return undefined;
  }
}

export const isTemporary = ({ temporary }: Plan, { realPath }: Subject): boolean =>
  temporary.some((directory) => isWithin(directory, realPath));
