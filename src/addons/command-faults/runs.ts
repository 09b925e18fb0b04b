// Runs the command of a sweep, each time on the files from before it.
import { FsUsageError, LibraryError, messageOf } from '../../core/util/errors';
import { onRealDisk } from '../../core/util/mock-fs';
import type { Unexpanded } from '../../core/util/variables';
import { count, quote } from '../../core/util/words';
import type { Stat } from '../../core/filesystem/filesystem';
import * as calls from '../../core/filesystem/machine/calls';
import { fromNative, isWithin, join, relativeTo, toNative } from '../../core/filesystem/paths';
import { digestOnDisk } from '../../core/undo/step-writes';
import { Environment } from '../../core/workspace/environment';
import type { Workspace } from '../../core/workspace/workspace';
import type { Command } from '../commands/command';
import { commandFailure } from '../commands/failure';
import { runLine } from '../commands/run';
import { Session } from '../commands/session';
import { overFileOf, type LogEntry, type Plan, type SweepPlan } from './plan';
import { changesIn, changesMadeIn, listChanges, type Show } from './points';
import { logOf, Preloads, write } from './preloads';
import { allEndWithin, killDetached } from './processes';
import { SavedFiles, statesIn, statesOf } from './saved-files';
import { unseenChanges } from './unseen-changes';

export interface Run {
  command: Command;
  log: LogEntry[];
}

const TO_BE_TEMPORARY = [
  'If it is in the home directory, first write:',
  '  Given the home directory is temporary',
  'Otherwise have the command use the working directory for it, or turn that cache or log off.',
];

export class Runs {
  readonly before: SavedFiles;
  /** The real path of the working directory. */
  private readonly cwd: string;
  private readonly preloads: Preloads;
  private readonly roots: string[];
  // Node writes that cache by itself, where no call shows it.
  private readonly env: NodeJS.ProcessEnv = { NODE_DISABLE_COMPILE_CACHE: '1' };
  private readonly written = new Set<string>();
  private readonly directory: string;
  /** The plan of the command that is running. */
  private running?: () => Plan | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly line: Unexpanded,
  ) {
    this.preloads = workspace.state(Preloads);
    this.cwd = onRealDisk(() => calls.realPath(workspace.cwd));
    this.roots = workspace.temporary.onDisk();
    if (!this.roots.some((root) => isWithin(root, this.cwd)))
      throw new FsUsageError(
        '"wherever" damages files on purpose, so it needs a temporary working directory. First write:\n  Given the working directory is temporary',
      );
    this.directory = join(this.preloads.directory, `sweep-${this.preloads.plans.length}`);
    onRealDisk(() => calls.makeDirectories(this.directory));
    // What a killed program leaves in the system's temp directory would stay there.
    if (!workspace.state(Environment).variables.has('TMPDIR')) {
      this.roots.push(onRealDisk(() => workspace.temporary.makeNatively(workspace.fs())));
      for (const name of ['TMPDIR', 'TMP', 'TEMP']) this.env[name] = toNative(this.roots.at(-1)!);
    }
    workspace.cleanUp.add({ stop: async () => this.endRun(), kill: () => this.endRun() });
    this.before = this.save('before');
  }

  readonly show: Show = (path) => {
    const home = fromNative(this.workspace.home ?? '');
    if (isWithin(this.cwd, path)) return quote(relativeTo(this.cwd, path) || '.');
    return quote(home && isWithin(home, path) ? join('~', relativeTo(home, path)) : toNative(path));
  };

  /** By path, the hash of each file that a run has changed. */
  digestsOfWritten(): Map<string, string> {
    const isReadable = ({ kind, mode = 0o400 }: Partial<Stat> = {}): boolean => kind === 'file' && (mode & 0o400) > 0;
    return onRealDisk(
      () =>
        new Map(
          [...this.written]
            .filter((path) => isReadable(calls.stat(path)))
            .map((path) => [path, digestOnDisk(path, 'file')]),
        ),
    );
  }

  save(name: string): SavedFiles {
    try {
      return new SavedFiles(this.roots, join(this.directory, name));
    } catch (cause) {
      if (cause instanceof LibraryError) throw cause;
      throw new FsUsageError(
        `"wherever" cannot copy the files, which it must put back for each run: ${messageOf(cause)}`,
        { cause },
      );
    }
  }

  restore(files: SavedFiles): void {
    const { workspace } = this;
    workspace.writer.trackAtOnce(() => files.restore(this.written));
    // The directory that this process was in may have been removed, and made anew.
    workspace.enter(workspace.filesystems.get(undefined).cwd);
  }

  /** It becomes the scenario's only command, so that checks of output are about it alone. */
  async run(plan: SweepPlan): Promise<Run> {
    const { workspace, preloads } = this;
    const session = workspace.state(Session);
    session.commands.length = 0;
    const index = preloads.plans.length;
    this.running = () => preloads.plans[index];
    preloads.sweep = { plan, env: this.env };
    try {
      const command = await runLine(workspace, this.line, { seconds: session.seconds });
      const own = preloads.plans[index]!;
      if (plan.target && !plan.target.code) session.interrupted.add(command);
      const hasEnded = await allEndWithin(command, own, session.seconds);
      if (!hasEnded)
        throw commandFailure(
          `A process that the command started still ran ${count(session.seconds, 'second')} after it, so not all of its changes are known`,
          [command],
        );
      const log = logOf(own);
      for (const { paths } of changesIn(log)) for (const path of paths) this.written.add(path);
      return { command, log };
    } finally {
      preloads.sweep = undefined;
      this.endRun();
      await session.commands[0]?.stop();
    }
  }

  /** Fails unless every change of the run was seen, and can be undone. */
  async runWhole(): Promise<Run> {
    const { show, roots } = this;
    const { command, log } = await this.run({ stablePaths: [] });
    const isOutside = (path: string): boolean => !roots.some((root) => isWithin(root, path));
    const outside = changesMadeIn(log).filter(({ paths }) => paths.some(isOutside));
    if (outside.length > 0)
      throw commandFailure(
        'The command has run once, to its end, and changed files outside the temporary directories. "wherever" cannot put those back, so its points could differ from run to run:',
        [command],
        listChanges(outside, show).slice(0, 20).concat('', TO_BE_TEMPORARY),
      );
    const unseen = unseenChanges(statesOf(this.before.entries), log, statesIn(roots)).filter(
      (path) => !isOutside(path),
    );
    if (unseen.length > 0)
      throw commandFailure(
        'These changed, but no Node process was seen to change them, so no point would be in those changes:',
        [command],
        [
          ...unseen.slice(0, 20).map((path) => `  ${show(path)}`),
          '',
          '"wherever" reaches only calls of node:fs in Node programs, and not a shell, another language or native code.',
        ],
      );
    return { command, log };
  }

  private endRun(): void {
    const plan = this.running?.();
    this.running = undefined;
    if (!plan) return;
    write(overFileOf(plan), '');
    killDetached(plan);
  }
}
