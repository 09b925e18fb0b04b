import { memfs } from '../../core/util/libraries';
import type { Filesystem } from '../../core/filesystem/filesystem';
import { selfContained } from '../../core/filesystem/backup/self-contained';
import { resolvingLinks } from '../../core/filesystem/layers/resolving-links';
import { adaptNodeLike } from '../node-fs/from-node-fs';
import { mendAttributes } from './attributes';
import { mendCalls } from './calls';
import { mendDescriptors } from './descriptors';
import { mendEntries } from './entries';
import { mendForms } from './forms';
import { mendLookups } from './lookup';

/** @internal memfs, with its system calls made to act as Linux's. Every form of a call ends in those. */
export function mendedMemfs({ vol } = memfs().memfs()): object {
  for (const mend of [mendLookups, mendAttributes, mendEntries, mendDescriptors]) mend(vol._core);
  mendCalls(vol);
  mendForms(vol);
  return Object.assign(memfs().createFsFromVolume(vol), { constants: vol.promises.constants });
}

/**
 * A new, empty filesystem in memory.
 *
 * @example
 * const filesystems = { shared: memoryFs(), fresh: () => memoryFs() };
 */
export function memoryFs(): Filesystem {
  const nodeFs = mendedMemfs();
  const fs = adaptNodeLike(nodeFs, 'memory', { actsAsDisk: true });
  // The layer adds `realPath`, and takes paths as every other filesystem does.
  return selfContained({ ...resolvingLinks(fs), nodeFs, underlying: undefined });
}
