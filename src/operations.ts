// The operations as the package exports them. Steps call them directly, with arguments that they have read themselves.
import * as content from './core/steps/content/assert-content';
import * as trees from './core/steps/many-files/assert-tree';
import * as creating from './core/steps/creating/create';
import * as treeCreating from './core/steps/creating/create-tree';
import * as directories from './core/steps/working-directory/directories';
import * as faults from './addons/node-fs';
import * as ignoring from './core/steps/comparing/ignoring';
import * as archives from './addons/archives';
import * as git from './addons/git';
import * as snapshots from './addons/snapshots';
import * as waiting from './core/steps/waiting/within';
import { checked } from './core/steps/checked-operation';
import { loadOnUse } from './core/util/load-on-use';

export type { CommandResult } from './addons/commands/result';
export type { FileChange } from './core/steps/comparing/changes';
export type { TreeObject } from './core/match/tree/model';

const data = loadOnUse(
  () => require('./core/steps/content/assert-data') as typeof import('./core/steps/content/assert-data'),
);
const entries = loadOnUse(
  () => require('./core/steps/entries/assert-entry') as typeof import('./core/steps/entries/assert-entry'),
);
const globs = loadOnUse(
  () => require('./core/steps/many-files/assert-glob') as typeof import('./core/steps/many-files/assert-glob'),
);
const measures = loadOnUse(
  () => require('./core/steps/entries/assert-measures') as typeof import('./core/steps/entries/assert-measures'),
);
const sameness = loadOnUse(
  () => require('./core/steps/comparing/assert-same') as typeof import('./core/steps/comparing/assert-same'),
);
const changes = loadOnUse(
  () => require('./core/steps/comparing/changes') as typeof import('./core/steps/comparing/changes'),
);
const memories = loadOnUse(
  () => require('./core/steps/comparing/memories') as typeof import('./core/steps/comparing/memories'),
);
const copying = loadOnUse(() => require('./core/steps/creating/copy') as typeof import('./core/steps/creating/copy'));
const environment = loadOnUse(
  () => require('./addons/commands/environment') as typeof import('./addons/commands/environment'),
);
const input = loadOnUse(() => require('./addons/commands/input') as typeof import('./addons/commands/input'));
const output = loadOnUse(() => require('./addons/commands/output') as typeof import('./addons/commands/output'));
const outputWait = loadOnUse(
  () => require('./addons/commands/output-wait') as typeof import('./addons/commands/output-wait'),
);
const result = loadOnUse(() => require('./addons/commands/result') as typeof import('./addons/commands/result'));
const run = loadOnUse(() => require('./addons/commands/run') as typeof import('./addons/commands/run'));
const stopping = loadOnUse(() => require('./addons/commands/stopping') as typeof import('./addons/commands/stopping'));

export const assertContains = checked(content, 'assertContains', ['at', 'pattern'], { check: 'positive' });
export const assertContent = checked(content, 'assertContent', ['at', 'content'], { check: 'positive' });
export const assertFullyMatches = checked(content, 'assertFullyMatches', ['at', 'pattern'], { check: 'positive' });
export const assertNotContains = checked(content, 'assertNotContains', ['at', 'pattern'], { check: 'negative' });
export const assertData = checked(data, 'assertData', ['at', 'format', 'text'], {
  options: ['containing'],
  check: 'positive',
});
export const assertAbsent = checked(entries, 'assertAbsent', ['at'], { check: 'negative' });
export const assertDirectory = checked(entries, 'assertDirectory', ['at'], { check: 'positive' });
export const assertFile = checked(entries, 'assertFile', ['at'], { check: 'positive' });
export const assertNewer = checked(entries, 'assertNewer', ['at', 'other'], { check: 'positive' });
export const assertPermission = checked(entries, 'assertPermission', ['at', 'mode'], {
  options: ['not'],
  check: 'positive',
});
export const assertSymlink = checked(entries, 'assertSymlink', ['at', 'target'], { check: 'positive' });
export const assertEveryFileContains = checked(globs, 'assertEveryFileContains', ['workspace', 'glob', 'pattern'], {
  options: ['fs'],
  check: 'positive',
});
export const assertGlobCount = checked(globs, 'assertGlobCount', ['workspace', 'glob', 'count'], {
  options: ['fs', 'atLeast'],
  check: 'positive',
});
export const assertNoFileContains = checked(globs, 'assertNoFileContains', ['workspace', 'glob', 'pattern'], {
  options: ['fs'],
  check: 'negative',
});
export const assertChecksum = checked(measures, 'assertChecksum', ['at', 'algorithm', 'hex'], { check: 'positive' });
export const assertSize = checked(measures, 'assertSize', ['at', 'bytes'], {
  options: ['bound', 'gzipped'],
  check: 'positive',
});
export const assertSame = checked(sameness, 'assertSame', ['at', 'other'], { check: 'positive' });
export const assertTree = checked(trees, 'assertTree', ['at', 'tree'], { check: 'positive' });
export const assertTreeContains = checked(trees, 'assertTreeContains', ['at', 'tree'], { check: 'positive' });
export const assertChanges = checked(changes, 'assertChanges', ['workspace', 'rows'], { check: 'positive' });
export const assertUnchanged = checked(changes, 'assertUnchanged', ['workspace'], { check: 'negative' });
export const rememberFiles = checked(memories, 'rememberFiles', ['at']);
export const copy = checked(copying, 'copy', ['at', 'other']);
export const move = checked(copying, 'move', ['at', 'other']);
export const appendToFile = checked(creating, 'appendToFile', ['at', 'content']);
export const createDirectory = checked(creating, 'createDirectory', ['at']);
export const createFile = checked(creating, 'createFile', ['at', 'content?']);
export const createSymlink = checked(creating, 'createSymlink', ['at', 'target']);
export const remove = checked(creating, 'remove', ['at']);
export const setModifiedTime = checked(creating, 'setModifiedTime', ['at', 'date']);
export const setPermission = checked(creating, 'setPermission', ['at', 'mode']);
export const createTree = checked(treeCreating, 'createTree', ['at', 'entries']);
export const changeDirectory = checked(directories, 'changeDirectory', ['at']);
export const enterTemporaryDirectory = checked(directories, 'enterTemporaryDirectory', ['workspace', 'name?']);
export const resetDirectory = checked(directories, 'resetDirectory', ['workspace', 'name?'], { isSynchronous: true });
export const assertAccessed = checked(faults, 'assertAccessed', ['at', 'action'], {
  options: ['not'],
  check: 'positive',
});
export const injectFault = checked(faults, 'injectFault', ['workspace', 'action', 'rule', 'code'], {
  options: ['fs', 'times'],
  isSynchronous: true,
});
export const limitFreeSpace = checked(faults, 'limitFreeSpace', ['workspace', 'bytes', 'name?'], {
  isSynchronous: true,
});
export const makeReadOnly = checked(faults, 'makeReadOnly', ['workspace', 'name?'], { isSynchronous: true });
export const ignoreFiles = checked(ignoring, 'ignoreFiles', ['workspace', 'rules'], { isSynchronous: true });
export const ignoreLineEndings = checked(ignoring, 'ignoreLineEndings', ['workspace'], { isSynchronous: true });
export const openArchive = checked(archives, 'openArchive', ['at', 'name']);
export const openRevision = checked(git, 'openRevision', ['at', 'ref', 'name']);
export const assertSnapshot = checked(snapshots, 'assertSnapshot', ['at', 'path'], { check: 'positive' });
export const within = checked(waiting, 'within', ['workspace', 'seconds', 'assertion']);
export const setEnvironmentVariable = checked(environment, 'setEnvironmentVariable', ['workspace', 'name', 'value?'], {
  isSynchronous: true,
});
export const closeInput = checked(input, 'closeInput', ['workspace'], { isSynchronous: true });
export const typeLine = checked(input, 'typeLine', ['workspace', 'text'], { isSynchronous: true });
export const assertExitStatus = checked(output, 'assertExitStatus', ['workspace', 'status'], {
  options: ['from', 'not'],
});
export const assertNoOutput = checked(output, 'assertNoOutput', ['workspace', 'channel?']);
export const assertOutput = checked(output, 'assertOutput', ['workspace', 'text'], {
  options: ['channel', 'last', 'from', 'not', 'exactly'],
});
export const assertOutputMatches = checked(output, 'assertOutputMatches', ['workspace', 'expression'], {
  options: ['channel', 'last', 'from', 'not'],
});
export const waitForOutput = checked(outputWait, 'waitForOutput', ['workspace', 'text'], {
  options: ['channel', 'from', 'seconds'],
});
export const lastCommand = checked(result, 'lastCommand', ['workspace']);
export const runCommand = checked(result, 'runCommand', ['workspace', 'line'], {
  options: ['seconds', 'successfully', 'input'],
});
export const startCommand = checked(run, 'startCommand', ['workspace', 'line']);
export const runScript = checked(result, 'runScript', ['workspace', 'script'], {
  options: ['seconds', 'successfully', 'input'],
});
export const stopCommand = checked(stopping, 'stopCommand', ['workspace']);
