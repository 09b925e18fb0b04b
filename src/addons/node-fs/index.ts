// Any filesystem in the shape of `node:fs`, with faults and a record of what was read and written; and the reverse.
import type { Addon } from '../../core/addon';
import { choice, fragment, fsName, inFs, not, optional, path, rule, size } from '../../core/steps/fragments';
import { action, assertion } from '../../core/steps/step';
import { sentence } from '../../core/steps/sentence';
import { loadOnUse } from '../../core/util/load-on-use';

export const { injectFault, limitFreeSpace, makeReadOnly } = loadOnUse(
  () => require('./faults') as typeof import('./faults'),
);
export const { assertAccessed } = loadOnUse(() => require('./assert-accessed') as typeof import('./assert-accessed'));
export const { fromNodeFs } = loadOnUse(() => require('./from-node-fs') as typeof import('./from-node-fs'));
/** @internal */
export const { nodeFsOf } = loadOnUse(() => require('./node-fs') as typeof import('./node-fs'));

/** @internal */
export const times = optional(
  ' ',
  fragment('(once|[0-9]+ times?)', '(once|N times)', (text) => (text === 'once' ? 1 : parseInt(text, 10))),
);
/** @internal */
export const code = fragment(String.raw`(\S+)`, 'CODE', String);

const steps = [
  action({
    id: 'read-only',
    sentence: sentence`${fsName} is read-only`,
    summary: 'Later writes by the code under test fail with EROFS.',
    example: '"mem" fs is read-only',
    run: makeReadOnly,
  }),
  action({
    id: 'free-space',
    sentence: sentence`${fsName} has ${size} of free space`,
    summary: 'Its writes beyond that fail with ENOSPC.',
    example: '"mem" fs has 10 kB of free space',
    run: (workspace, name, bytes) => limitFreeSpace(workspace, bytes, name),
  }),
  action({
    id: 'fault',
    sentence: sentence`${choice('reading', 'writing')} ${rule}${inFs} fails${times} with ${code}`,
    summary: "Its calls on those paths fail with an error shaped as Node's. The syntax is that of `.gitignore`.",
    example: 'writing "*.json" in "mem" fs fails once with EACCES',
    run: (workspace, action, rule, fs, times, code) =>
      injectFault(workspace, action === 'reading' ? 'read' : 'write', rule, code, { fs, times }),
  }),
  assertion({
    id: 'accessed',
    sentence: sentence`file ${path}${inFs} should${not} have been ${choice('read', 'written')}`,
    summary: "The code under test, or a traced command, did or did not read or write P's content.",
    example: 'file "report.txt" in "mem" fs should not have been written',
    run: (workspace, path, fs, not, action) =>
      assertAccessed(workspace.locate(path, fs), action === 'read' ? 'read' : 'write', { not }),
  }),
];

/** @internal */
export const nodeFs: Addon = { topics: () => [{ title: 'Filesystems and faults', steps }] };
