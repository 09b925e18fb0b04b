import { loadOnUse } from '../../util/load-on-use';
import { parseBinary, parseTime } from '../../match/values';
import {
  appendToFile,
  createDirectory,
  writeFile,
  createSymlink,
  remove,
  setModifiedTime,
  setPermission,
} from './create';
import { createTreeFromText } from './create-tree';
import {
  choice,
  directory,
  docString,
  inDirectory,
  inFs,
  mode,
  otherPath,
  path,
  patternWithEscapes,
  quoted,
  textToWrite,
  typedDocString,
  unexpanded,
} from '../fragments';
import { sentence } from '../sentence';
import { action, setup, type Topic } from '../step';

const { touch } = loadOnUse(() => require('./touch') as typeof import('./touch'));
const { deleteExisting, replaceInFile } = loadOnUse(() => require('./edit') as typeof import('./edit'));
const { copy, move } = loadOnUse(() => require('./copy') as typeof import('./copy'));
const { sync } = loadOnUse(() => require('./sync') as typeof import('./sync'));

export const creating: Topic = {
  title: 'Creating and changing',
  steps: [
    setup({
      id: 'create-file',
      sentence: sentence`there is a file ${path}${inFs}`,
      summary: 'Creates P empty, or empties it. Parents are created.',
      example: 'there is a file "src/empty.js"',
      run: (workspace, path, fs) => writeFile(workspace.locate(path, fs)),
    }),
    setup({
      id: 'create-file-with-content',
      sentence: sentence`there is a file ${path}${inFs} with content${docString}`,
      summary: 'Writes the doc string as UTF-8, with no newline added.',
      example: 'there is a file "src/main.js" with content:\nconsole.log(1);',
      run: (workspace, path, fs, text) => writeFile(workspace.locate(path, fs), text),
    }),
    setup({
      id: 'create-file-with-text',
      sentence: sentence`there is a file ${path}${inFs} with content ${textToWrite}`,
      summary:
        'The same, on one line. `\\n`, `\\r\\n` and `\\t` are escapes; for text such as `C:\\new`, use the doc string.',
      example: 'there is a file "list.txt" with content "one\\ntwo"',
      run: (workspace, path, fs, text) => writeFile(workspace.locate(path, fs), text),
    }),
    setup({
      id: 'create-binary-file',
      sentence: sentence`there is a file ${path}${inFs} with ${choice('base64', 'hex')} content${docString}`,
      summary: 'Writes bytes. White space is skipped.',
      example: 'there is a file "logo.png" with hex content:\n89 50 4e 47',
      run: (workspace, path, fs, notation, text) => writeFile(workspace.locate(path, fs), parseBinary(text, notation)),
    }),
    setup({
      id: 'create-directory',
      sentence: sentence`there is a directory ${directory}${inFs}`,
      summary: 'Creates D and its parents.',
      example: 'there is a directory "cache/images"',
      run: (workspace, path, fs) => createDirectory(workspace.locate(path, fs)),
    }),
    setup({
      id: 'create-symlink',
      sentence: sentence`there is a symlink ${path}${inFs} to ${quoted('Q')}`,
      summary: 'Creates a link. Q is stored as typed.',
      example: 'there is a symlink "current" to "dist"',
      run: (workspace, path, fs, target) => createSymlink(workspace.locate(path, fs), target),
    }),
    setup({
      id: 'create-tree',
      sentence: sentence`there are these files${inDirectory}${inFs}${unexpanded(typedDocString)}`,
      summary: 'Creates a tree, with content, permissions and links.',
      example: 'there are these files in "app":\n- src:\n    - index.js: console.log(1)\n- run.sh \'perm:"0755"\'',
      run: (workspace, path, fs, tree) => createTreeFromText(workspace.locate(path, fs), tree),
    }),
    setup({
      id: 'remove',
      sentence: sentence`there is no file|directory ${path}${inFs}`,
      summary: 'Removes P and all below it. Absent is fine. A link is removed, never its target.',
      example: 'there is no directory "dist"',
      run: (workspace, path, fs) => remove(workspace.locate(path, fs)),
    }),
    action({
      id: 'delete',
      sentence: sentence`I delete ${path}${inFs}`,
      summary: 'The same, but absent fails.',
      example: 'I delete "notes.txt"',
      run: (workspace, path, fs) => deleteExisting(workspace.locate(path, fs)),
    }),
    action({
      id: 'replace',
      sentence: sentence`I replace ${patternWithEscapes('TEXT')} with ${textToWrite} in ${path}${inFs}`,
      summary:
        'Every match of the pattern becomes the plain text; none fails. `\\n`, `\\r\\n` and `\\t` are escapes. The file keeps its encoding and line endings.',
      example: 'I replace "log(<regexp:\\d+/>)" with "log(2)" in "dist/app.js"',
      run: (workspace, pattern, text, path, fs) => replaceInFile(workspace.locate(path, fs), pattern, text),
    }),
    action({
      id: 'append',
      sentence: sentence`I append to ${path}${inFs}${docString}`,
      summary: 'Adds the doc string, with no newline before or after it. A missing file is created.',
      example: 'I append to "notes.txt":\nand more',
      run: (workspace, path, fs, text) => appendToFile(workspace.locate(path, fs), text),
    }),
    action({
      id: 'copy-or-move',
      sentence: sentence`I ${choice('copy', 'move')} ${path}${inFs} to ${otherPath}${inFs}`,
      summary: 'Copies or moves with modes and links, across filesystems too. A directory merges into Q.',
      example: 'I copy "dist" to "site" in "mem" fs',
      run: (workspace, verb, from, fromFs, to, toFs) =>
        ({ copy, move })[verb](workspace.locate(from, fromFs), workspace.locate(to, toFs)),
    }),
    action({
      id: 'sync',
      sentence: sentence`I sync ${path}${inFs} to ${otherPath}${inFs}`,
      summary:
        'Q becomes the same as P, with modes and links. Only what differs is written or removed, and what is ignored is left alone.',
      example: 'I sync "dist" to "site" in "mem" fs',
      run: (workspace, from, fromFs, to, toFs) => sync(workspace.locate(from, fromFs), workspace.locate(to, toFs)),
    }),
    action({
      id: 'change-permission',
      sentence: sentence`… change[s] ${path} permission${inFs} to ${mode}`,
      summary: 'Sets the permission.',
      example: 'I change "notes.txt" permission to 0600',
      run: (workspace, path, fs, mode) => setPermission(workspace.locate(path, fs), mode),
    }),
    setup({
      id: 'permission-is',
      sentence: sentence`file|directory ${path} permission${inFs} is ${mode}`,
      summary: 'Sets the permission.',
      example: 'file "notes.txt" permission is 0600',
      instead: (text) => text.replace(/ is (\S+)$/, ' should be $1'),
      run: (workspace, path, fs, mode) => setPermission(workspace.locate(path, fs), mode),
    }),
    action({
      id: 'touch',
      sentence: sentence`I touch ${path}${inFs}`,
      summary: 'Its time becomes later than that of all that the scenario wrote before. A missing file is created.',
      example: 'I touch "notes.txt"',
      run: (workspace, path, fs) => touch(workspace.locate(path, fs)),
    }),
    setup({
      id: 'modified-at',
      sentence: sentence`file|directory ${path}${inFs} was modified at ${quoted('ISO-8601')}`,
      summary: 'Sets the modification time. Without a zone it is UTC.',
      example: 'file "notes.txt" was modified at "2024-01-31T12:00:00Z"',
      instead: (text) => text.replace(/^\w+(.*) was modified at .*$/, 'file$1 should be newer than "…"'),
      run: (workspace, path, fs, time) => setModifiedTime(workspace.locate(path, fs), new Date(parseTime(time))),
    }),
  ],
};
