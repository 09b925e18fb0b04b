// Zip, tar and compressed files as read-only filesystems.
import type { Addon } from '../../core/addon';
import { fsName, inFs, path } from '../../core/steps/fragments';
import { action } from '../../core/steps/step';
import { sentence } from '../../core/steps/sentence';
import { loadOnUse } from '../../core/util/load-on-use';

export const { archiveFs, openArchive } = loadOnUse(() => require('./filesystem') as typeof import('./filesystem'));
/** @internal */
export const { decompress } = loadOnUse(() => require('./unpack') as typeof import('./unpack'));

const steps = [
  action({
    id: 'open-archive',
    sentence: sentence`I open the archive ${path}${inFs} as ${fsName}`,
    summary:
      'Opens a zip, a tar, or a tar or lone file in gzip, zstd, xz, bzip2 or brotli, read-only. A damaged one fails here.',
    example: 'I open the archive "release.tgz" as "release" fs',
    run: (workspace, path, fs, name) => openArchive(workspace.locate(path, fs), name),
  }),
];

/** @internal */
export const archives: Addon = { topics: () => [{ title: 'Filesystems and faults', steps }] };
