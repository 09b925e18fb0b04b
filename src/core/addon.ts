// All that the core knows of add-ons. `src/addons/index.ts` lists them.
import type { Topic } from './steps/step';
import type { FilesystemSource } from './workspace/settings';
import type { Workspace } from './workspace/workspace';

/** What a value must be, in words, and the test of that. */
export type OptionRule = [expected: string, holds: (value: unknown) => boolean];

/**
 * This much of an add-on is loaded in every run, so it reaches the rest through `loadOnUse`. Once that is in use, it can
 * also call `workspace.onFailure`, `workspace.cleanUp.add` for the end of the scenario, and `onRunEnd`.
 */
export interface Addon {
  /** Its sentences. A topic with the title of an earlier one adds to that. */
  topics?(): Topic[];
  /** The options that it adds to those of `FsManager`. It finds their values in `workspace.settings.options`. */
  options?: Record<string, OptionRule>;
  /** One of those, which turns on its sentences and its `start`. Without it, they are always on. */
  option?: string;
  /** The options of other add-ons that this one turns on too. */
  turnsOn?: string[];
  /** By name, those that every scenario has. */
  filesystems?: Record<string, FilesystemSource>;
  /** Under cucumber-js, as the steps are registered: in the main process, and in each worker. */
  registered?(): void;
  /** Before a scenario's first step. */
  start?(workspace: Workspace, tags: readonly string[]): Promise<void> | void;
}
