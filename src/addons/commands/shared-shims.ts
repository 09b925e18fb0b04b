// Shims launch the project's own programs. Scenarios share them, since writing them costs as much as a short command.
import { onRunEnd } from '../../core/workspace/run-end';
import { tmpdir } from 'node:os';
import { messageOf } from '../../core/util/errors';
import { onRealDisk } from '../../core/util/mock-fs';
import { printNote } from '../../core/util/note';
import * as calls from '../../core/filesystem/machine/calls';
import { makeTemporaryDirectory } from '../../core/filesystem/machine/temporary';
import { removeTreeSync } from '../../core/filesystem/machine/trees';
import { join, toNative } from '../../core/filesystem/paths';
import { onInterrupt } from '../../core/workspace/interrupts';
import type { Project } from '../../core/steps/working-directory/project';
import { writeShims } from '../../core/steps/working-directory/shims';

const written = new Map<string, string>();
const directories: string[] = [];
let disarm: (() => void) | undefined;

/** The directory for PATH. */
export function sharedShims(project: Project): string {
  return onRealDisk(() => {
    const key = JSON.stringify([tmpdir(), ...project.programs]);
    // A scenario may have cleared out the temporary files.
    if (!written.has(key) || !calls.stat(written.get(key)!)) {
      disarm ??= onInterrupt(() => ({ finish: removeSharedShims }));
      onRunEnd(removeSharedShims);
      const directory = makeTemporaryDirectory('cucumber-fs-bin');
      directories.push(directory);
      writeShims(directory, project);
      written.set(key, join(directory, '.bin'));
    }
    return toNative(written.get(key)!);
  });
}

/** Called when the run ends, or failing that when the process does. */
function removeSharedShims(): void {
  written.clear();
  for (const directory of directories.splice(0)) {
    try {
      onRealDisk(() => removeTreeSync(directory));
    } catch (error) {
      printNote(`The temporary directory ${toNative(directory)} was not removed: ${messageOf(error)}`);
    }
  }
  disarm?.();
  disarm = undefined;
}
