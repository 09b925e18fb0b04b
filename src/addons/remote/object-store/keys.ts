/** How paths are spelled as keys. */
export interface Keys {
  keyOf(path: string): string;
  /** What the keys in a directory start with, and the key of its marker. */
  prefixOf(path: string): string;
}

export function keysBelow(prefix: string): Keys {
  const base = prefix.replace(/^\/+|\/+$/g, '');
  const keyOf = (path: string): string => (base + path).replace(/^\/|\/$/g, '');
  return { keyOf, prefixOf: (path) => (keyOf(path) === '' ? '' : `${keyOf(path)}/`) };
}
