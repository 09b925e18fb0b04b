import { constants } from 'node:os';
import { FsUsageError } from '../../core/util/errors';
import { quote, suggest } from '../../core/util/words';

/** From `HUP`, `SIGHUP` or `1`, in any letter case. */
export function signalNamed(given: string): NodeJS.Signals {
  const name = given.toUpperCase().replace(/^SIG/, '');
  const signals = Object.entries(constants.signals);
  const found = signals.find(([known, number]) => known === `SIG${name}` || String(number) === given);
  if (found) return found[0] as NodeJS.Signals;
  const names = signals.map(([known]) => known.slice('SIG'.length));
  throw new FsUsageError(`${quote(given)} is not a signal on this platform. ${suggest(name, names)}`.trimEnd());
}
