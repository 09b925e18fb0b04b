import { FsUsageError } from '../../util/errors';
import { quote, shorten } from '../../util/words';
import { joinPlaceholders, splitNames, type Part } from '../text/placeholders';
import { fromNative, rootOf } from '../../filesystem/paths';

const MAY_BE_NO_NAME = /^\.{0,2}$|[/\\:\0]/;

/** Splits `a/b/c` into its names. None of them leads out of the tree's root. */
export function splitPath(parts: readonly Part[]): Part[][] {
  if (parts.length === 1 && typeof parts[0] === 'string' && !MAY_BE_NO_NAME.test(parts[0])) return [[parts[0]]];
  const refuse = (reason: string): never => {
    throw new FsUsageError(`The name ${quote(shorten(joinPlaceholders(parts), 200))} ${reason}.`);
  };
  if (typeof parts[0] === 'string' && rootOf(fromNative(parts[0])))
    refuse('is absolute. Names in a tree are relative to its root');

  const kept = splitNames(parts).filter((name) => !['', '.'].includes(joinPlaceholders(name)));
  const texts = kept.map(joinPlaceholders);
  if (texts.includes('..')) refuse('has "..", which would lead out of the tree');
  if (texts.some((text) => text.includes('\0'))) refuse('has a NUL character');
  if (kept.length === 0) refuse('names nothing');
  return kept;
}
