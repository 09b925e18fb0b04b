// Warnings that count only if an assertion caused them. A filesystem may notice that its root is missing, but cannot
// tell an assertion, which that makes meaningless, from a step that is about to create the root.
import { lazy } from './lazy';
import { printNote } from './note';
import { scoped } from './scope';

const held = scoped(() => new Set<string>());
const NONE: readonly string[] = [];

// For checks outside any scenario.
const printAtExit = lazy(() =>
  process.on('exit', () => takeHeldWarnings().forEach((message) => printNote(`Warning: ${message}`))),
);

export function holdWarning(message: string): void {
  printAtExit();
  held().add(message);
}

export function dropWarning(message: string): void {
  held().delete(message);
}

export function takeHeldWarnings(): readonly string[] {
  if (held().size === 0) return NONE;
  const messages = [...held()];
  held().clear();
  return messages;
}
