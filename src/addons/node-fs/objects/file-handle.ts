import { EventEmitter } from 'node:events';
import type { Interface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { collectData, withBuffer } from '../arguments';
import { nodeError } from '../errors';

const WEB_CHUNK_BYTES = 16384;

export interface HandleContext {
  call(name: string, ...args: unknown[]): Promise<unknown>;
  createReadStream(path: undefined, options: object): Readable;
  createWriteStream(path: undefined, options: object): Writable;
}

/** What must end before a handle's descriptor is closed: its calls, and its streams. */
const uses = new WeakMap<object, Set<Promise<unknown>>>();

export function keepOpen(handle: object, until: Promise<unknown>): void {
  const underWay = uses.get(handle);
  const leave = (): unknown => underWay?.delete(until);
  underWay?.add(until);
  until.then(leave, leave);
}

/** Holds only a descriptor, and passes it to the ordinary calls, so that faults and limits apply. */
export class FileHandle extends EventEmitter {
  readonly #context: HandleContext;
  #fd: number;
  #closing?: Promise<void>;
  #isLocked = false;

  constructor(context: HandleContext, fd: number) {
    super();
    this.#context = context;
    this.#fd = fd;
    uses.set(this, new Set());
  }

  get fd(): number {
    return this.#fd;
  }

  #call(name: string, ...args: unknown[]): Promise<unknown> {
    if (this.#fd === -1) return Promise.reject(nodeError('EBADF', 'file closed', { syscall: name }));
    const result = this.#context.call(name, this.#fd, ...args);
    keepOpen(this, result);
    return result.then();
  }

  getAsyncId = (): number => this.#fd;
  chmod = (mode: unknown) => this.#call('fchmod', mode);
  chown = (uid: unknown, gid: unknown) => this.#call('fchown', uid, gid);
  utimes = (accessed: unknown, modified: unknown) => this.#call('futimes', accessed, modified);
  datasync = () => this.#call('fdatasync');
  sync = () => this.#call('fsync');
  stat = (options: unknown = {}) => this.#call('fstat', options);
  truncate = (length: unknown = 0) => this.#call('ftruncate', length);
  readFile = (options: unknown = {}) => this.#call('readFile', options);
  writeFile = (data: unknown, options?: unknown) => this.#writeWhole('writeFile', data, options);
  appendFile = (data: unknown, options?: unknown) => this.#writeWhole('appendFile', data, options);

  #writeWhole(name: string, data: unknown, options: unknown): Promise<unknown> {
    const result = collectData(data, options).then((whole) => this.#call(name, whole, options ?? {}));
    keepOpen(this, result);
    return result.then();
  }

  read = async (...given: unknown[]) => {
    const args = withBuffer(given);
    return { bytesRead: (await this.#call('read', ...args)) as number, buffer: args[0] };
  };
  write = async (...args: unknown[]) => ({ bytesWritten: await this.#call('write', ...args), buffer: args[0] });
  readv = async (buffers: unknown, at?: unknown) => ({ bytesRead: await this.#call('readv', buffers, at), buffers });
  writev = async (buffers: unknown, at?: unknown) => ({
    bytesWritten: await this.#call('writev', buffers, at),
    buffers,
  });

  createReadStream = (options?: object) => this.#context.createReadStream(undefined, { ...options, fd: this });
  createWriteStream = (options?: object) => this.#context.createWriteStream(undefined, { ...options, fd: this });

  readLines = (options?: object): Interface => {
    const { createInterface } = require('node:readline') as typeof import('node:readline');
    return createInterface({ input: this.createReadStream(options), crlfDelay: Infinity });
  };

  readableWebStream = ({ autoClose = false } = {}): ReadableStream => {
    if (this.#closing || this.#isLocked)
      throw nodeError('ERR_INVALID_STATE', `Invalid state: The FileHandle is ${this.#closing ? 'closed' : 'locked'}`);
    this.#isLocked = true;
    const end = async (): Promise<void> => (autoClose ? this.close() : undefined);
    return new ReadableStream({
      type: 'bytes',
      autoAllocateChunkSize: WEB_CHUNK_BYTES,
      pull: async (controller) => {
        const request = controller.byobRequest as unknown as { view: Uint8Array; respond(bytes: number): void };
        const { bytesRead } = await this.read(request.view);
        if (bytesRead === 0) await end().then(() => controller.close());
        request.respond(bytesRead);
      },
      cancel: end,
    });
  };

  close = (): Promise<void> => {
    if (this.#closing) return this.#closing;
    this.#closing = this.#release();
    this.emit('close');
    return this.#closing;
  };

  async #release(): Promise<void> {
    for (const underWay = uses.get(this)!; underWay.size > 0;) await Promise.allSettled(underWay);
    const fd = this.#fd;
    this.#fd = -1;
    await this.#context.call('close', fd);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
