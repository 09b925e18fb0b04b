/** Tells the user about the run. What casts doubt on a check or a set-up is a warning: see `workspace.warn`. */
export function printNote(message: string): void {
  process.stderr.write(`\ncucumber-fs: ${message}\n`);
}
