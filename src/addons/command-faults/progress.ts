import { now } from '../../core/util/pacing';

const QUIET_MS = 1000;
const CLEAR_LINE = '\r\x1b[K';

/** One line on a terminal, once the work has taken a second. */
export class Progress {
  private readonly start = now();
  private isShown = false;

  show(text: string): void {
    const { isTTY, columns } = process.stderr;
    if (!isTTY || now() - this.start < QUIET_MS) return;
    // The runner's own marks are on the present line.
    process.stderr.write(`${this.isShown ? CLEAR_LINE : '\n'}${`cucumber-fs: ${text}`.slice(0, (columns || 80) - 1)}`);
    this.isShown = true;
  }

  clear(): void {
    if (this.isShown) process.stderr.write(CLEAR_LINE);
  }
}
