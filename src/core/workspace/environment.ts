import { tmpdir } from 'node:os';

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
  /** The paths whose owner a step has taken a permission from. That does not stop root. */
  readonly restricted = new Set<string>();

  /** The variables that a writer of steps may think of as a shell would: the scenario's own, HOME, PWD and TMPDIR. */
  asInShell(cwd: string, home = process.env.HOME): [name: string, value: string][] {
    const own = [...this.variables].map(([name, value]) => [this.spellings.get(name) ?? name, value] as const);
    const all = new Map([['HOME', home], ['PWD', cwd], ['TMPDIR', tmpdir()], ...own]);
    return [...all].filter((one): one is [string, string] => !!one[1]);
  }
}
