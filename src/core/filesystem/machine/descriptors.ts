// Reads and writes a pipe that does not block. Node's streams cannot serve: a stream closes its descriptor behind the
// back of a worker thread, which closes that number again as it ends.
import fs = require('node:fs');
import { hasCode } from '../../util/errors';
import { lazy } from '../../util/lazy';
import { onRealDisk } from '../../util/mock-fs';
import { realClearTimeout, realSetImmediate, realSetTimeout } from '../../util/real-time';

const LONGEST_PAUSE_MS = 8;
// More than a pipe holds, and a bound for a writer that never stops.
const MOST_BYTES_AT_ONCE = 1 << 20;
const scratch = lazy(() => Buffer.alloc(1 << 16));

/** The count of bytes, which is 0 where it would have to wait. Undefined where the other end has gone. */
function transfer(call: () => number): number | undefined {
  try {
    return onRealDisk(call) || undefined;
  } catch (error) {
    return hasCode(error, 'EAGAIN', 'EINTR') ? 0 : undefined;
  }
}

export function closeDescriptor(descriptor: number): void {
  onRealDisk(() => fs.closeSync(descriptor));
}

/** Whether the pipe is empty and has no writer. If not, this may have taken bytes from it. */
export function isAtEnd(descriptor: number): boolean {
  return transfer(() => fs.readSync(descriptor, scratch())) === undefined;
}

/** For a writing end. If there is a reader, it gets a byte. */
export function hasNoReader(descriptor: number): boolean {
  return transfer(() => fs.writeSync(descriptor, '\n')) === undefined;
}

/** Hands over what is there now. Gives its size, or undefined at the end. */
function drain(descriptor: number, take: (chunk: Buffer) => void): number | undefined {
  let total = 0;
  while (total < MOST_BYTES_AT_ONCE) {
    const size = transfer(() => fs.readSync(descriptor, scratch()));
    if (size === undefined) return undefined;
    if (size === 0) break;
    take(Buffer.from(scratch().subarray(0, size)));
    total += size;
  }
  return total;
}

/** Tries again at once after progress, and ever more slowly without. */
class Retry {
  private pause = 0;
  private timer?: NodeJS.Timeout;

  constructor(private readonly attempt: () => void) {}

  cancel(): void {
    realClearTimeout(this.timer);
  }

  schedule(madeProgress: boolean): void {
    this.cancel();
    this.pause = madeProgress ? 0 : Math.min(this.pause + 1, LONGEST_PAUSE_MS);
    if (madeProgress) realSetImmediate(this.attempt);
    else this.timer = realSetTimeout(this.attempt, this.pause).unref();
  }
}

export class DescriptorReader {
  readonly closed: Promise<void>;
  private onClosed!: () => void;
  private isOpen = true;
  private readonly retry = new Retry(() => this.read());

  /** `onEnd` gets the descriptor, still open, once all is read and no writer is left. */
  constructor(
    private readonly descriptor: number,
    private readonly take: (chunk: Buffer) => void,
    private readonly onEnd: (descriptor: number) => void,
  ) {
    this.closed = new Promise((resolve) => (this.onClosed = resolve));
    this.retry.schedule(false);
  }

  read(): void {
    if (!this.isOpen) return;
    const size = drain(this.descriptor, this.take);
    if (size === undefined) this.finish(this.onEnd);
    else this.retry.schedule(size > 0);
  }

  destroy(): void {
    this.finish(closeDescriptor);
  }

  private finish(release: (descriptor: number) => void): void {
    if (this.isOpen) release(this.descriptor);
    this.isOpen = false;
    this.retry.cancel();
    this.onClosed();
  }
}

export class DescriptorWriter {
  writable = true;
  private queue: Buffer[] = [];
  private isOpen = true;
  private readonly retry = new Retry(() => this.flush());

  constructor(private readonly descriptor: number) {}

  write(bytes: Buffer): void {
    if (this.writable && bytes.length > 0 && this.queue.push(bytes) === 1) this.flush();
  }

  /** Once all is written. */
  end(): void {
    this.writable = false;
    if (this.queue.length === 0) this.destroy();
  }

  destroy(): void {
    if (this.isOpen) closeDescriptor(this.descriptor);
    this.isOpen = this.writable = false;
    this.queue = [];
  }

  private flush(): void {
    for (let bytes; (bytes = this.queue[0]);) {
      const rest: Buffer = bytes;
      const size = transfer(() => fs.writeSync(this.descriptor, rest));
      if (size === undefined) return this.destroy();
      if (size < rest.length) {
        this.queue[0] = rest.subarray(size);
        return this.retry.schedule(size > 0);
      }
      this.queue.shift();
    }
    if (!this.writable) this.destroy();
  }
}
