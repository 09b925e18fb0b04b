// Fills in the variables of expected text. On Windows, a path that starts with a directory matches with either separator.
import type { Variables } from '../base/variables';
import { isWindows } from '../filesystems/paths';
import type { Part } from './placeholders';
import { escapeRegExp } from './regexp';
import { anySpelling, reachAt, restOfPath, withAnySeparator, type Reach } from './separators';

export interface PathOptions {
  /** The text is a value that was parsed, in which two backslashes are two. */
  isData?: boolean;
  /** For a negative, whose writer may have meant a longer path. */
  toEndOfLine?: boolean;
}

/** For a regular expression, in which a value is plain. */
export function expandExpression(expression: string, variables: Variables, { isData }: PathOptions = {}): string {
  if (!isWindows) return variables.expand(expression, escapeRegExp, '\\$');
  return variables
    .splitAtDirectories(expression, escapeRegExp, '\\$')
    .map((piece, i) =>
      i % 2 ? `(?:${anySpelling(piece, '', { doubled: !isData })})` : i > 0 ? withAnySeparator(piece) : piece,
    )
    .join('');
}

/** Literals and placeholders still take turns. A path goes on after a placeholder in it. */
export function expandText(typed: readonly Part[], variables: Variables, options: PathOptions = {}): Part[] {
  const parts: Part[] = [];
  let open: Reach | undefined;

  const addPath = (directory: string, after: string, reach: Reach): void => {
    const rest = restOfPath(after, reach);
    open = rest === after ? reach : undefined;
    if (directory === '' && !rest.includes('/')) return void parts.push(after);
    if (directory === '') parts.push('');
    const isInUrl = (parts.at(-1) as string).endsWith('file://');
    const expression = (isInUrl ? '/?' : '') + anySpelling(directory, rest, { doubled: !options.isData });
    const path = directory + (directory.includes('\\') ? rest.replaceAll('/', '\\') : rest);
    parts.push({ expression, path }, after.slice(rest.length));
  };

  for (const part of typed) {
    if (typeof part !== 'string') parts.push({ expression: expandExpression(part.expression, variables, options) });
    else if (!isWindows) parts.push(variables.expand(part));
    else {
      const pieces = variables.splitAtDirectories(part);
      if (open) addPath('', pieces[0]!, open);
      else parts.push(pieces[0]!);
      for (let i = 1; i < pieces.length; i += 2) {
        const before = (parts.length > 1 ? '…' : '') + (parts.at(-1) as string);
        addPath(pieces[i]!, pieces[i + 1]!, options.toEndOfLine ? 'line' : reachAt(before, before.length));
      }
    }
  }
  return parts;
}
