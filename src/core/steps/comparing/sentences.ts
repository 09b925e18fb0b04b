import { ignoreFiles, ignoreLineEndings, ignoreWrappedContent } from './ignoring';
import { inDirectory, inFs, otherPath, path, rule, rules, unexpandedTable, kind } from '../fragments';
import { sentence } from '../sentence';
import { action, assertion, type Topic } from '../step';
import { loadOnUse } from '../../util/load-on-use';
import { checkingKind } from '../finding/kinds';

const { assertChangeRows, assertUnchanged, rememberFiles } = loadOnUse(
  () => require('./changes') as typeof import('./changes'),
);
const { assertSame } = loadOnUse(() => require('./assert-same') as typeof import('./assert-same'));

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
    action({
      id: 'remember',
      sentence: sentence`I remember the files${inDirectory}${inFs}`,
      summary: 'Notes what D, or the working directory, holds now.',
      example: 'I remember the files in "dist"',
      run: (workspace, path, fs) => rememberFiles(workspace.locate(path, fs)),
    }),
    assertion({
      id: 'unchanged',
      sentence: sentence`no files should have changed`,
      summary: 'Since `I remember`, by content, kind and permission. An added or removed empty directory is a change.',
      example: 'no files should have changed',
      run: assertUnchanged,
    }),
    assertion({
      id: 'changes',
      sentence: sentence`only these files should have changed${unexpandedTable}`,
      summary: 'Rows of added, modified or removed, and a path from the remembered directory. Files and links only.',
      example: 'only these files should have changed:\n| removed | notes.txt |',
      run: assertChangeRows,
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
