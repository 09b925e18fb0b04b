const MiB = 1024 * 1024;

/** Every stated limit. A test holds docs/safety.md to these values. */
export const limits = {
  /** Levels of a tree or a data document. */
  depth: 200,
  /** Entries of a written tree, with aliases expanded. */
  treeEntries: 100_000,
  /** Words and marks in a YAML text that is read as a document model, as trees are. */
  yamlTokens: 500_000,
  /** Characters in double quotes in such a text. */
  yamlQuotedCharacters: 8_000_000,
  /** Values of one data file, with aliases expanded. */
  dataValues: 1_000_000,
  /** Keys and list items of a TOML text. */
  tomlValues: 250_000,
  /** Line breaks of YAML or TOML data, and its marks and escapes. */
  dataMarks: 1_500_000,
  yamlOrTomlBytes: 32 * MiB,
  /** Spaces and tabs in a row. */
  jsonSpaces: 1_000_000,
  /** Digits of an exponent, or of a number that is not decimal. */
  convertedDigits: 1000,
  /** A file that is read whole: for a placeholder, or as data. */
  wholeFileBytes: 64 * MiB,
  /** A text once its replacements or masks are made. */
  replacedCharacters: 200_000_000,
  patternMilliseconds: 1000,
  patternMillisecondsPerMiB: 1000,
  globAlternatives: 10_000,
  archiveEntries: 100_000,
  /** The names of its entries and the targets of its links, together. */
  archiveNameBytes: 32 * MiB,
  archiveBytes: 4096 * MiB,
  commandOutputBytes: 16 * MiB,
  /** Points at which `wherever` kills a command, or fails a call. */
  sweepPoints: 1000,
  /** Rows that have scrolled off a terminal's screen. */
  scrollbackRows: 10_000,
  reportLines: 80,
  reportLineLength: 400,
  attachmentBytes: 4 * MiB,
  /** Of what is in the way at one path, where keeping it takes a copy from another device. */
  displacedBytes: 100 * MiB,
  /** Of all the failures of a run, which the runner keeps until it ends. */
  runAttachmentBytes: 16 * MiB,
  runMessageBytes: 4 * MiB,
  /** Characters of a failure message that the run has no room left for. */
  shortMessageLength: 1000,
  lockWaitMilliseconds: 10_000,
  /** For a path that another program has open. */
  inUseMilliseconds: 3000,
  stepMilliseconds: 600_000,
} as const;

export function inMiB(bytes: number): string {
  return `${bytes / MiB} MiB`;
}
