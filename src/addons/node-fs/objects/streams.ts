// Node's own streams, driven through the calls of `nodeFs`, so that faults and limits apply to each chunk.
import nodeFs = require('node:fs');
import { optionsOf } from '../arguments';
import { FileHandle, keepOpen } from './file-handle';
import { settle, type Callback } from '../work';

type Api = Record<string, unknown>;
type Stream = nodeFs.ReadStream & { flags: unknown; mode: unknown; fd: unknown };
type StreamClass = (this: unknown, path: unknown, options?: unknown) => Stream;

/** A function and not a class, since graceful-fs applies it to an object of its own. */
export function streamClass(name: 'ReadStream' | 'WriteStream', api: Api): StreamClass {
  const Base = nodeFs[name] as unknown as StreamClass;

  function FileStream(this: unknown, path: unknown, given?: unknown): Stream {
    const stream = (this instanceof FileStream ? this : Object.create(FileStream.prototype as object)) as Stream;
    const options = optionsOf(given) as { fd?: unknown };
    const through = options.fd instanceof FileHandle ? sharing(options.fd, stream, api) : { fs: api };
    Base.call(stream, path, { ...options, ...through });
    return stream;
  }

  // Where graceful-fs has patched `node:fs`, the inherited `open` would open the path on the disk.
  function open(this: Stream): void {
    (api.open as Callback)(this.path, this.flags, this.mode, (error: unknown, fd: unknown) => {
      if (error) return void this.emit('error', error);
      this.fd = fd;
      this.emit('open', fd);
      this.emit('ready');
    });
  }

  FileStream.prototype = Object.create(Base.prototype as object, {
    constructor: { value: FileStream, writable: true, configurable: true },
    open: { value: open, writable: true, configurable: true },
  }) as object;
  return Object.defineProperty(FileStream, 'name', { value: name });
}

/** A stream and its handle close each other, and the descriptor waits for what the stream has yet to write. */
function sharing(handle: FileHandle, stream: Stream, api: Api): object {
  let release!: () => void;
  keepOpen(handle, new Promise<void>((resolve) => (release = resolve)));
  handle.once('close', () => stream.close());
  process.nextTick(() => stream.once('finish', release).once('close', release));
  const close = (_fd: number, callback: Callback): void => {
    release();
    settle(handle.close(), callback);
  };
  return { fd: handle.fd, fs: { ...api, close } };
}

/** Node 24's `Utf8Stream`, where there is one. */
export function utf8StreamClass(api: Api): unknown {
  const Base = (nodeFs as unknown as Api).Utf8Stream as (new (options: object) => object) | undefined;
  if (!Base) return undefined;
  return class Utf8Stream extends Base {
    constructor(options?: object) {
      super({ ...options, fs: api });
    }
  };
}
