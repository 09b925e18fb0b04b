import type { Workspace } from '../../core/workspace/workspace';

export interface CommandOptions {
  /** Add the sentences that run commands. */
  commands?: boolean;
  /** Seconds for which a command is waited for. Default: 15. */
  commandTimeout?: number;
  /** Add Aruba's sentences, commands included, and start each scenario in a temporary directory. */
  aruba?: boolean;
}

/** @internal */
export const commandSeconds = ({ settings }: Workspace): number =>
  (settings.options as CommandOptions).commandTimeout ?? 15;

/** @internal Whether sentences also have Aruba's meanings. */
export const isAruba = ({ settings }: Workspace): boolean => (settings.options as CommandOptions).aruba === true;
