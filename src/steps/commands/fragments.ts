import type { Unexpanded } from '../../base/variables';
import { signalNamed } from '../../operations/commands/signals';
import { fragment, mapped, quoted, typedDocString, unexpanded } from '../fragments';
import type { Fragment } from '../sentence';

export function commandFrom(base: Fragment<string>): Fragment<Unexpanded> {
  return mapped(base, (typed, { variables, settings }) => ({
    typed,
    variables,
    escapes: settings.aruba ? 'read' : undefined,
  }));
}

export const command = commandFrom(fragment('`([^`]*)`', '`CMD`', String));
export const script = unexpanded(typedDocString);
export const signal = mapped(quoted('SIGNAL'), signalNamed);

/** Also `.5` and `1.`, as Aruba takes them. */
export const anySeconds = fragment(String.raw`([0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?`, 'N seconds', Number);
