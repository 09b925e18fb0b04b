// Runs programs, and checks their status, output and screen.
import type { Addon } from '../../core/addon';
import { BOOLEAN } from '../../core/runners/options';
import { loadOnUse } from '../../core/util/load-on-use';

const { commandTopics } = loadOnUse(() => require('./sentences/topic') as typeof import('./sentences/topic'));

export const commands: Addon = {
  option: 'commands',
  options: {
    commands: BOOLEAN,
    commandTimeout: ['a number of seconds above 0', (value) => typeof value === 'number' && value > 0],
  },
  topics: commandTopics,
};
