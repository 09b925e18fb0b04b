let directory = process.cwd();

/** Where the run started, in the platform's form. The process itself follows the scenario. */
export function runStart(): string {
  return directory;
}

export function markRunStart(): void {
  directory = process.cwd();
}
