export interface SnapshotOptions {
  /** For every scenario's snapshots: by pattern, the text that replaces its matches. */
  masks?: Readonly<Record<string, string>>;
}
