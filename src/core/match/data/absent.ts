// The string that says, as the value of a key, that the key is not there.
import type { Part } from '../text/placeholders';
import type { Data } from './model';

const ABSENT = '<absent/>';
const NEAR_MISS = /^\s*<[\s/\\]*absent[\s/\\]*(?:>\s*)?$|<\s*absent\s*\/\s*>/i;

/** Judged before variables are filled in, since their values are plain text. */
export function isAbsent(data: Data): boolean {
  return data.type === 'string' && data.value === ABSENT && data.tag === undefined;
}

/** What is wrong with a string or key that looks like the marker, and is not the whole value of a key. */
export function misuseOfAbsent(parts: readonly Part[]): string | undefined {
  if (parts.some((part) => typeof part !== 'string' && /.<absent$/.test(part.expression)))
    return `A placeholder is not closed before "${ABSENT}". End it with "/>".`;
  if (!parts.some((part) => typeof part === 'string' && NEAR_MISS.test(part))) return undefined;
  return (
    `Only "${ABSENT}" as the whole value of a key says that the key is not there, as in {"debug": "${ABSENT}"}. ` +
    'To match this text itself, write its "<" as <regexp:</>.'
  );
}
