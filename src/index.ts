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
export { basePath } from './core/filesystem/layers/base-path';
export { cacheOnRead } from './core/filesystem/layers/cache-on-read';
export { filtered, type Filter } from './core/filesystem/layers/filtered';
export { mounted } from './core/filesystem/layers/mounted';
export { readOnly } from './core/filesystem/layers/read-only';

export * from './operations';
