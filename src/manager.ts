// Joins the core and the add-ons.
import { catalog } from './addons';
import type { CommandOptions } from './addons/commands/options';
import { services } from './addons/services';
import type { SnapshotOptions } from './addons/snapshots/options';
import { configure, type Configuration, type CoreOptions } from './core/runners/options';
import { installedCucumber, registerWith } from './core/runners/register';
import type { Runner } from './core/runners/runner';
import { callSiteOf } from './core/util/call-site';
import type { Workspace } from './core/workspace/workspace';
import { loadOnUse } from './core/util/load-on-use';

const { openStandalone } = loadOnUse(
  () => require('./core/runners/standalone') as typeof import('./core/runners/standalone'),
);

export interface FsManagerOptions extends CoreOptions, SnapshotOptions, CommandOptions {}

/** @internal */
export const configurationOf = (options: FsManagerOptions): Configuration => configure(options, catalog, services);

/** Holds the filesystems and options, and adds the steps to a runner. */
export class FsManager {
  private readonly configuration: Configuration;

  constructor(options: FsManagerOptions = {}) {
    this.configuration = configurationOf(options);
  }

  /** Adds the hooks and steps. Call it once, from a support file. */
  register(runner: Runner = installedCucumber()): void {
    registerWith(runner, this.configuration);
  }
}

/**
 * A workspace with no Gherkin runner around it, for one test. Close it, or declare it with `await using`.
 *
 * @example
 * await using workspace = createWorkspace({ commands: true });
 * await workspace.step('the working directory is temporary');
 */
export function createWorkspace(options: FsManagerOptions = {}): Workspace {
  try {
    return openStandalone(configurationOf(options), options.chdir);
  } catch (error) {
    return callSiteOf(createWorkspace)(error);
  }
}
