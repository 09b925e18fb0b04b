import { assertTree, assertTreeContains } from './assert-tree';
import { choice, fragment, inDirectory, inFs, glob, textInFile, typedDocString, unexpanded } from '../fragments';
import { sentence } from '../sentence';
import { assertion, type Topic } from '../step';
import { loadOnUse } from '../../util/load-on-use';

const { assertEveryFileContains, assertGlobCount, assertNoFileContains } = loadOnUse(
  () => require('./assert-glob') as typeof import('./assert-glob'),
);

const tree = unexpanded(typedDocString);
const amount = fragment('(no|[0-9]+|at least [0-9]+)', '(no|N|at least N)', (text) => ({
  atLeast: text.startsWith('at least'),
  number: Number(/\d*$/.exec(text)![0]),
}));

export const manyFiles: Topic = {
  title: 'Asserting trees and globs',
  steps: [
    assertion({
      id: 'exact-tree',
      sentence: sentence`there should be only these files${inDirectory}${inFs}${tree}`,
      summary: 'D, or the working directory, holds exactly this tree.',
      example: 'there should be only these files in "dist":\n- app.js\n- manifest.json',
      run: (workspace, path, fs, tree) => assertTree(workspace.locate(path, fs), tree),
    }),
    assertion({
      id: 'contained-tree',
      sentence: sentence`there should be these files${inDirectory}${inFs}${tree}`,
      summary: 'D, or the working directory, holds at least this tree.',
      example: 'there should be these files:\n- dist:\n    - <regexp:\\w+/>.js: console.log(1)',
      run: (workspace, path, fs, tree) => assertTreeContains(workspace.locate(path, fs), tree),
    }),
    assertion({
      id: 'glob-count',
      sentence: sentence`there should be ${amount} file[s] matching ${glob}${inFs}`,
      summary: "Dot files count, and links are not entered. It fails if the glob's fixed leading directory is missing.",
      example: 'there should be no files matching "dist/**/*.map"',
      run: (workspace, { number, atLeast }, glob, fs) => assertGlobCount(workspace, glob, number, { fs, atLeast }),
    }),
    assertion({
      id: 'glob-contains',
      sentence: sentence`${choice('every', 'no')} file matching ${glob}${inFs} should contain ${textInFile}`,
      summary: 'TEXT is a pattern. Both fail where no file matches.',
      example: 'no file matching "dist/**" should contain "SECRET"',
      run: (workspace, which, glob, fs, pattern) =>
        (which === 'no' ? assertNoFileContains : assertEveryFileContains)(workspace, glob, pattern, { fs }),
    }),
  ],
};
