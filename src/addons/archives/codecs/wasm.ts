// The zstd and xz decoders are the formats' own C code, compiled to WebAssembly by zstddec and xz-decompress. Their
// JavaScript is not used: one hangs on corrupt data and calls `fetch`, the other does not tell where it stopped reading,
// and neither frees its memory. The modules' interfaces are private, so both packages are pinned.
import { lazy } from '../../../core/util/lazy';
import { loadLibrary, OWN_CODE } from '../../../core/util/libraries';
import { CodecError } from './codec';

export interface WithMemory {
  memory: { buffer: ArrayBuffer };
}

// TypeScript declares this only in its DOM library.
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

type WithInstance<Exports> = (use: (instance: Exports) => Promise<void>) => Promise<void>;

/** A new instance is slow to make, so one is reused, by one caller at a time. An idle one can be garbage-collected. */
export function wasmOf<Exports extends WithMemory>(format: 'xz' | 'zstd', imports = {}): WithInstance<Exports> {
  const compiled = lazy(() => {
    const binaries = loadLibrary(OWN_CODE, () => require('./wasm-binaries') as typeof import('./wasm-binaries'));
    return new WebAssembly.Module(Buffer.from(binaries[format], 'base64'));
  });
  let idle: WeakRef<Exports> | undefined;
  return async (use) => {
    const instance = idle?.deref() ?? (new WebAssembly.Instance(compiled(), imports).exports as Exports);
    idle = undefined;
    try {
      await use(instance);
      idle = new WeakRef(instance);
    } catch (error) {
      if (error instanceof CodecError) idle = new WeakRef(instance);
      throw error;
    }
  };
}
