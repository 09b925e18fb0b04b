// The decoders' WebAssembly, in base64, cut out of the packages that embed it.
// This file is not shipped: the build runs it, and ships the results in its place.
import fs = require('node:fs');

function embeddedIn(specifier: string): string {
  // Every module starts with "\0asm" and the version 1.
  const [base64] = /AGFzbQE[\w+/]+/.exec(fs.readFileSync(require.resolve(specifier), 'latin1')) ?? [];
  if (!base64) throw new Error(`${specifier} holds no WebAssembly`);
  return base64;
}

export const xz = embeddedIn('xz-decompress');
export const zstd = embeddedIn('zstddec/stream');
