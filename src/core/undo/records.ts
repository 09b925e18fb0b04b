// Files with one JSON value a line. They are only appended to, so a reader never sees half of a change.
import { hasCode } from '../util/errors';
import * as calls from '../filesystem/machine/calls';
import { onceFree } from '../filesystem/machine/in-use';

/** A last line that is still being written is left out. */
export function readRecords<T>(path: string): T[] {
  try {
    return onceFree(path, () => calls.readText(path))
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line) as T);
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return [];
    throw error;
  }
}

export function appendRecord(path: string, record: unknown): void {
  calls.appendText(path, `${JSON.stringify(record)}\n`);
}
