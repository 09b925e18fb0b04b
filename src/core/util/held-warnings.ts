// Warnings that count only if an assertion caused them. A filesystem may notice that its root is missing, but cannot
// tell an assertion, which that makes meaningless, from a step that is about to create the root.
import { lazy } from './lazy';
import { scoped } from './scope';
import { warn } from './warn';

const open = scoped(() => new Set<string>());
const printed = new Set<string>();

function dropAll(): void {
  if (open().size > 0) open().clear();
}

function printAll(): void {
  if (open().size === 0) return;
  for (const message of open()) {
    if (!printed.has(message)) warn(message);
    printed.add(message);
  }
  dropAll();
}

// For checks outside the steps.
const printAtExit = lazy(() => process.on('exit', printAll));

/** Becomes a warning, once in a run, unless it is dropped first. */
export function holdWarning(message: string): void {
  printAtExit();
  open().add(message);
}

export function dropWarning(message: string): void {
  open().delete(message);
}

/** Before a step. The function that it gives prints the warnings that the step left if it is an assertion, or else drops them. */
export function watchHeldWarnings(isCheck: boolean): () => void {
  printAll();
  return isCheck ? printAll : dropAll;
}
