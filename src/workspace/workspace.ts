import { FsUsageError } from '../base/errors';
import { compileIgnoreRules, type Ignores } from '../base/ignore-rules';
import { lazy } from '../base/lazy';
import { runStart } from '../base/run-start';
import { Variables } from '../base/variables';
import { quote } from '../base/words';
import { disk } from '../filesystems/backends/disk';
import type { Filesystem } from '../filesystems/filesystem';
import { fromNative, resolve, toNative } from '../filesystems/paths';
import { CleanUp } from './clean-up';
import type { Location } from './location';
import { OpenFilesystems } from './open-filesystems';
import { ProcessDirectory } from './process-directory';
import type { Settings } from './settings';
import { TemporaryDirectories } from './temporary';
import { Writer } from './writer';

export const BUILT_IN_VARIABLES: Record<string, (workspace: Workspace) => string> = {
  TEST_DIR: runStart,
  CWD: ({ cwd }) => cwd,
  WORKING_DIR: ({ cwd }) => cwd,
  // As the README of aferosteps spells it.
  WOKRING_DIR: ({ cwd }) => cwd,
};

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
  readonly mirror: ProcessDirectory;
  /** @internal */
  foldLineEndings = false;
  /** @internal When the `within` that is running ends, on the clock of `now`. */
  deadline?: number;
  /** @internal What `~` stands for, where it stands for anything. */
  home?: string;
  /** @internal */
  readonly settings: Settings;
  /** @internal The same across a scenario's retries. */
  readonly scenarioId: string;

  private ignoreRules: readonly string[];
  private compiledRules = lazy(() => compileIgnoreRules(this.ignoreRules));
  private knownVariables?: Variables;
  private readonly states = new Map<object, unknown>();

  /** @internal */
  constructor(settings: Settings, scenarioId: string) {
    this.settings = settings;
    this.scenarioId = scenarioId;
    this.ignoreRules = settings.ignore;
    this.filesystems = new OpenFilesystems(settings);
    this.mirror = new ProcessDirectory(settings);
    this.writer = new Writer(
      (place) => this.filesystems.selfContained.has(place.fs) || this.temporary.contain(place),
      () => this.cleanUp.arm(),
    );
    this.cleanUp = new CleanUp(this);
  }

  /** The default filesystem's working directory. */
  get cwd(): string {
    return this.resolve('.');
  }

  /** An absolute path, from the filesystem's working directory. On the disk it has the platform's form. */
  resolve(path: string, name?: string): string {
    const { fs, cwd } = this.filesystems.get(name);
    const absolute = resolve(
      cwd,
      this.home !== undefined && name === undefined ? path.replace(/^~(?=\/|$)/, () => this.home!) : path,
    );
    return fs === disk ? toNative(absolute) : absolute;
  }

  /** A path as the operations take it. */
  locate(path: string, name?: string): Location {
    if (typeof path !== 'string' || path.trim() === '') {
      throw new FsUsageError('An empty path is refused. Write "." for the working directory.');
    }
    if (path.includes('\0')) throw new FsUsageError(`The path ${quote(path)} has a NUL character.`);
    return {
      fs: this.fs(name),
      path: fromNative(this.resolve(path, name)),
      typed: path,
      fsName: name,
      workspace: this,
    };
  }

  /** The text with `$CWD`, `$TEST_DIR` and your own variables filled in. */
  expand(text: string): string {
    return text.includes('$') ? this.variables.expand(text) : text;
  }

  /** What is written straight to it is not undone. */
  fs(name?: string): Filesystem {
    return this.filesystems.get(name).fs;
  }

  /** For the code under test: an object shaped like `node:fs`, which meets the scenario's faults. */
  nodeFs<Api = typeof import('node:fs')>(name?: string): Api {
    return this.filesystems.get(name).nodeFs() as Api;
  }

  /** @internal */
  get variables(): Variables {
    const sources = [...Object.entries(BUILT_IN_VARIABLES), ...this.settings.variables];
    return (this.knownVariables ??= new Variables(
      new Map(sources.map(([name, source]) => [name, () => this.variableValue(name, source)])),
    ));
  }

  /** @internal */
  get ignores(): Ignores | undefined {
    return this.compiledRules();
  }

  /** @internal */
  addIgnoreRules(rules: readonly string[]): void {
    this.ignoreRules = [...this.ignoreRules, ...rules];
    this.compiledRules = lazy(() => compileIgnoreRules(this.ignoreRules));
  }

  /** @internal The path is known to be a directory. */
  enter(path: string, name?: string): void {
    const open = this.filesystems.get(name);
    if (open.fs === disk) this.mirror.follow(path);
    open.cwd = path;
  }

  /** @internal A topic's own state for this scenario, made on first use. */
  state<T>(Kind: new (workspace: Workspace) => T): T {
    if (!this.states.has(Kind)) this.states.set(Kind, new Kind(this));
    return this.states.get(Kind) as T;
  }

  private variableValue(name: string, source: string | ((workspace: Workspace) => string)): string {
    const value: unknown = typeof source === 'string' ? source : source(this);
    if (typeof value === 'string') return value;
    throw new FsUsageError(
      `The function for the variable $${name} must return a string, and returned ${value instanceof Promise ? 'a promise' : typeof value}.`,
    );
  }
}
