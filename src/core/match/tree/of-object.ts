// A tree that is given as an object is checked as its text would be.
import { FsUsageError } from '../../util/errors';
import { limits } from '../../util/limits';
import { asBuffer, decodeRaw } from '../../util/raw-text';
import { quote } from '../../util/words';
import { joinPlaceholders, splitPlaceholders } from '../text/placeholders';
import type { TreeObject } from './model';
import { quotedYaml } from './quoting';

function withPlaceholders(text: string): string {
  const parts = splitPlaceholders(text).map((part) =>
    typeof part === 'string' ? quotedYaml(part).slice(1, -1) : part,
  );
  return `"${joinPlaceholders(parts)}"`;
}

function linesOf(object: TreeObject, depth: number): string[] {
  if (depth > limits.depth)
    throw new FsUsageError(`The tree is nested deeper than the limit of ${limits.depth} levels.`);
  return Object.entries(object).flatMap(([key, value]) => {
    const start = `${'    '.repeat(depth)}- ${withPlaceholders(key)}:`;
    if (typeof value === 'string') return `${start} ${withPlaceholders(value)}`;
    if (value instanceof Uint8Array) return `${start} ${quotedYaml(decodeRaw(asBuffer(value)))}`;
    if (Object.prototype.toString.call(value) !== '[object Object]')
      throw new FsUsageError(`${quote(key)} must be a string, bytes, or an object for a directory.`);
    const children = linesOf(value, depth + 1);
    return children.length > 0 ? [start, ...children] : `${start} []`;
  });
}

export const textOfTree = (object: TreeObject): string => linesOf(object, 0).join('\n') || '[]';
