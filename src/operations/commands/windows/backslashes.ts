// On Windows a backslash parts the names of a path, where a shell and most languages read an escape.
import { fromNative } from '../../../filesystems/paths';

/** A backslash before what needs no escape, before a `*` in a path, or at the end; and the two that start a share. */
const SEPARATOR = /(?<=^|[\s"=])\\\\(?=[\w.$?-]+\\[^\\])|\\(?=[\w.@%+\u0080-\uffff-]|$)|(?<=[\w.*:])\\(?=\*)/y;

/** The backslashes at this position of a line, where they belong to a path. */
export function separatorAt(line: string, position: number): string | undefined {
  SEPARATOR.lastIndex = position;
  return SEPARATOR.exec(line)?.[0];
}

/** A variable's value for use in code. Windows takes `/` too. */
export function forCode(value: string): string {
  return /^(?:[A-Za-z]:|\\)\\/.test(value) ? fromNative(value) : value;
}
