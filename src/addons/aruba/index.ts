// The sentences of Aruba, on top of the commands.
import type { Addon } from '../../core/addon';
import { BOOLEAN } from '../../core/runners/options';
import { loadOnUse } from '../../core/util/load-on-use';

const { arubaTopics } = loadOnUse(() => require('./sentences/topics') as typeof import('./sentences/topics'));
const { startAsAruba } = loadOnUse(() => require('./start') as typeof import('./start'));

export const aruba: Addon = {
  option: 'aruba',
  options: { aruba: BOOLEAN },
  turnsOn: ['commands'],
  topics: arubaTopics,
  start: startAsAruba,
};
