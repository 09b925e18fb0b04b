import { switchFromEnvironment } from '../../core/runners/options';

export interface SnapshotOptions {
  /** For every scenario's snapshots: by pattern, the text that replaces its matches. */
  masks?: Readonly<Record<string, string>>;
}

/** @internal Only below a folder of such a name are snapshots written, and unused ones looked for. */
export const SNAPSHOT_FOLDERS = ['snapshots', '__snapshots__'];

/** @internal */
export const isListingUnused = (): boolean => switchFromEnvironment('CUCUMBER_FS_UNUSED') ?? false;
