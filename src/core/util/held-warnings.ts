// A filesystem may see that an answer proves little, but not whether a check asked, or a step that is about to create.
import { thenFinally, type MaybeLater } from './at-once';
import { lazy } from './lazy';
import { scoped } from './scope';
import { warn } from './warn';

const open = scoped(() => new Set<string>());
const voiced = new Set<string>();

function dropAll(): void {
  if (open().size > 0) open().clear();
}

function voice(): void {
  for (const message of open()) {
    if (!voiced.has(message)) warn(message);
    voiced.add(message);
  }
  dropAll();
}

// For checks outside the steps.
const voiceAtExit = lazy(() => process.on('exit', voice));

/** Becomes a warning, once in a run, unless it is dropped first. */
export function holdWarning(message: string): void {
  voiceAtExit();
  open().add(message);
}

export function dropWarning(message: string): void {
  open().delete(message);
}

/** The warnings that a check leaves are voiced. Those of other work are dropped. */
export function voicingHeldWarnings<T>(isCheck: boolean, work: () => MaybeLater<T>): MaybeLater<T> {
  voice();
  return thenFinally(work, isCheck ? voice : dropAll);
}
