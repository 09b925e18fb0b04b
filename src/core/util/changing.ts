// A filesystem whose root is missing must fail a check, and still let a step create the root.
import { scoped } from './scope';

const changes = scoped(() => ({ count: 0 }));

export function isChangeUnderWay(): boolean {
  return changes().count > 0;
}

export async function asChange<T>(work: () => Promise<T>): Promise<T> {
  const own = changes();
  own.count++;
  try {
    return await work();
  } finally {
    own.count--;
  }
}
