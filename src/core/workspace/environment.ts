/** Each with its default, from the home directory. */
export const XDG_HOMES = {
  XDG_CONFIG_HOME: '.config',
  XDG_CACHE_HOME: '.cache',
  XDG_DATA_HOME: '.local/share',
  XDG_STATE_HOME: '.local/state',
};

/** Windows ignores letter case in names. */
export const variableName = (name: string): string => (process.platform === 'win32' ? name.toUpperCase() : name);

/** What a scenario has set for the programs that it starts. Each variable goes by its `variableName`. */
export class Environment {
  /** Undefined for one that is unset. */
  readonly variables = new Map<string, string | undefined>();
  /** Each name as the scenario last wrote it. */
  readonly spellings = new Map<string, string>();
  /** Programs inherit only what they need to start. */
  isClean = false;
}
