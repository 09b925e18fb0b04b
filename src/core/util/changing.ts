// A filesystem whose root is missing must fail a check, and still let a step create the root.
import { scoped } from './scope';

const changes = scoped(() => ({ count: 0 }));

export function isChangeUnderWay(): boolean {
  return changes().count > 0;
}

/** Gives the function to call when it has ended. */
export function beginChange(): () => void {
  const own = changes();
  own.count++;
  return () => void own.count--;
}
