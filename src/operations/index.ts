// The public operations: what the steps call, for users' own steps.
export { assertContains, assertContent, assertFullyMatches, assertNotContains } from './assert-content';
export { assertData } from './assert-data';
export {
  assertAbsent,
  assertDirectory,
  assertFile,
  assertNewer,
  assertPermission,
  assertSymlink,
} from './assert-entry';
export { assertEveryFileContains, assertGlobCount, assertNoFileContains } from './assert-glob';
export { assertChecksum, assertSize } from './assert-measures';
export { assertSame } from './assert-same';
export { assertTree, assertTreeContains } from './assert-tree';
export { assertChanges, assertUnchanged, rememberFiles, type FileChange } from './changes';
export { copy, move } from './copy';
export {
  appendToFile,
  createDirectory,
  createFile,
  createSymlink,
  remove,
  setModifiedTime,
  setPermission,
} from './create';
export { createTree, type TreeObject } from './create-tree';
export { changeDirectory, enterTemporaryDirectory, resetDirectory } from './directories';
export { assertAccessed, injectFault, limitFreeSpace, makeReadOnly } from './faults';
export { ignoreFiles, ignoreLineEndings } from './ignoring';
export { openArchive, openRevision } from './open';
export { assertSnapshot } from './snapshots';
export { within } from './waiting';
export { setEnvironmentVariable } from './commands/environment';
export { closeInput, typeLine } from './commands/input';
export { assertExitStatus, assertNoOutput, assertOutput, assertOutputMatches, waitForOutput } from './commands/output';
export { lastCommand, type CommandResult } from './commands/result';
export { runCommand, startCommand } from './commands/run';
export { runScript } from './commands/script';
export { stopCommand } from './commands/stopping';
