import fs from 'node:fs';

/** Replaces functions of node:fs for the length of the call. Each gets the real one first. */
export async function withFs(standIns, use) {
  const real = Object.fromEntries(Object.keys(standIns).map((name) => [name, fs[name]]));
  for (const name in standIns) fs[name] = (...args) => standIns[name](real[name], ...args);
  try {
    return await use();
  } finally {
    Object.assign(fs, real);
  }
}

export function refuse(code, path) {
  throw Object.assign(new Error(`${code}: refused, '${path}'`), { code, path });
}
