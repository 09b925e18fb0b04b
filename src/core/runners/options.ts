import { FsUsageError } from '../util/errors';
import { warn } from '../util/warn';
import { quote, suggest } from '../util/words';
import { disk } from '../filesystem/disk';
import { memoryFs } from '../../addons/memory/filesystem';
import { requireFilesystem } from '../filesystem/layers/routed';
import { maskPattern } from '../../addons/snapshots/masks';
import { EVERY_SET, stepsOf, type Sets } from '../steps/catalog';
import { isNewer } from '../../addons/first-release';
import type { Step } from '../steps/step';
import type { FilesystemSource, Settings } from '../workspace/settings';
import { requireVariableName, type VariableValue, type WorkspaceSettings } from '../workspace/workspace';

export interface FsManagerOptions {
  /** By name. Unless you give your own, "mem" is a new memory filesystem in each scenario. */
  filesystems?: Record<string, FilesystemSource>;
  /** Default: the disk. */
  defaultFilesystem?: FilesystemSource;
  /** By name, for `$NAME` and `${NAME}`. */
  variables?: Record<string, VariableValue>;
  /** When to leave temporary directories. `CUCUMBER_FS_KEEP` overrides it. Default: `'never'`. */
  keep?: 'never' | 'failed' | 'always';
  /** Whether `process.chdir` follows the working directory. Default: `'auto'`, where Node allows it. */
  chdir?: 'auto' | 'never' | 'always';
  /** Expand variables in your own steps too. Default: true. */
  expandAllSteps?: boolean;
  /** Which sentences to register, by id. `add` opts in to newer ones, under a runner that needs it. */
  steps?: { include?: readonly string[]; exclude?: readonly string[]; add?: readonly string[] | 'all' };
  /** Refuse, under `Then`, a set-up sentence that reads as a check. Default: true. */
  strictKeywords?: boolean;
  /** Rules in `.gitignore` syntax, for every scenario. */
  ignore?: readonly string[];
  /** For every scenario's snapshots: by pattern, the text that replaces its matches. */
  masks?: Readonly<Record<string, string>>;
  /** Add the sentences that run commands. */
  commands?: boolean;
  /** Seconds for which a command is waited for. Default: 15. */
  commandTimeout?: number;
  /** Add Aruba's sentences, commands included, and start each scenario in a temporary directory. */
  aruba?: boolean;
}

export interface Configuration {
  sets: Sets;
  settings: WorkspaceSettings;
  steps: Step[];
  /** Those of `steps` that are newer than the first release, and that the options do not ask for. */
  notOptedIn: Step[];
  expandAllSteps: boolean;
  strictKeywords: boolean;
}

type Rule = [expected: string, holds: (value: unknown) => boolean];

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isStrings = (value: unknown): boolean => Array.isArray(value) && value.every((item) => typeof item === 'string');
const oneOf = (...words: string[]): Rule => [
  words.map((word) => `'${word}'`).join(' or '),
  (value) => words.includes(value as string),
];
const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];

const RULES: Record<keyof FsManagerOptions, Rule> = {
  filesystems: ['an object of filesystems by name', isObject],
  defaultFilesystem: [
    'a Filesystem, or a function that makes one',
    (value) => isObject(value) || typeof value === 'function',
  ],
  variables: [
    'an object of strings and functions',
    (value) => isObject(value) && Object.values(value).every((item) => ['string', 'function'].includes(typeof item)),
  ],
  keep: oneOf('never', 'failed', 'always'),
  chdir: oneOf('auto', 'never', 'always'),
  expandAllSteps: BOOLEAN,
  steps: [
    `an object with "include" or "exclude", each a list of ids, or "add", a list of ids or 'all'`,
    (value) =>
      isObject(value) &&
      Object.entries(value).every(
        ([key, ids]) =>
          ['include', 'exclude', 'add'].includes(key) &&
          (ids === undefined || isStrings(ids) || (key === 'add' && ids === 'all')),
      ),
  ],
  strictKeywords: BOOLEAN,
  ignore: ['a list of strings', isStrings],
  masks: [
    `an object of texts by pattern, such as { '<regexp:[0-9]+/>ms': 'DURATION' }`,
    (value) => isObject(value) && !(Symbol.iterator in value) && isStrings(Object.values(value)),
  ],
  commands: BOOLEAN,
  commandTimeout: ['a number of seconds above 0', (value) => typeof value === 'number' && value > 0],
  aruba: BOOLEAN,
};

function check(what: string, value: unknown, [expected, holds]: Rule): void {
  if (value === undefined || holds(value)) return;
  throw new FsUsageError(
    `${what} must be ${expected}${typeof value === 'object' || typeof value === 'function' ? '' : `, not ${JSON.stringify(value)}`}.`,
  );
}

function checkOptions(options: FsManagerOptions): void {
  check('The options of FsManager', options, ['an object', isObject]);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name))
      throw new FsUsageError(`${quote(name)} is not an option of FsManager. ${suggest(name, Object.keys(RULES))}`);
    check(`The option "${name}"`, value, RULES[name as keyof FsManagerOptions]);
  }
  for (const [name, source] of Object.entries({
    ...options.filesystems,
    defaultFilesystem: options.defaultFilesystem ?? disk,
  })) {
    if (typeof source !== 'function') requireFilesystem(source, `The entry ${quote(name)} of the options`);
  }
  for (const pattern of Object.keys(options.masks ?? {})) maskPattern(pattern);
  for (const name of Object.keys(options.variables ?? {})) requireVariableName(name);
}

function chooseSteps({
  commands = false,
  aruba = false,
  steps: { include, exclude = [], add = [] } = {},
}: FsManagerOptions): Pick<Configuration, 'steps' | 'notOptedIn' | 'sets'> {
  const available = stepsOf({ commands: commands || aruba, aruba });
  const askedFor = [...(include ?? []), ...(add === 'all' ? [] : add)];
  for (const id of [...askedFor, ...exclude]) {
    const known = stepsOf(EVERY_SET).map((step) => step.id);
    if (!known.includes(id))
      throw new FsUsageError(
        `${quote(id)} is not the id of a step. ${suggest(id, known)} "npx cucumber-fs steps" lists them.`,
      );
    if (askedFor.includes(id) && !available.some((step) => step.id === id)) {
      throw new FsUsageError(
        `The step "${id}" also needs the option ${id.startsWith('aruba') ? 'aruba' : 'commands'}: true.`,
      );
    }
  }
  const steps = available.filter(({ id }) => (include?.includes(id) ?? true) && !exclude.includes(id));
  return {
    steps,
    sets: { commands: commands || aruba, aruba },
    notOptedIn: add === 'all' ? [] : steps.filter((step) => isNewer(step) && !askedFor.includes(step.id)),
  };
}

export function settingsOf(options: FsManagerOptions): WorkspaceSettings {
  const keepVariable = process.env.CUCUMBER_FS_KEEP || undefined;
  check('CUCUMBER_FS_KEEP', keepVariable, RULES.keep);
  const warned = new Set<string>();
  return {
    filesystems: new Map(Object.entries({ mem: memoryFs, ...options.filesystems })),
    defaultFilesystem: options.defaultFilesystem ?? disk,
    variables: new Map(Object.entries(options.variables ?? {})),
    keep: (keepVariable as Settings['keep'] | undefined) ?? options.keep ?? 'never',
    chdir: options.chdir ?? 'auto',
    ignore: options.ignore ?? [],
    masks: options.masks,
    commandSeconds: options.commandTimeout ?? 15,
    aruba: options.aruba ?? false,
    warnOnce: (message) => (warned.size < warned.add(message).size ? warn(message) : undefined),
  };
}

export function configure(options: FsManagerOptions): Configuration {
  checkOptions(options);
  const { expandAllSteps = true, strictKeywords = true } = options;
  return { settings: settingsOf(options), ...chooseSteps(options), expandAllSteps, strictKeywords };
}
