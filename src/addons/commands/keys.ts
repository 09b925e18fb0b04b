import { FsUsageError } from '../../core/util/errors';
import { quote } from '../../core/util/words';

const PLAIN: Record<string, string> = { tab: '\t', space: ' ', escape: '\x1b', backspace: '\x7f', delete: '\x1b[3~' };
const CURSOR: Record<string, string> = { up: 'A', down: 'B', right: 'C', left: 'D', home: 'H', end: 'F' };

export const KEY_NAMES = ['enter', ...Object.keys(PLAIN), ...Object.keys(CURSOR)];

/** A name such as `Enter` or `Ctrl+C` in any letter case, or what a key types. */
export type Key = { name: string } | { character: string };

/** What xterm sends. Over pipes nothing turns its Enter into the newline that a reader of lines waits for. */
export function sequenceOf(key: Key, terminal?: { hasApplicationCursor: boolean }): string {
  if ('character' in key) {
    if ([...new Intl.Segmenter().segment(key.character)].length === 1) return key.character;
    throw new FsUsageError(
      `${quote(key.character)} is not one character. Write the name of a key without quotes, as in: I press Enter. For text, use "I type".`,
    );
  }
  const name = key.name.toLowerCase();
  if (name === 'enter') return terminal ? '\r' : '\n';
  if (name.startsWith('ctrl+')) return String.fromCharCode(name.charCodeAt(name.length - 1) & 0x1f);
  return PLAIN[name] ?? `\x1b${terminal?.hasApplicationCursor ? 'O' : '['}${CURSOR[name]}`;
}
