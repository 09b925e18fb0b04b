export { FsAssertionError, FsUsageError } from './core/util/errors';
export { FsManager } from './core/runners/register';
export { createWorkspace } from './core/runners/standalone';
export type { FsManagerOptions } from './core/runners/options';
export type { Runner } from './core/runners/runner';
export { workspaceOf } from './core/runners/world';
export type { Location } from './core/workspace/location';
export type { Workspace } from './core/workspace/workspace';

export type { Content, DirectoryEntry, Filesystem, Kind, Place, Stat } from './core/filesystem/filesystem';
export { archiveFs } from './addons/archives/filesystem';
export { osFs } from './core/filesystem/disk';
export { gitFs } from './addons/git/filesystem';
export { memoryFs } from './addons/memory/filesystem';
export { fromNodeFs } from './addons/node-fs/from-node-fs';
export { basePath } from './core/filesystem/layers/base-path';
export { cacheOnRead } from './core/filesystem/layers/cache-on-read';
export { copyOnWrite } from './addons/memory/copy-on-write';
export { filtered, type Filter } from './core/filesystem/layers/filtered';
export { mounted } from './core/filesystem/layers/mounted';
export { readOnly } from './core/filesystem/layers/read-only';

export * from './public-operations';
