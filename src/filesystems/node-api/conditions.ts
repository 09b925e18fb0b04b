import { fsError } from '../errors';
import { lineage } from '../paths';

export type Action = 'read' | 'write';

export interface Fault {
  action: Action;
  code: string;
  times: number;
  matches: (path: string, isDirectory: boolean) => boolean;
  /** For the warning about a fault that never fired. */
  description: string;
}

/** One path of a call that is about to be made. */
export interface Attempt {
  action: Action;
  syscall: string;
  path: string;
  /** Without links: the path itself, and then the file's other names, as far as they are known. */
  realPaths: string[];
  isDirectory: boolean;
  content: boolean;
  /** Bytes that it takes up, or frees if negative. */
  growth: number;
}

/** A call that was refused, or whose work cannot be seen. The code under test may have hidden that. */
export interface Gap {
  call: string;
  reason: string;
  /** It would have read, listed or written, so the record cannot be trusted. */
  spoilsRecord: boolean;
}

/** What the code under test meets on one filesystem in one scenario, and what it did there. */
export class Conditions {
  readOnly = false;
  freeSpace = Infinity;
  private readonly faults: (Fault & { fired: number })[] = [];
  private readonly record = { read: new Set<string>(), write: new Set<string>() };
  /** By the name of the call, the first of each. */
  private readonly gaps = new Map<string, Gap>();
  /** Files with several names that were read or written, by device and inode. */
  readonly linkedFiles = { read: new Set<string>(), write: new Set<string>() };
  /** Gives a file's device and inode, once there is a `nodeFs`. */
  identify?: (realPath: string) => Promise<string | undefined>;

  get canFailCalls(): boolean {
    return this.readOnly || this.freeSpace < Infinity || this.faults.length > 0;
  }

  addFault(fault: Fault): void {
    this.faults.push({ ...fault, fired: 0 });
  }

  noteGap(name: string, gap: Gap): void {
    if (!this.gaps.has(name)) this.gaps.set(name, gap);
  }

  gapsInRecord(): Gap[] {
    return [...this.gaps.values()].filter(({ spoilsRecord }) => spoilsRecord);
  }

  /** For the end of the scenario. */
  warnings(): string[] {
    return [
      ...this.faults.filter(({ fired }) => !fired).map(({ description }) => `this fault never fired: ${description}`),
      ...[...this.gaps.values()].map(({ call, reason }) => `the code under test called ${call}. ${reason}`),
    ];
  }

  /** Throws the error that the call is to meet, or gives a function to tell how it ended. */
  admit(attempts: readonly Attempt[]): (succeeded: boolean) => void {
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
    const growth = attempts.reduce((sum, attempt) => sum + attempt.growth, 0);
    if (growth > this.freeSpace) throw fsError('ENOSPC', 'write', attempts.at(-1)!.path);
    // Taken now, so that writes under way at the same time cannot share the same room.
    this.freeSpace -= growth;
    return (succeeded) => {
      if (!succeeded) this.freeSpace += growth;
      for (const { action, realPaths, content } of attempts)
        if (succeeded && content) for (const path of realPaths) this.record[action].add(path);
    };
  }

  paths(action: Action): string[] {
    return [...this.record[action]].sort();
  }

  /** `'itself'`, or `'above'` where a directory that holds the path was renamed whole. */
  touched(action: Action, realPath: string): 'itself' | 'above' | undefined {
    if (this.record[action].has(realPath)) return 'itself';
    return lineage(realPath).some((at) => this.record[action].has(at)) ? 'above' : undefined;
  }

  /** Whether the file was touched under any name, even one that only the filesystem knows to be the same. */
  async touchedByAnyName(action: Action, realPath: string): Promise<boolean> {
    const files = this.linkedFiles[action];
    return files.size > 0 && files.has((await this.identify?.(realPath)) ?? '');
  }
}
