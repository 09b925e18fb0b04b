// A filesystem whose root is missing must fail a check, and still let a step create the root.
let changes = 0;

export function isChangeUnderWay(): boolean {
  return changes > 0;
}

export async function asChange<T>(work: () => Promise<T>): Promise<T> {
  changes++;
  try {
    return await work();
  } finally {
    changes--;
  }
}
