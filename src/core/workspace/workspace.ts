import { callSiteOf } from '../util/call-site';
import { FsUsageError } from '../util/errors';
import { unexpanded, Variables, type Text } from '../util/variables';
import { quote } from '../util/words';
import { extrasOf } from '../filesystem/extras';
import type { Filesystem, Place } from '../filesystem/filesystem';
import { runStart } from '../filesystem/machine/run-start';
import { fromNative, resolve, toNative } from '../filesystem/paths';
import { patternedPath, type PatternedPath } from '../match/glob/patterned-path';
import { Calls } from './calls';
import { CleanUp } from './clean-up';
import { Environment } from './environment';
import { OpenFilesystems, type OpenFilesystem } from './open-filesystems';
import { ProcessDirectory } from './process-directory';
import type { Programs } from './programs';
import type { Settings } from './settings';
import { TemporaryDirectories } from './temporary';
import { Warnings } from './warnings';
import { Writer } from './writer';

/** A path on one of a scenario's filesystems: what every operation takes. Get one from `workspace.locate`. */
export interface Location {
  readonly fs: Filesystem;
  /** Absolute, with `/`. */
  readonly path: string;
  /** @internal */
  readonly typed: string;
  /** @internal */
  readonly fsName: string | undefined;
  /** @internal */
  readonly workspace: Workspace;
  /** @internal As the feature has it. Left out for a path that was worked out, which has one reading only. */
  readonly written?: Text;
  /** @internal Where it has placeholders. Then `path` throws, until `resolveOne` has found the entry. */
  readonly patterned?: PatternedPath;
  /** @internal What messages call content that no feature has a path for. */
  readonly shownAs?: string;
}

/** @internal What a step made a variable of. `file` is the path for which `for every file` runs an assertion. */
export type VariableKind = 'url' | 'directory' | 'captured' | 'file';

export type VariableValue = string | ((workspace: Workspace) => string);

/** @internal May add to the message of a step's error. */
export type FailureHook = (workspace: Workspace, error: unknown) => void;

export interface WorkspaceSettings extends Settings {
  variables: ReadonlyMap<string, VariableValue>;
  /** @internal */
  nodeFsOf(open: OpenFilesystem): object;
}

const BUILT_IN_VARIABLES: Record<string, (workspace: Workspace) => string> = {
  TEST_DIR: runStart,
  CWD: ({ cwd }) => cwd,
  WORKING_DIR: ({ cwd }) => cwd,
  // As the README of aferosteps spells it.
  WOKRING_DIR: ({ cwd }) => cwd,
};

/** @internal */
export function requireVariableName(name: string): void {
  if (!/^[A-Za-z_]\w*$/.test(name))
    throw new FsUsageError(`${quote(name)} cannot be a variable's name. Use letters, digits and "_", without the "$".`);
  if (Object.hasOwn(BUILT_IN_VARIABLES, name))
    throw new FsUsageError(`The variable ${name} is built in. Choose another name.`);
}

/** One scenario's files. Where a method takes a name, it is a filesystem's; without one, the default is meant. */
export class Workspace {
  /** @internal */
  readonly filesystems: OpenFilesystems;
  /** @internal */
  readonly temporary = new TemporaryDirectories();
  /** @internal */
  readonly writer: Writer;
  /** @internal */
  readonly cleanUp: CleanUp;
  /** @internal */
  readonly warnings: Warnings;
  /** @internal Set once the scenario has started a program. */
  programs?: Programs;
  /** @internal */
  readonly processDirectory: ProcessDirectory;
  /** @internal What `~` stands for, where it stands for anything. */
  home?: string;
  /** @internal An add-on's own reading of `~`, and of a path that starts with `~/`. */
  expandHome?: (path: string) => string;
  /** @internal An add-on's own reading of a path of the default filesystem, where that stands for another place. */
  expandAlias?: (path: string) => Place | undefined;
  /** @internal */
  readonly settings: WorkspaceSettings;
  /** @internal Identifies the scenario, and stays the same across its retries. */
  readonly scenarioId: string;
  /** @internal Runs a sentence for `step`. The runner sets it, since the workspace knows no sentences. */
  runText?: (text: unknown, block: unknown) => Promise<void>;
  /** @internal Cleans up, where no runner will. */
  finish?: () => Promise<void>;
  /** @internal Tells a runner that expands variables in the user's own steps that there is a new one. */
  onNewVariable?: () => void;
  /** @internal The variables that steps have made. Their values differ from run to run. */
  readonly madeVariables = new Map<string, { value: string; kind: VariableKind }>();
  /** @internal False only where the runner knows that no step with such a text is left, nor one of the user's own. */
  mayStillRun: (text: RegExp) => boolean = () => true;

  private closing?: Promise<void>;
  private readonly failureHooks: FailureHook[] = [];
  private knownVariables?: Variables;
  private readonly states = new Map<object, unknown>();

  /** @internal */
  constructor(settings: WorkspaceSettings, scenarioId: string) {
    this.settings = settings;
    this.scenarioId = scenarioId;
    this.filesystems = new OpenFilesystems(settings);
    this.processDirectory = new ProcessDirectory(settings);
    this.warnings = new Warnings(settings);
    this.writer = new Writer({
      isDisposable: (place) => this.filesystems.selfContained.has(place.fs) || this.temporary.contain(place),
      beforeUsingJournal: () => this.cleanUp.arm(),
      beforeRemoving: (underlying) => this.processDirectory.leaveBeforeRemoving(underlying),
      beforeChanging: () => this.programs?.beforeChange(),
      afterChanging: () => this.filesystems.forget(),
      note: (message) => settings.noteOnce(message),
    });
    this.cleanUp = new CleanUp(this);
  }

  /** The default filesystem's working directory. */
  get cwd(): string {
    return this.resolve('.');
  }

  /** An absolute path, from the filesystem's working directory. On the disk it has the platform's form. */
  resolve(path: string, name?: string): string {
    const alias = this.aliasOf(path, name);
    if (alias) return toNative(alias.path);
    const { fs, cwd } = this.filesystems.get(name);
    const absolute = resolve(cwd, path.startsWith('~') ? this.fromHome(path, name) : path);
    return extrasOf(fs).native?.pathOf(absolute) ?? absolute;
  }

  /** A path as the operations take it. Where it must exist, or must not, its names may hold placeholders. */
  locate(path: Text, name?: string): Location {
    const text = unexpanded(path);
    const typed = text.variables.expand(text.typed);
    const patterned = patternedPath(text);
    const place = this.locateLiterally(patterned?.base ?? typed, name);
    const at = { fs: place.fs, path: place.path, typed, fsName: name, workspace: this, written: path };
    if (!patterned) return at;
    return {
      ...at,
      patterned,
      get path(): string {
        throw new FsUsageError(
          `The path ${quote(typed)} has a placeholder, so it cannot be created, written or removed. Placeholders are for paths that must exist, or must not.`,
        );
      },
    };
  }

  /** @internal Every character of the path is plain. */
  locateLiterally(path: string, name?: string): Location {
    if (path.trim() === '') throw new FsUsageError('An empty path is refused. Write "." for the working directory.');
    if (path.includes('\0')) throw new FsUsageError(`The path ${quote(path)} has a NUL character.`);
    const place = this.aliasOf(path, name) ?? { fs: this.fs(name), path: fromNative(this.resolve(path, name)) };
    return { fs: place.fs, path: place.path, typed: path, fsName: name, workspace: this };
  }

  /** The text with `$CWD`, `$TEST_DIR` and your own variables filled in. */
  expand(text: string): string {
    return text.includes('$') ? this.variables.expandKeepingJson(text) : text;
  }

  /** What is written straight to it is not undone. */
  fs(name?: string): Filesystem {
    return this.filesystems.get(name).fs;
  }

  /** For the code under test: an object shaped like `node:fs`, which meets the scenario's faults. */
  nodeFs<Api = typeof import('node:fs')>(name?: string): Api {
    const open = this.filesystems.get(name);
    return (extrasOf(open.fs).native ? open.fs.nodeFs : this.settings.nodeFsOf(open)) as Api;
  }

  /**
   * Runs one of this library's sentences, with or without its keyword. `block` is its doc string, or its table's rows.
   *
   * @example
   * await workspace.step('there are these files:', '- src/main.js: start()');
   */
  step(text: string, block?: string | readonly (readonly string[])[] | { raw(): string[][] }): Promise<void>;
  step(text: unknown, block?: unknown, ...rest: unknown[]): Promise<void> {
    const calls = this.state(Calls);
    const throwAtCallSite = callSiteOf(Workspace.prototype.step);
    const run = async (): Promise<void> => {
      calls.requireOpen();
      if (rest.length > 0) throw new FsUsageError('step(text, block?) has no third argument, so it would not count.');
      await this.runText!(text, block);
    };
    return calls.track(() => run().catch(throwAtCallSite));
  }

  /**
   * For a workspace from `createWorkspace`: waits for its steps, and cleans up. It rejects where one failed that nothing
   * awaited. A further call only waits for the first.
   */
  close(): Promise<void> {
    if (this.closing) return this.closing.catch(() => undefined);
    const throwAtCallSite = callSiteOf(Workspace.prototype.close);
    if (this.finish) return (this.closing = this.finish().catch(throwAtCallSite));
    const refusal = new FsUsageError("A scenario's workspace is closed by its runner, when the scenario ends.");
    return Promise.reject(refusal).catch(throwAtCallSite);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal */
  get variables(): Variables {
    if (this.knownVariables) return this.knownVariables;
    const made = [...this.madeVariables].map(([name, { value }]) => [name, value] as const);
    const sources = [...Object.entries(BUILT_IN_VARIABLES), ...this.settings.variables, ...made];
    return (this.knownVariables = new Variables(
      new Map(sources.map(([name, source]) => [name, () => this.variableValue(name, source)])),
      Object.keys(BUILT_IN_VARIABLES),
      () => this.state(Environment).asInShell(this.cwd, this.home),
    ));
  }

  /** @internal A name that an earlier step gave may be given again, but a captured text replaces only another. */
  requireFreeVariable(name: string, kind: VariableKind): void {
    requireVariableName(name);
    if (this.settings.variables.has(name))
      throw new FsUsageError(`The variable ${name} is set by the option "variables". Choose another name.`);
    const earlier = this.madeVariables.get(name)?.kind ?? kind;
    if ((earlier === 'captured') !== (kind === 'captured'))
      throw new FsUsageError(`The variable ${name} is set by another kind of step. Choose another name.`);
  }

  /** @internal For the rest of the scenario. */
  defineVariable(name: string, value: string, kind: VariableKind): void {
    this.madeVariables.set(name, { value, kind });
    this.knownVariables = undefined;
    this.onNewVariable?.();
  }

  /** @internal */
  variablesOfKind(wanted: VariableKind): [name: string, value: string][] {
    return [...this.madeVariables].flatMap(([name, { value, kind }]) =>
      kind === wanted ? [[name, value] as [string, string]] : [],
    );
  }

  /** @internal `$FILE` is this path while the check runs. */
  async withFileVariable(value: string, check: () => Promise<void> | void): Promise<void> {
    const outer = this.madeVariables.get('FILE');
    this.madeVariables.set('FILE', { value, kind: 'file' });
    this.knownVariables = undefined;
    try {
      await check();
    } finally {
      if (outer) this.madeVariables.set('FILE', outer);
      else this.madeVariables.delete('FILE');
      this.knownVariables = undefined;
    }
  }

  /** @internal The path is known to be a directory. */
  enter(path: string, name?: string): void {
    const open = this.filesystems.get(name);
    if (extrasOf(open.fs).native) this.processDirectory.follow(path);
    open.cwd = path;
  }

  /** @internal Throws under `failOnWarning`, so a check calls it last. */
  warn(message: string): void {
    this.warnings.raise(message);
  }

  /** @internal For the rest of the scenario. The hook that was added last comes first, and each only once. */
  onFailure(hook: FailureHook): void {
    if (!this.failureHooks.includes(hook)) this.failureHooks.unshift(hook);
  }

  /** @internal */
  explainFailure(error: unknown): void {
    for (const hook of this.failureHooks) hook(this, error);
  }

  /** @internal A topic's own state for this scenario, made on first use. */
  state<T>(Kind: new (workspace: Workspace) => T): T {
    if (!this.states.has(Kind)) this.states.set(Kind, new Kind(this));
    return this.states.get(Kind) as T;
  }

  private aliasOf(path: string, name: string | undefined): Place | undefined {
    return name === undefined ? this.expandAlias?.(path) : undefined;
  }

  private fromHome(path: string, name: string | undefined): string {
    const slashed = fromNative(path);
    if (name === undefined && /^~(\/|$)/.test(slashed)) {
      if (this.expandHome) return this.expandHome(slashed);
      if (this.home !== undefined) return this.home + slashed.slice(1);
    }
    if (!slashed.startsWith('~/')) return path;
    const why =
      name === undefined
        ? 'the home directory is not temporary. Steps never use your own. For a new one, first write:\n  Given the home directory is temporary\n'
        : 'only the default filesystem has a home directory. ';
    throw new FsUsageError(
      `The path ${quote(path)} starts with ~/, and ${why}For a directory named "~", write ${quote(`./${path}`)}.`,
    );
  }

  private variableValue(name: string, source: VariableValue): string {
    const value: unknown = typeof source === 'string' ? source : source(this);
    if (typeof value === 'string') return value;
    throw new FsUsageError(
      `The function for the variable $${name} must return a string, and returned ${value instanceof Promise ? 'a promise' : typeof value}.`,
    );
  }
}
