import type { Filesystem } from '../../core/filesystem/filesystem';
import { join } from '../../core/filesystem/paths';

/** Larger than a chunk, with every byte value. */
export const LARGE = Buffer.alloc(700_001, Buffer.from(Array.from({ length: 257 }, (_, i) => i % 256)));
export const ODD_NAME = 'é 世界 & #1+%20.txt';

interface Sample {
  fs: Filesystem;
  /** A path in the sample's directory. */
  at(relative: string): string;
}

/** One rule of the contract. It is left out for a filesystem without the method that it `needs`. */
export interface Rule {
  name: string;
  needs?: keyof Filesystem;
  check(sample: Sample): Promise<void>;
}

/** Only the rules about links get any, since Windows may not let a user make them. */
export async function writeSample(fs: Filesystem, root: string, { needs }: Rule): Promise<void> {
  const files = {
    'a.txt': 'alpha',
    empty: '',
    [ODD_NAME]: 'odd',
    'dir/b.txt': 'beta',
    'dir/deep/run.sh': '#!/bin/sh',
    'dir.txt': '',
  };
  for (const directory of ['dir', 'dir/deep']) await fs.makeDirectory(join(root, directory));
  for (const [name, text] of Object.entries(files)) await fs.write(join(root, name), Buffer.from(text));
  await fs.write(join(root, 'dir/large'), LARGE);
  await fs.setMode?.(join(root, 'dir/deep/run.sh'), 0o755);
  await fs.makeDirectory(join(root, 'links'));
  await fs.write(join(root, 'links/plain'), Buffer.from('plain'));
  if (needs !== 'readLink' && needs !== 'makeLink') return;
  const links = { file: '../a.txt', dir: '../dir', broken: 'nowhere', loop: 'loop' };
  for (const [name, target] of Object.entries(links)) await fs.makeLink?.(join(root, `links/${name}`), target);
}
