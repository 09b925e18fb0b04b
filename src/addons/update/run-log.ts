// An append-only log on disk, shared by the workers of an updating run. One process acts on it when the run ends.
import { crypto } from '../../core/util/libraries';
import { onRealDisk } from '../../core/util/mock-fs';
import * as calls from '../../core/filesystem/machine/calls';
import { join, nameOf, parentOf } from '../../core/filesystem/paths';
import { backupRoot } from '../../core/undo/backup-folders';
import { processTag } from '../../core/undo/owners';
import { addEntry, exists, listEntries, removeEntry } from '../../core/undo/private-directory';
import { appendRecord, readRecords } from '../../core/undo/records';
import type { Edit } from './edits';

/** A step's new block, with all that is needed to write it. */
export interface Proposal {
  /** The real path of the feature file, and the hash of what it held. */
  path: string;
  hash: string;
  edit: Edit;
  /** The file as Cucumber names it, and the step's line and text. */
  uri: string;
  line: number;
  text: string;
}

/** How one run of a step ended. */
export interface StepOutcome {
  id: string;
  /** The scenario's id, which a retry keeps. */
  scenario: string;
  /** For messages: the line of the scenario or of its row of examples. */
  where: string;
  /** Absent where the step passed as it is. */
  failure?: string;
  proposal?: Proposal;
}

export interface RunLogContents {
  /** For each step, its outcomes in the order in which they were logged. */
  steps: StepOutcome[][];
  snapshots: string[];
  /** Every worker has finished, so no outcome is missing. */
  isComplete: boolean;
}

const [SNAPSHOTS, ENDS] = ['snapshots.jsonl', 'ends.jsonl'];

export const hashOf = (data: string | Buffer): string => crypto().createHash('sha256').update(data).digest('hex');

export const agree = (a: StepOutcome, b: StepOutcome): boolean =>
  a.proposal && b.proposal
    ? JSON.stringify(a.proposal.edit) === JSON.stringify(b.proposal.edit)
    : a.failure === undefined && b.failure === undefined;

export class RunLog {
  private readonly folder: string;

  /** Named after the process that runs the workers, so that the next run removes what a killed one leaves. */
  constructor(mainProcess: number) {
    this.folder = onRealDisk(() => join(backupRoot(), `updates.${processTag(mainProcess)}`));
  }

  outcomesOf(step: string): StepOutcome[] {
    return this.read(`${hashOf(step)}.jsonl`);
  }

  /** Returns the outcomes logged before this one. It appends before it reads, so racing workers agree on the order. */
  record(step: string, outcome: StepOutcome): StepOutcome[] {
    this.add(`${hashOf(step)}.jsonl`, outcome);
    const outcomes = this.outcomesOf(step);
    const own = outcomes.findIndex(({ id }) => id === outcome.id);
    return outcomes.slice(0, own);
  }

  noteSnapshot(path: string): void {
    this.add(SNAPSHOTS, path);
  }

  noteEnd(workers: number): void {
    this.add(ENDS, workers);
  }

  /** Reads the whole log, and deletes it. */
  take(): RunLogContents {
    const names = onRealDisk(() => listEntries(this.folder)).map(nameOf);
    const ends = this.read<number>(ENDS);
    const contents = {
      steps: names.filter((name) => name !== SNAPSHOTS && name !== ENDS).map((name) => this.read<StepOutcome>(name)),
      snapshots: this.read<string>(SNAPSHOTS),
      isComplete: ends.length >= (ends[0] ?? 1),
    };
    if (names.length > 0) onRealDisk(() => removeEntry(this.folder));
    return contents;
  }

  private read<T>(name: string): T[] {
    return onRealDisk(() => (exists(this.folder) ? readRecords<T>(join(this.folder, name)) : []));
  }

  private add(name: string, record: unknown): void {
    const { folder } = this;
    onRealDisk(() => {
      calls.makeDirectories(parentOf(parentOf(folder)));
      addEntry(folder, () => exists(folder) || calls.makeDirectory(folder, 0o700));
      appendRecord(join(folder, name), record);
    });
  }
}
