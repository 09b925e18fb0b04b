const MiB = 1024 * 1024;

/** Every stated limit. A test holds docs/safety.md to these values. */
export const limits = {
  /** Levels of a tree or a data document. */
  depth: 200,
  /** Entries of a written tree, with aliases expanded. */
  treeEntries: 100_000,
  /** Words and marks in one YAML text. */
  yamlTokens: 500_000,
  /** Values of one data file, with aliases expanded. */
  dataValues: 1_000_000,
  /** A file that is read whole: for a placeholder, or as data. */
  wholeFileBytes: 64 * MiB,
  patternMilliseconds: 1000,
  patternMillisecondsPerMiB: 1000,
  globAlternatives: 10_000,
  archiveEntries: 100_000,
  archiveBytes: 256 * MiB,
  commandOutputBytes: 16 * MiB,
  reportLines: 80,
  reportLineLength: 400,
  attachmentBytes: 4 * MiB,
  lockWaitMilliseconds: 10_000,
  stepMilliseconds: 600_000,
} as const;

export function inMiB(bytes: number): string {
  return `${bytes / MiB} MiB`;
}
