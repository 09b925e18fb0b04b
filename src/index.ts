import { loadOnUse } from './core/util/load-on-use';

export { FsAssertionError, FsUsageError } from './core/util/errors';
export { createWorkspace, FsManager, type FsManagerOptions } from './manager';
export type { Runner } from './core/runners/runner';
export { workspaceOf } from './core/runners/world';
export type { Location } from './core/workspace/location';
export type { Workspace } from './core/workspace/workspace';

export type { Content, DirectoryEntry, Filesystem, Kind, Place, Stat } from './core/filesystem/filesystem';
export { archiveFs } from './addons/archives';
export { osFs } from './core/filesystem/disk';
export { gitFs } from './addons/git';
export { copyOnWrite, memoryFs } from './addons/memory';
export { fromNodeFs } from './addons/node-fs';
export type { Filter } from './core/filesystem/layers/filtered';

export const { basePath } = loadOnUse(
  () => require('./core/filesystem/layers/base-path') as typeof import('./core/filesystem/layers/base-path'),
);
export const { cacheOnRead } = loadOnUse(
  () => require('./core/filesystem/layers/cache-on-read') as typeof import('./core/filesystem/layers/cache-on-read'),
);
export const { filtered } = loadOnUse(
  () => require('./core/filesystem/layers/filtered') as typeof import('./core/filesystem/layers/filtered'),
);
export const { mounted } = loadOnUse(
  () => require('./core/filesystem/layers/mounted') as typeof import('./core/filesystem/layers/mounted'),
);
export const { readOnly } = loadOnUse(
  () => require('./core/filesystem/layers/read-only') as typeof import('./core/filesystem/layers/read-only'),
);

export * from './operations';
