import { FsUsageError } from '../base/errors';
import { quote, shorten } from '../base/words';
import { joinPlaceholders, type Part } from '../content/placeholders';
import { fromNative, rootOf } from '../filesystems/paths';

/** Parts `a/b/c` into its names. None of them leads out of the tree's root. */
export function splitPath(parts: readonly Part[]): Part[][] {
  const refuse = (reason: string): never => {
    throw new FsUsageError(`The name ${quote(shorten(joinPlaceholders(parts), 200))} ${reason}.`);
  };
  if (typeof parts[0] === 'string' && rootOf(fromNative(parts[0])))
    refuse('is absolute. Names in a tree are relative to its root');

  const names: Part[][] = [[]];
  for (const part of parts) {
    const [first, ...rest] = typeof part === 'string' ? fromNative(part).split('/') : [part];
    names.at(-1)!.push(first!);
    for (const piece of rest) names.push([piece]);
  }
  const kept = names.filter((name) => !['', '.'].includes(joinPlaceholders(name)));
  const texts = kept.map(joinPlaceholders);
  if (texts.includes('..')) refuse('has "..", which would lead out of the tree');
  if (texts.some((text) => text.includes('\0'))) refuse('has a NUL character');
  if (kept.length === 0) refuse('names nothing');
  return kept;
}
