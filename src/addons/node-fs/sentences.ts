import { assertAccessed, injectFault, limitFreeSpace, makeReadOnly } from './faults';
import { serveOverHttp } from '../http/serve';
import { openArchive, openRevision } from '../archives/open';
import {
  choice,
  directory,
  fragment,
  fsName,
  inFs,
  not,
  optional,
  path,
  quoted,
  rule,
  size,
  typed,
} from '../../core/steps/fragments';
import { sentence } from '../../core/steps/sentence';
import { action, assertion, type Topic } from '../../core/steps/step';

const times = optional(
  ' ',
  fragment('(once|[0-9]+ times?)', '(once|N times)', (text) => (text === 'once' ? 1 : parseInt(text, 10))),
);
const code = fragment(String.raw`(\S+)`, 'CODE', String);

export const filesystems: Topic = {
  title: 'Filesystems and faults',
  steps: [
    action({
      id: 'open-archive',
      sentence: sentence`I open the archive ${path}${inFs} as ${fsName}`,
      summary:
        'Opens a zip, a tar, or a tar or lone file in gzip, zstd, xz, bzip2 or brotli, read-only. A damaged one fails here.',
      example: 'I open the archive "release.tgz" as "release" fs',
      run: (workspace, path, fs, name) => openArchive(workspace.locate(path, fs), name),
    }),
    action({
      id: 'open-revision',
      sentence: sentence`I open revision ${quoted('REF')} of ${directory} as ${fsName}`,
      summary: 'Opens D as it is in a git revision, read-only.',
      example: 'I open revision "HEAD" of "." as "committed" fs',
      run: (workspace, ref, path, name) => openRevision(workspace.locate(path), ref, name),
    }),
    action({
      id: 'serve',
      sentence: sentence`I serve ${directory}${inFs} over HTTP as ${typed('NAME')}`,
      summary:
        'Read-only, on a free port of 127.0.0.1, until the scenario ends. `$NAME` is its URL, without a closing slash.',
      example: 'I serve "dist" over HTTP as "SITE"',
      run: (workspace, path, fs, name) => serveOverHttp(workspace.locate(path, fs), name),
    }),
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
      summary: "The code under test did, or did not, read or write P's content.",
      example: 'file "report.txt" in "mem" fs should not have been written',
      run: (workspace, path, fs, not, action) =>
        assertAccessed(workspace.locate(path, fs), action === 'read' ? 'read' : 'write', { not }),
    }),
  ],
};
