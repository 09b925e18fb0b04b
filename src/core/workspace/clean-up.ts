import { messageOf } from '../util/errors';
import { onRealDisk } from '../util/mock-fs';
import { finishesWithin, withDeadline } from '../util/pacing';
import { noticeIfSlow } from '../util/slow-notice';
import { withOneLongWait } from '../filesystem/machine/in-use';
import { CLEANING_UP, onInterrupt, type InterruptHandler } from './interrupts';
import type { OpenFilesystems } from './open-filesystems';
import type { ProcessDirectory } from './process-directory';
import type { Settings } from './settings';
import type { TemporaryDirectories } from './temporary';
import type { Warnings } from './warnings';
import type { Writer } from './writer';

const LATE_WRITES_MS = 5000;

const keptNote = (path: string): string => `Kept the temporary directory ${path}`;

/** Something that runs beside the scenario, and must stop before its files are put back. */
export interface Activity {
  stop(): Promise<void>;
  /** At once, because the process is ending. */
  kill(): void;
  /** For the report, once it has stopped. */
  notes?(failed: boolean): string[];
}

interface Parts {
  settings: Pick<Settings, 'keep' | 'noteOnce'>;
  writer: Writer;
  warnings: Warnings;
  temporary: TemporaryDirectories;
  filesystems: OpenFilesystems;
  processDirectory: ProcessDirectory;
}

/** Ends a scenario. Every part is tried, whatever became of the others. */
export class CleanUp {
  private readonly activities: Activity[] = [];
  private readonly problems: string[] = [];
  private disarm?: () => void;

  constructor(private readonly parts: Parts) {}

  /** Call it before the first change, so that an interrupt cleans up too. */
  arm(): void {
    this.disarm ??= onInterrupt(() => this.interrupt());
  }

  add(activity: Activity): void {
    this.activities.push(activity);
    this.arm();
  }

  /** Gives notes for the report, and a warning that fails the scenario. Throws where anything is not as it was. */
  async run(failed: boolean): Promise<{ notes: string[]; failure?: Error }> {
    const { writer, temporary, settings, filesystems, warnings } = this.parts;
    const lateWrites = writer.end();
    for (const activity of this.activities) await activity.stop().catch(this.note);
    if (lateWrites) {
      const late = (): Error => new Error('A write was still under way at clean-up.');
      await withDeadline(lateWrites, LATE_WRITES_MS, late).catch(this.note);
    }
    for (const open of filesystems.all()) if (open.warnings) warnings.atEnd(open.warnings);
    const { notes, failure } = warnings.finish(failed);
    const kept =
      settings.keep === 'always' || (settings.keep === 'failed' && (failed || failure)) ? temporary.keep() : [];

    const dropNotice = writer.journal.hasChanges ? noticeIfSlow(CLEANING_UP) : undefined;
    if (this.undoAtOnce()) await writer.journal.undoRest();
    dropNotice?.();
    if (this.removeAtOnce()) await temporary.removeAll(this.note);
    this.attempt(() => writer.journal.close());
    for (const { fs, isOwn } of filesystems.all()) {
      fs.forget?.();
      if (isOwn && fs.close) await fs.close().catch(this.note);
    }
    this.disarm?.();
    if (this.problems.length > 0) throw new Error(`Clean-up failed.\n${this.problems.join('\n')}`);
    const ofActivities = this.activities.flatMap((activity) => activity.notes?.(failed) ?? []);
    return { notes: [...ofActivities, ...kept.map(keptNote), ...notes], failure };
  }

  /** Says whether more is left. */
  private undoAtOnce(): boolean {
    // Windows cannot remove the directory that a process is in.
    this.attempt(() => this.parts.processDirectory.reset());
    return onRealDisk(() => withOneLongWait(() => this.parts.writer.journal.undoAtOnce()));
  }

  /** Says whether more is left. */
  private removeAtOnce(): boolean {
    return onRealDisk(() => withOneLongWait(() => this.parts.temporary.removeAtOnce(this.note)));
  }

  private interrupt(): ReturnType<InterruptHandler> {
    const { writer, temporary, settings } = this.parts;
    const { journal } = writer;
    const lateWrites = writer.end();
    for (const activity of this.activities) this.attempt(() => activity.kill());
    if (settings.keep === 'always') for (const path of temporary.keep()) settings.noteOnce(keptNote(path));
    const left = withOneLongWait(() => [this.undoAtOnce(), this.removeAtOnce()]);
    const rest = async (): Promise<void> => {
      // A request that is under way would otherwise land after its undo.
      if (lateWrites) await finishesWithin(lateWrites, LATE_WRITES_MS);
      await journal.undoRest();
      await temporary.removeAll(this.note);
    };
    return {
      rest: left.includes(true) ? rest : undefined,
      finish: () => {
        this.attempt(() => journal.undoAtOnce({ lastChance: true }));
        this.attempt(() => journal.close());
        const stranded = temporary.lasting().map((path) => `The temporary directory ${path} was not removed.`);
        for (const problem of [...this.problems, ...stranded]) settings.noteOnce(problem);
      },
    };
  }

  private readonly note = (error: unknown): void => void this.problems.push(messageOf(error));

  private attempt(task: () => void): void {
    try {
      onRealDisk(task);
    } catch (error) {
      this.note(error);
    }
  }
}
