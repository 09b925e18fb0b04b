export { FsAssertionError, FsUsageError } from './base/errors';
export { FsManager } from './manager';
export { createWorkspace } from './manager/create-workspace';
export type { FsManagerOptions } from './manager/options';
export type { Runner } from './manager/runners/runner';
export { workspaceOf } from './manager/world';
export type { Location } from './workspace/location';
export type { Workspace } from './workspace/workspace';

export type { Content, DirectoryEntry, Filesystem, Kind, Place, Stat } from './filesystems/filesystem';
export { archiveFs } from './filesystems/backends/archive';
export { osFs } from './filesystems/backends/disk';
export { gitFs } from './filesystems/backends/git';
export { memoryFs } from './filesystems/backends/memory';
export { fromNodeFs } from './filesystems/backends/node-like';
export { basePath } from './filesystems/layers/base-path';
export { cacheOnRead } from './filesystems/layers/cache-on-read';
export { copyOnWrite } from './filesystems/layers/copy-on-write';
export { filtered, type Filter } from './filesystems/layers/filtered';
export { mounted } from './filesystems/layers/mounted';
export { readOnly } from './filesystems/layers/read-only';

export * from './operations/public';
