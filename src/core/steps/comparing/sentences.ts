import { ignoreFiles, ignoreLineEndings, ignoreWrappedContent } from './ignoring';
import {
  inDirectory,
  inFs,
  otherPath,
  path,
  rule,
  rules,
  unexpandedTable,
  kind,
  directory,
  optional,
} from '../fragments';
import { sentence } from '../sentence';
import { action, assertion, type Topic } from '../step';
import { loadOnUse } from '../../util/load-on-use';
import { checkingKind } from '../finding/kinds';

const { assertChangeRows, assertUnchangedIn } = loadOnUse(() => require('./changes') as typeof import('./changes'));
const { assertRewritten } = loadOnUse(() => require('./rewrites') as typeof import('./rewrites'));
const { rememberFiles } = loadOnUse(() => require('./memories') as typeof import('./memories'));
const { assertDifferent, assertSame } = loadOnUse(() => require('./assert-same') as typeof import('./assert-same'));

export const comparing: Topic = {
  title: 'Comparing',
  steps: [
    assertion({
      id: 'same-as',
      sentence: sentence`${kind} ${path}${inFs} should be the same as ${otherPath}${inFs}`,
      summary: 'Names, kinds, bytes and link targets are equal.',
      example: 'directory "dist" should be the same as "expected"',
      run: (workspace, kind, path, fs, other, otherFs) =>
        checkingKind(workspace.locate(path, fs), kind, (at) => assertSame(at, workspace.locate(other, otherFs))),
    }),
    assertion({
      id: 'not-same-as',
      sentence: sentence`${kind} ${path}${inFs} should not be the same as ${otherPath}${inFs}`,
      summary: 'Both exist, and they differ.',
      example: 'file "notes.txt" should not be the same as "dist/app.js"',
      run: (workspace, kind, path, fs, other, otherFs) =>
        assertDifferent(kind, workspace.locate(path, fs), workspace.locate(other, otherFs)),
    }),
    action({
      id: 'remember',
      sentence: sentence`I remember the files${inDirectory}${inFs}`,
      summary:
        'Notes what D, or the working directory, holds now. Several directories can be remembered; a check without D means the last.',
      example: 'I remember the files in "dist"',
      run: (workspace, path, fs) => rememberFiles(workspace.locate(path, fs)),
    }),
    assertion({
      id: 'unchanged',
      sentence: sentence`no files should have changed`,
      summary: 'Since `I remember`, by content, kind and permission. An added or removed empty directory is a change.',
      example: 'no files should have changed',
      run: (workspace) => assertUnchangedIn(workspace, {}),
    }),
    assertion({
      id: 'changes',
      sentence: sentence`only these files should have changed${unexpandedTable}`,
      summary: 'Rows of added, modified or removed, and a path from the remembered directory. Files and links only.',
      example: 'only these files should have changed:\n| removed | notes.txt |',
      run: (workspace, rows) => assertChangeRows(workspace, {}, rows),
    }),
    assertion({
      id: 'unchanged-in',
      sentence: sentence`no files in ${directory}${inFs} should have changed`,
      summary: 'The same, for one of the remembered directories.',
      example: 'no files in "dist" should have changed',
      run: (workspace, directory, fs) => assertUnchangedIn(workspace, { directory, fs }),
    }),
    assertion({
      id: 'changes-in',
      sentence: sentence`only these files in ${directory}${inFs} should have changed${unexpandedTable}`,
      summary: 'The same, for one of the remembered directories.',
      example: 'only these files in "dist" should have changed:\n| removed | app.js |',
      run: (workspace, directory, fs, rows) => assertChangeRows(workspace, { directory, fs }, rows),
    }),
    assertion({
      id: 'not-rewritten',
      sentence: sentence`no files${optional(' in ', directory)}${inFs} should have been rewritten`,
      summary: 'Since `I remember`, none was added, removed or written, even with the same bytes.',
      example: 'no files in "dist" should have been rewritten',
      run: (workspace, directory, fs) => assertRewritten(workspace, { directory, fs }),
    }),
    assertion({
      id: 'rewritten',
      sentence: sentence`only these files${optional(' in ', directory)}${inFs} should have been rewritten${unexpandedTable}`,
      summary: 'These were, and no others. Each row is a path from the remembered directory.',
      example: 'only these files in "dist" should have been rewritten:\n| app.js |',
      run: (workspace, directory, fs, rows) => assertRewritten(workspace, { directory, fs }, rows),
    }),
    action({
      id: 'ignore',
      sentence: sentence`I ignore files matching ${rule}`,
      summary:
        "Leaves paths out of this scenario's trees, comparisons, snapshots and changes. The syntax is that of `.gitignore`.",
      example: 'I ignore files matching "*.log"',
      run: (workspace, rule) => ignoreFiles(workspace, [rule]),
    }),
    action({
      id: 'ignore-list',
      sentence: sentence`I ignore these files${rules}`,
      summary: 'The same, with one rule a line.',
      example: 'I ignore these files:\n*.log\n!keep.log',
      run: ignoreFiles,
    }),
    action({
      id: 'ignore-line-endings',
      sentence: sentence`I ignore line endings`,
      summary: "CRLF equals LF in this scenario's text comparisons.",
      example: 'I ignore line endings',
      run: ignoreLineEndings,
    }),
    action({
      id: 'ignore-encoded-content',
      sentence: sentence`I ignore encoded content`,
      summary:
        "This scenario's negatives do not warn of text that is compressed, in a `data:` URL, or in JSON's escapes.",
      example: 'I ignore encoded content',
      run: ignoreWrappedContent,
    }),
  ],
};
