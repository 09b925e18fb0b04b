// What tests of steps need of the machine.
import { needs } from './capabilities';
import { inTemporary } from './run';

/** For a suite of `onDiskAndInMemory`: memory has links and modes wherever it runs. */
export const needsOnDisk = (setting, ...names) => (setting === inTemporary ? needs(...names) : needs());
