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
  realPath: string;
  isDirectory: boolean;
  content: boolean;
  /** Bytes that it takes up, or frees if negative. */
  growth: number;
}

/** What the code under test meets on one filesystem in one scenario, and what it did there. */
export class Conditions {
  readOnly = false;
  freeSpace = Infinity;
  private readonly faults: (Fault & { fired: number })[] = [];
  private readonly record = { read: new Set<string>(), write: new Set<string>() };

  addFault(fault: Fault): void {
    this.faults.push({ ...fault, fired: 0 });
  }

  unfiredFaults(): Fault[] {
    return this.faults.filter(({ fired }) => fired === 0);
  }

  /** Throws the error that the call is to meet, or gives a function to tell how it ended. */
  admit(attempts: readonly Attempt[]): (succeeded: boolean) => void {
    for (const { action, syscall, path, realPath, isDirectory } of attempts) {
      const fault = this.faults.find(
        (known) =>
          known.action === action &&
          known.fired < known.times &&
          [path, realPath].some((at) => known.matches(at, isDirectory)),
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
      else for (const { action, realPath, content } of attempts) if (content) this.record[action].add(realPath);
    };
  }

  paths(action: Action): string[] {
    return [...this.record[action]].sort();
  }

  /** `'itself'`, or `'above'` where a directory that holds the path was copied or renamed whole. */
  touched(action: Action, realPath: string): 'itself' | 'above' | undefined {
    if (this.record[action].has(realPath)) return 'itself';
    return lineage(realPath).some((at) => this.record[action].has(at)) ? 'above' : undefined;
  }
}
