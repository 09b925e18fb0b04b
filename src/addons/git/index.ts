// A git revision as a read-only filesystem.
import type { Addon } from '../../core/addon';
import { directory, fsName, quoted } from '../../core/steps/fragments';
import { action } from '../../core/steps/step';
import { sentence } from '../../core/steps/sentence';
import { loadOnUse } from '../../core/util/load-on-use';

export const { gitFs, openRevision } = loadOnUse(() => require('./filesystem') as typeof import('./filesystem'));

const steps = [
  action({
    id: 'open-revision',
    sentence: sentence`I open revision ${quoted('REF')} of ${directory} as ${fsName}`,
    summary: 'Opens D as it is in a git revision, read-only.',
    example: 'I open revision "HEAD" of "." as "committed" fs',
    run: (workspace, ref, path, name) => openRevision(workspace.locate(path), ref, name),
  }),
];

/** @internal */
export const git: Addon = { topics: () => [{ title: 'Filesystems and faults', steps }] };
