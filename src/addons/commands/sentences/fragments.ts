import { isAruba } from '../options';
import type { Unexpanded } from '../../../core/util/variables';
import { withWholePaths } from '../windows/backslashes';
import { readEscapes } from '../../../core/match/text/escapes';
import { fragment, mapped, quoted, typed, typedDocString, unexpanded } from '../../../core/steps/fragments';
import type { Fragment } from '../../../core/steps/sentence';
import { constants } from 'node:os';
import { FsUsageError } from '../../../core/util/errors';
import { quote, suggest } from '../../../core/util/words';

/** From `HUP`, `SIGHUP` or `1`, in any letter case. */
function signalNamed(given: string): NodeJS.Signals {
  const name = given.toUpperCase().replace(/^SIG/, '');
  const signals = Object.entries(constants.signals);
  const found = signals.find(([known, number]) => known === `SIG${name}` || String(number) === given);
  if (found) return found[0] as NodeJS.Signals;
  const names = signals.map(([known]) => known.slice('SIG'.length));
  throw new FsUsageError(`${quote(given)} is not a signal on this platform. ${suggest(name, names)}`.trimEnd());
}

export function commandFrom(base: Fragment<string>): Fragment<Unexpanded> {
  return mapped(base, (line, workspace) => ({
    typed: line,
    variables: workspace.variables,
    escapes: isAruba(workspace) ? 'read' : undefined,
  }));
}

export const command = commandFrom(fragment('`([^`]*)`', '`CMD`', String));
export const script = unexpanded(typedDocString);
/** Escapes are read before variables are filled in, so a Windows path in a value keeps its backslashes. */
export const inputText = mapped(typed('TEXT'), (text, { variables }) =>
  variables.expandKeepingJson(readEscapes(text), withWholePaths),
);
export const signal = mapped(quoted('SIGNAL'), signalNamed);

/** Also `.5` and `1.`, as Aruba takes them. */
export const anySeconds = fragment(String.raw`([0-9]+(?:\.[0-9]*)?|\.[0-9]+) seconds?`, 'N seconds', Number);
