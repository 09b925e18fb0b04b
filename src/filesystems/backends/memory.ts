import { memfs } from '../../base/libraries';
import { DIRECTORY_MODE, type Filesystem } from '../filesystem';
import { resolvingLinks } from '../layers/resolving-links';
import { selfContained } from '../lifetime';
import { adaptNodeLike } from './node-like';

/** A new, empty filesystem in memory. */
export function memoryFs(): Filesystem {
  const { fs } = memfs().memfs();
  fs.chmodSync('/', DIRECTORY_MODE);
  // memfs has its own ideas about broken links and loops, so it is only ever handed real paths.
  return selfContained({ ...resolvingLinks(adaptNodeLike(fs, 'memory')), nodeFs: fs, underlying: undefined });
}
