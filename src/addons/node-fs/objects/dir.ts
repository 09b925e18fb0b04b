import type { Dirent } from 'node:fs';
import { nodeError } from '../errors';
import { settle, type Callback } from '../work';

/** A directory that was listed when it was opened. */
export class Dir {
  /** Last first. Undefined once closed. */
  #left: Dirent[] | undefined;

  constructor(
    readonly path: string,
    entries: Dirent[],
  ) {
    this.#left = entries.toReversed();
  }

  readSync(): Dirent | null {
    if (!this.#left) throw nodeError('ERR_DIR_CLOSED', 'Directory handle was closed');
    return this.#left.pop() ?? null;
  }

  closeSync(): void {
    this.readSync();
    this.#left = undefined;
  }

  read(callback?: Callback): Promise<unknown> | void {
    return later(() => this.readSync(), callback);
  }

  close(callback?: Callback): Promise<unknown> | void {
    return later(() => this.closeSync(), callback);
  }

  async *entries(): AsyncGenerator<Dirent> {
    try {
      for (let entry; (entry = this.readSync());) yield entry;
    } finally {
      this.#left = undefined;
    }
  }

  [Symbol.asyncIterator](): AsyncGenerator<Dirent> {
    return this.entries();
  }

  [Symbol.dispose](): void {
    this.#left = undefined;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#left = undefined;
  }
}

function later(act: () => unknown, callback: Callback | undefined): Promise<unknown> | void {
  const result = (async () => act())();
  return callback ? settle(result, callback) : result;
}
