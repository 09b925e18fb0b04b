// Records what commands in any language do to files, with strace.
import type { Addon } from '../../core/addon';
import { loadOnUse } from '../../core/util/load-on-use';

const { topics } = loadOnUse(() => require('./sentences') as typeof import('./sentences'));

export const tracing: Addon = { option: 'commands', topics };
