// Runs programs, and checks their status, output and screen.
import type { Addon } from '../../core/addon';
import { BOOLEAN } from '../../core/runners/options';
import { commandTopic } from './sentences/topic';

export const commands: Addon = {
  option: 'commands',
  options: {
    commands: BOOLEAN,
    commandTimeout: ['a number of seconds above 0', (value) => typeof value === 'number' && value > 0],
  },
  topics: () => [commandTopic],
};
