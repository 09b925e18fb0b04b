// The doc string with which a check of base64 or hex content would pass.
import type { Accepted } from '../../../core/util/errors';
import { inMiB } from '../../../core/util/limits';
import type { Source } from '../../../core/match/text/source';
import type { Notation } from '../../../core/match/values';
import { collect } from '../../../core/filesystem/traversal/chunks';
import { USE_A_SNAPSHOT } from './doc-string';
import { cannotHold, LARGEST_BLOCK } from './spelling';

export async function acceptBinary(actual: Source, notation: Notation, subject: string): Promise<Accepted> {
  const bytes = await collect(actual.read(), LARGEST_BLOCK + 1);
  if (bytes.length > LARGEST_BLOCK)
    throw cannotHold(subject, `it is larger than ${inMiB(LARGEST_BLOCK)}`, USE_A_SNAPSHOT);
  const pieces = notation === 'hex' ? /.{1,32}/g : /.{1,76}/g;
  const lines = bytes.toString(notation).match(pieces) ?? [];
  return { docString: lines.map((line) => (notation === 'hex' ? line.replace(/..(?!$)/g, '$& ') : line)).join('\n') };
}
