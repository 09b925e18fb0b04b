// Filesystems that keep their files, or their changes, in memory.
import type { Addon } from '../../core/addon';
import { loadOnUse } from '../../core/util/load-on-use';

export const { memoryFs } = loadOnUse(() => require('./filesystem') as typeof import('./filesystem'));
export const { copyOnWrite } = loadOnUse(() => require('./copy-on-write') as typeof import('./copy-on-write'));

/** @internal */
export const memory: Addon = { filesystems: { mem: memoryFs } };
