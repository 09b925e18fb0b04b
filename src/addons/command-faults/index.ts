// Makes the calls of a command's Node processes fail, or kills the command in them: where a rule says, or at each in turn.
import type { Addon } from '../../core/addon';
import { loadOnUse } from '../../core/util/load-on-use';

const { topics } = loadOnUse(() => require('./sentences') as typeof import('./sentences'));

export const commandFaults: Addon = { option: 'commands', topics };
