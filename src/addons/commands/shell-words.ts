// Splits a line as a POSIX shell does, without its expansions. No library tells what was quoted, which the checks need.
import { FsUsageError } from '../../core/util/errors';
import { shlex } from '../../core/util/libraries';
import { unexpanded, type Text } from '../../core/util/variables';
import { visible } from '../../core/util/words';
import { isWindows } from '../../core/filesystem/paths';
import { readArubaEscapes } from './aruba-text';
import { readEscapesInArgument } from './argument-escapes';
import { forCode, separatorAt, withWholePaths } from './windows/backslashes';

export interface Word {
  text: string;
  /** What a shell would look at for operators: the word with `QUOTED` in place of each part that is protected. */
  bare: string;
}

const QUOTED = '\0';
const PIECE = /\$'(?:\\.|[^'\\])*'|'[^']*'|\$?"(?:\\.|[^"\\])*"|\\(?:033|01[67]|.)|./gs;
const SPACE = /^[ \t\r\n]$/;

// A sentinel takes the place of text that later passes must not interpret, such as a variable's value.
const sentinel = (index: number): string => `\0${index}\0`;
const SENTINEL = /\0(\d+)\0/g;
const RESERVED_VALUES = ['$', '\\'];
const [DOLLAR, BACKSLASH] = [sentinel(0), sentinel(1)];

/** Undefined for a character that stands unquoted. */
function unquoted(piece: string): string | undefined {
  if (piece.length === 1) return undefined;
  if (piece === '\\\n') return '';
  if (piece.startsWith("'")) return piece.slice(1, -1);
  if (piece.startsWith('\\')) return piece.slice(1).replace('\\', BACKSLASH);
  if (piece.startsWith("$'")) return shlex().split(piece)[0]!.replaceAll('\\', BACKSLASH);
  return piece.slice(piece.indexOf('"') + 1, -1).replace(/\\([$`"\\\n])/g, (escape: string) => unquoted(escape)!);
}

/** Splits the line into tokens. A Windows path separator becomes the token `BACKSLASH`. */
function piecesOf(line: string, readsEscapes: boolean, hasSeparators: boolean): string[] {
  return [...line.matchAll(PIECE)].flatMap(({ 0: piece, index }) => {
    const read = readsEscapes && /^\\[^"]/.test(piece) ? readArubaEscapes(piece) : piece;
    if (!hasSeparators || read !== piece) return read;
    if (piece.startsWith('"') && separatorAt(line, index + 1) === '\\\\') return `"${BACKSLASH}${piece.slice(2)}`;
    const separator = separatorAt(line, index);
    return separator ? [...[...separator].map(() => BACKSLASH), ...piece.slice(separator.length)] : piece;
  });
}

/** A variable's value goes in after the split, so it stays one word whatever it holds. */
export function splitLine(line: Text, { hasSeparators = isWindows } = {}): Word[] {
  const { typed, variables, escapes } = unexpanded(line);
  const values = [...RESERVED_VALUES];
  const marked = variables.expand(typed, (value) => sentinel(values.push(value) - 1), DOLLAR);
  const words: Word[] = [];
  let word: Word | undefined;
  for (const piece of piecesOf(marked, escapes === 'read', hasSeparators)) {
    if (/^['"\\]$/.test(piece)) {
      throw new FsUsageError(
        `The command \`${visible(typed)}\` has a quote that is never closed, or ends in a backslash.`,
      );
    }
    if (SPACE.test(piece)) word = undefined;
    else if (piece !== '\\\n') {
      if (!word) words.push((word = { text: '', bare: '' }));
      const text = piece === BACKSLASH ? undefined : unquoted(piece);
      word.text += text ?? piece;
      word.bare += piece === BACKSLASH ? '/' : text === undefined ? piece : QUOTED;
    }
  }
  if (!words[0]?.text) throw new FsUsageError('The command is empty.');
  return words.map(({ text, bare }, i) => {
    const read = escapes === 'read' ? readEscapesInArgument(text, words[i - 1]?.text) : text;
    const pieces = [''];
    for (const [at, piece] of read.split(SENTINEL).entries()) {
      const value = at % 2 ? values[Number(piece)]! : piece;
      if (at % 2 && forCode(value) !== value) pieces.push(value, '');
      else pieces.push(pieces.pop()! + value);
    }
    return { text: withWholePaths(pieces).join(''), bare };
  });
}

export function wordsOf(line: Text): string[] {
  return splitLine(line).map(({ text }) => text);
}
