import type { OpenFilesystem } from '../../core/workspace/open-filesystems';
import { remembered } from '../../core/util/lazy';
import { lineage } from '../../core/filesystem/paths';
import { fsError } from '../../core/filesystem/refusals/errors';
import type { FaultRule, PathTest } from './fault-rule';
import { ReadNames } from './read-names';

const NEVER_FIRED = "Check its rule, and that the code under test uses the workspace's nodeFs; or leave the step out.";
const UNRECORDED = 'Every call of node:fs works on the disk and on "mem" fs.';

export type Action = 'read' | 'write';

type Fault = FaultRule & { matches: PathTest };

/** One path of a call that is about to be made. */
export interface Attempt {
  action: Action;
  syscall: string;
  path: string;
  /** Without links: the path itself, and then the file's other names, as far as they are known. */
  realPaths: string[];
  isDirectory: boolean;
  /** It reads or writes the file's content, so it is recorded. */
  content: boolean;
  /** Bytes that it takes up, or frees if negative. */
  growth: number;
}

/** A call that was refused, or whose effect is unknown. The code under test may have swallowed the error. */
interface UnrecordedCall {
  call: string;
  reason: string;
  /** It would have read, listed or written, so "should not have been read" or "written" cannot be proved. */
  isAccess: boolean;
}

/** `'above'` where a directory that holds the path was renamed whole, or a link to one was made. */
type Touch = 'itself' | 'above' | undefined;

function touchIn(paths: Set<string>, path: string): Touch {
  if (paths.has(path)) return 'itself';
  return lineage(path).some((at) => paths.has(at)) ? 'above' : undefined;
}

const growthOf = (attempts: readonly Attempt[]): number => attempts.reduce((sum, { growth }) => sum + growth, 0);

/** The faults and limits on one filesystem in one scenario, and the record of what the code under test did there. */
export class Conditions {
  readOnly = false;
  freeSpace = Infinity;
  private readonly faults: (Fault & { fired: number })[] = [];
  private readonly record = { read: new Set<string>(), write: new Set<string>() };
  /** By the name of the call, the first of each. */
  private readonly unrecorded = new Map<string, UnrecordedCall>();
  /** Files with several names that were read or written, by device and inode. */
  readonly linkedFiles = { read: new Set<string>(), write: new Set<string>() };
  /** Paths with symbolic links in them that were read or written, and the links that were made. */
  readonly linkPaths = { read: new Set<string>(), write: new Set<string>() };
  readonly readNames = new ReadNames();
  /** Gives a file's device and inode, once there is a `nodeFs`. */
  identify?: (realPath: string) => Promise<string | undefined>;

  get canFailCalls(): boolean {
    return this.readOnly || this.freeSpace < Infinity || this.faults.length > 0;
  }

  addFault(fault: Fault): void {
    this.faults.push({ ...fault, fired: 0 });
  }

  noteUnrecorded(name: string, call: UnrecordedCall): void {
    if (!this.unrecorded.has(name)) this.unrecorded.set(name, call);
  }

  unrecordedAccesses(): UnrecordedCall[] {
    return [...this.unrecorded.values()].filter(({ isAccess }) => isAccess);
  }

  /** For the end of the scenario. */
  warnings(): string[] {
    return [
      ...this.faults
        .filter(({ fired }) => !fired)
        .map(({ description }) => `this fault never fired: ${description}\n${NEVER_FIRED}`),
      ...[...this.unrecorded.values()].map(
        ({ call, reason }) => `the code under test called ${call}. ${reason}\n${UNRECORDED}`,
      ),
    ];
  }

  /** Throws the error of a fault, or of being read-only. */
  requireAllowed(attempts: readonly Attempt[]): void {
    for (const { action, syscall, path, realPaths, isDirectory } of attempts) {
      const fault = this.faults.find(
        (known) =>
          known.action === action &&
          known.fired < known.times &&
          [path, ...realPaths].some((at) => known.matches(at, isDirectory)),
      );
      if (fault) fault.fired++;
      if (fault || (action === 'write' && this.readOnly)) throw fsError(fault?.code ?? 'EROFS', syscall, path);
    }
  }

  /** The bytes that are free, and how many more the call needs, if any. */
  shortageFor(attempts: readonly Attempt[]): { free: number; lacking: number } | undefined {
    const free = Math.max(0, this.freeSpace);
    const lacking = growthOf(attempts) - free;
    return lacking > 0 ? { free, lacking } : undefined;
  }

  /** Returns a function to call when the call has ended. */
  begin(attempts: readonly Attempt[]): (succeeded: boolean) => void {
    const growth = growthOf(attempts);
    // Reserved now, so that concurrent writes cannot both use the same free space.
    this.freeSpace -= growth;
    return (succeeded) => {
      if (!succeeded) this.freeSpace += growth;
      for (const { action, realPaths, content } of attempts) {
        for (const path of succeeded && content ? realPaths : []) {
          this.record[action].add(path);
          if (action === 'read') this.readNames.read(path);
        }
      }
    };
  }

  paths(action: Action): string[] {
    return [...this.record[action]].sort();
  }

  /** As `paths`, with the names that a file had before or after it was read. */
  realNames(action: Action): string[] {
    return [...(action === 'read' ? this.readNames.all : this.record.write)];
  }

  touched(action: Action, realPath: string): Touch {
    return touchIn(this.record[action], realPath);
  }

  touchedByLink(action: Action, path: string): Touch {
    return touchIn(this.linkPaths[action], path);
  }

  /** Whether the file was touched under any name, even one that only the filesystem knows to be the same. */
  async touchedByAnyName(action: Action, realPath: string): Promise<boolean> {
    const files = this.linkedFiles[action];
    return files.size > 0 && files.has((await this.identify?.(realPath)) ?? '');
  }
}

const conditionsByFilesystem = new WeakMap<OpenFilesystem, Conditions>();

export function conditionsOn(open: OpenFilesystem): Conditions {
  return remembered(conditionsByFilesystem, open, () => {
    const conditions = new Conditions();
    open.warnings = () => conditions.warnings();
    return conditions;
  });
}
