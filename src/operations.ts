// The public operations: what the steps call, for users' own steps.
export {
  assertContains,
  assertContent,
  assertFullyMatches,
  assertNotContains,
} from './core/steps/content/assert-content';
export { assertData } from './core/steps/content/assert-data';
export {
  assertAbsent,
  assertDirectory,
  assertFile,
  assertNewer,
  assertPermission,
  assertSymlink,
} from './core/steps/entries/assert-entry';
export { assertEveryFileContains, assertGlobCount, assertNoFileContains } from './core/steps/many-files/assert-glob';
export { assertChecksum, assertSize } from './core/steps/entries/assert-measures';
export { assertSame } from './core/steps/comparing/assert-same';
export { assertTree, assertTreeContains } from './core/steps/many-files/assert-tree';
export { assertChanges, assertUnchanged, rememberFiles, type FileChange } from './core/steps/comparing/changes';
export { copy, move } from './core/steps/creating/copy';
export {
  appendToFile,
  createDirectory,
  createFile,
  createSymlink,
  remove,
  setModifiedTime,
  setPermission,
} from './core/steps/creating/create';
export { createTree, type TreeObject } from './core/steps/creating/create-tree';
export { changeDirectory, enterTemporaryDirectory, resetDirectory } from './core/steps/working-directory/directories';
export { assertAccessed, injectFault, limitFreeSpace, makeReadOnly } from './addons/node-fs/faults';
export { ignoreFiles, ignoreLineEndings } from './core/steps/comparing/ignoring';
export { openArchive, openRevision } from './addons/archives/open';
export { assertSnapshot } from './addons/snapshots/assert-snapshot';
export { within } from './core/steps/waiting/within';
export { setEnvironmentVariable } from './addons/commands/environment';
export { closeInput, typeLine } from './addons/commands/input';
export {
  assertExitStatus,
  assertNoOutput,
  assertOutput,
  assertOutputMatches,
  waitForOutput,
} from './addons/commands/output';
export { lastCommand, type CommandResult } from './addons/commands/result';
export { runCommand, startCommand } from './addons/commands/run';
export { runScript } from './addons/commands/script';
export { stopCommand } from './addons/commands/stopping';
