import { warn } from '../../core/util/warn';
import { count, quote } from '../../core/util/words';
import type { FrozenIndex } from './frozen';

const MOST_NAMED = 10;
// Not by path, which is new in each scenario where the archive lies in a temporary directory.
const said = new Set<string>();

export function warnOfRepeatedNames({ replaced }: FrozenIndex, label: string): void {
  if (replaced.size === 0) return;
  const names = [...replaced.keys()].slice(0, MOST_NAMED).map((path) => quote(path.slice(1)));
  if (replaced.size > MOST_NAMED) names.push(`and ${replaced.size - MOST_NAMED} more`);
  const message = `The archive ${quote(label)} holds ${count(replaced.size, 'name')} more than once, and the last copy counts: ${names.join(', ')}`;
  if (!said.has(message)) warn(message);
  said.add(message);
}
