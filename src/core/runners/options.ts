import type { Services } from './services';
import type { Catalog, Switches } from '../steps/catalog';
import type { OptionRule } from '../addon';
import { FsUsageError } from '../util/errors';
import { printNote } from '../util/note';
import { quote, suggest } from '../util/words';
import { disk } from '../filesystem/disk';
import type { Step } from '../steps/step';
import type { FilesystemSource, Settings } from '../workspace/settings';
import { requireVariableName, type VariableValue, type WorkspaceSettings } from '../workspace/workspace';
import { requireFilesystem } from '../filesystem/refusals/capabilities';

export interface CoreOptions {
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
  /** A warning about a check or a set-up fails. `CUCUMBER_FS_FAIL_ON_WARNING` overrides it. Default: false. */
  failOnWarning?: boolean;
  /** Rules in `.gitignore` syntax, for every scenario. */
  ignore?: readonly string[];
}

/** @internal */
export interface Configuration {
  catalog: Catalog;
  services: Services;
  switches: Switches;
  settings: WorkspaceSettings;
  steps: Step[];
  /** Those of `steps` that are newer than the first release, and that the options do not ask for. */
  notOptedIn: Step[];
  expandAllSteps: boolean;
  strictKeywords: boolean;
}

/** @internal */
export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
/** @internal */
export const isStrings = (value: unknown): boolean =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');
const oneOf = (...words: string[]): OptionRule => [
  words.map((word) => `'${word}'`).join(' or '),
  (value) => words.includes(value as string),
];
/** @internal */
export const BOOLEAN: OptionRule = ['true or false', (value) => typeof value === 'boolean'];

const RULES: Record<keyof CoreOptions, OptionRule> = {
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
  failOnWarning: BOOLEAN,
  ignore: ['a list of strings', isStrings],
};

function check(what: string, value: unknown, [expected, holds]: OptionRule): void {
  if (value === undefined || holds(value)) return;
  throw new FsUsageError(
    `${what} must be ${expected}${typeof value === 'object' || typeof value === 'function' ? '' : `, not ${JSON.stringify(value)}`}.`,
  );
}

function checkOptions(options: CoreOptions, { addons }: Catalog): void {
  const rules: Record<string, OptionRule> = Object.assign({}, RULES, ...addons.map((addon) => addon.options));
  check('The options of FsManager', options, ['an object', isObject]);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name))
      throw new FsUsageError(`${quote(name)} is not an option of FsManager. ${suggest(name, Object.keys(rules))}`);
    check(`The option "${name}"`, value, rules[name]!);
  }
  for (const [name, source] of Object.entries({
    ...options.filesystems,
    defaultFilesystem: options.defaultFilesystem ?? disk,
  })) {
    if (typeof source !== 'function') requireFilesystem(source, `The entry ${quote(name)} of the options`);
  }
  for (const name of Object.keys(options.variables ?? {})) requireVariableName(name);
}

function switchesOf(options: CoreOptions, { addons }: Catalog): Switches {
  const chosen = addons.filter(({ option }) => option && (options as Switches)[option]);
  return Object.fromEntries(
    chosen.flatMap(({ option, turnsOn = [] }) => [option, ...turnsOn].map((name) => [name, true])),
  );
}

function chooseSteps(
  { include, exclude = [], add = [] }: NonNullable<CoreOptions['steps']>,
  catalog: Catalog,
  switches: Switches,
): Pick<Configuration, 'steps' | 'notOptedIn'> {
  const available = catalog.steps(switches);
  const askedFor = [...(include ?? []), ...(add === 'all' ? [] : add)];
  for (const id of [...askedFor, ...exclude].filter((one) => !available.some((step) => step.id === one))) {
    const topic = catalog.topics().find(({ steps }) => steps.some((step) => step.id === id));
    if (!topic) {
      const known = catalog.steps().map((step) => step.id);
      throw new FsUsageError(
        `${quote(id)} is not the id of a step. ${suggest(id, known)} "npx cucumber-fs steps" lists them.`,
      );
    }
    if (askedFor.includes(id)) throw new FsUsageError(`The step "${id}" also needs the option ${topic.option}: true.`);
  }
  const steps = available.filter(({ id }) => (include?.includes(id) ?? true) && !exclude.includes(id));
  const notOptedIn = add === 'all' ? [] : steps.filter((step) => catalog.isNewer(step) && !askedFor.includes(step.id));
  return { steps, notOptedIn };
}

/** @internal Undefined where it is not set. */
export function switchFromEnvironment(name: string): boolean | undefined {
  const value = process.env[name] || undefined;
  check(name, value, oneOf('1', 'true', '0', 'false'));
  return value === undefined ? undefined : value === '1' || value === 'true';
}

function settingsOf(
  options: CoreOptions,
  { addons }: Catalog,
  { nodeFsOf, blockWriter, decompress }: Services,
): WorkspaceSettings {
  const keepVariable = process.env.CUCUMBER_FS_KEEP || undefined;
  check('CUCUMBER_FS_KEEP', keepVariable, RULES.keep);
  const noted = new Set<string>();
  return {
    filesystems: new Map([...addons, options].flatMap(({ filesystems = {} }) => Object.entries(filesystems))),
    defaultFilesystem: options.defaultFilesystem ?? disk,
    variables: new Map(Object.entries(options.variables ?? {})),
    keep: (keepVariable as Settings['keep'] | undefined) ?? options.keep ?? 'never',
    chdir: options.chdir ?? 'auto',
    ignore: options.ignore ?? [],
    options: { ...options },
    nodeFsOf,
    blockWriter,
    decompress,
    failOnWarning: switchFromEnvironment('CUCUMBER_FS_FAIL_ON_WARNING') ?? options.failOnWarning ?? false,
    noteOnce: (message) => (noted.size < noted.add(message).size ? printNote(message) : undefined),
  };
}

/** @internal */
export function configure(options: CoreOptions, catalog: Catalog, services: Services): Configuration {
  checkOptions(options, catalog);
  const { expandAllSteps = true, strictKeywords = true, steps = {} } = options;
  const [settings, switches] = [settingsOf(options, catalog, services), switchesOf(options, catalog)];
  return {
    catalog,
    services,
    switches,
    settings,
    ...chooseSteps(steps, catalog, switches),
    expandAllSteps,
    strictKeywords,
  };
}
