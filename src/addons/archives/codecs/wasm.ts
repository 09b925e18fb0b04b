// The decoders of zstd and xz are the formats' own C code, which two packages ship as WebAssembly. Their JavaScript
// does not serve: one loops for ever on damage and calls `fetch`, the other does not tell where it stopped reading,
// and both keep their memory. So each is held to one version, and only the module in its file is used.
import fs = require('node:fs');
import { lazy } from '../../../core/util/lazy';
import { loadLibrary } from '../../../core/util/libraries';
import { CodecError } from './codec';

export interface WithMemory {
  memory: { buffer: ArrayBuffer };
}

// TypeScript has its types only among a browser's.
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

type Lend<Exports> = (use: (instance: Exports) => Promise<void>) => Promise<void>;

/** Lends an instance to one user at a time. A new one is slow to make, and an idle one must not hold on to its memory. */
export function wasmOf<Exports extends WithMemory>(name: string, locate: () => string, imports = {}): Lend<Exports> {
  const compiled = lazy(() =>
    loadLibrary(name, () => {
      const [code] = /AGFzbQE[\w+/]+/.exec(fs.readFileSync(locate(), 'latin1')) ?? [];
      if (!code) throw new Error('it holds no WebAssembly');
      return new WebAssembly.Module(Buffer.from(code, 'base64'));
    }),
  );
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
