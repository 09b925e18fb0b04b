import { messageOf } from '../base/errors';
import { withDeadline } from '../base/pacing';
import { onInterrupt } from './interrupts';
import type { Workspace } from './workspace';

const LATE_WRITES_MS = 5000;

const keptNote = (path: string): string => `Kept the temporary directory ${path}`;

/** Something that runs beside the scenario, and must stop before its files are put back. */
export interface Activity {
  stop(): Promise<void>;
  /** At once, because the process is ending. */
  kill(): void;
}

/** Ends a scenario. Every part is tried, whatever became of the others. */
export class CleanUp {
  private readonly activities: Activity[] = [];
  private readonly problems: string[] = [];
  private disarm?: () => void;

  constructor(private readonly workspace: Workspace) {}

  /** From now on there is something to clean up, so an interrupt must do it too. */
  arm(): void {
    this.disarm ??= onInterrupt(() => this.rescue());
  }

  add(activity: Activity): void {
    this.arm();
    this.activities.push(activity);
  }

  /** Gives notes for the report. Throws where anything is not as it was. */
  async run(failed: boolean): Promise<string[]> {
    const { writer, temporary, settings, filesystems } = this.workspace;
    const lateWrites = writer.end();
    for (const activity of this.activities) await this.attempt(() => activity.stop());
    if (lateWrites)
      await this.attempt(() =>
        withDeadline(lateWrites, LATE_WRITES_MS, () => new Error('A write was still under way at clean-up.')),
      );
    const kept = settings.keep === 'always' || (settings.keep === 'failed' && failed) ? temporary.keep() : [];

    for (const task of this.putDiskBack()) await this.attempt(task);
    this.closeJournal();
    for (const { fs, isOwn } of filesystems.all()) {
      fs.forget?.();
      if (isOwn && fs.close) await this.attempt(() => fs.close!());
    }
    this.disarm?.();
    if (this.problems.length > 0) throw new Error(`Clean-up failed.\n${this.problems.join('\n')}`);
    const unfired = filesystems.all().flatMap(({ conditions }) => conditions.unfiredFaults());
    return [
      ...kept.map(keptNote),
      ...unfired.map(({ description }) => `Warning: this fault never fired: ${description}`),
    ];
  }

  /** Gives what is left to do on other filesystems. */
  private putDiskBack(): (() => Promise<void>)[] {
    const { writer, temporary, mirror } = this.workspace;
    // Windows cannot remove the directory that a process is in.
    this.attemptNow(() => mirror.reset());
    const undoLeft = writer.journal.undoOnDisk();
    for (const remove of temporary.removalsOnDisk()) this.attemptNow(remove);
    return [...(undoLeft ? [() => writer.journal.undoElsewhere()] : []), ...temporary.removalsElsewhere()];
  }

  private closeJournal(): void {
    this.attemptNow(() => this.workspace.writer.journal.close());
  }

  private rescue(): (() => Promise<void>) | undefined {
    const { writer, temporary, settings } = this.workspace;
    void writer.end();
    for (const activity of this.activities) this.attemptNow(() => activity.kill());
    if (settings.keep === 'always') for (const path of temporary.keep()) settings.warnOnce(keptNote(path));
    const rest = this.putDiskBack();
    const finish = (): void => {
      this.closeJournal();
      for (const problem of this.problems) settings.warnOnce(problem);
    };
    if (rest.length === 0) return void finish();
    return async () => {
      for (const task of rest) await this.attempt(task);
      finish();
    };
  }

  private attemptNow(task: () => void): void {
    try {
      task();
    } catch (error) {
      this.problems.push(messageOf(error));
    }
  }

  private async attempt(task: () => Promise<unknown>): Promise<void> {
    await task().catch((error: unknown) => this.problems.push(messageOf(error)));
  }
}
