export function warn(message: string): void {
  process.stderr.write(`\ncucumber-fs: ${message}\n`);
}
