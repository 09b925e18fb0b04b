import { yieldToEventLoop, isTimeToYield } from '../../../core/util/pacing';
import type { Filesystem } from '../../../core/filesystem/filesystem';
import { realEntryPath, realPath } from '../../../core/filesystem/paths/links';
import type { ProbeName } from '../probes';
import type { Method } from '../work';
import { attributeCalls } from './attribute-calls';
import { contentCalls } from './content-calls';
import { Descriptors } from './descriptors';
import { Entries } from './entries';
import { entryCalls } from './entry-calls';

/** The calls of `node:fs` over any Filesystem, as promises. Paths are absolute. */
export class Store {
  private readonly entries: Entries;
  private readonly descriptors: Descriptors;
  private readonly calls: Record<string, unknown>;
  private readonly queues = new Map<unknown, Promise<unknown>>();

  constructor(private readonly fs: Filesystem) {
    this.entries = new Entries(fs);
    this.descriptors = new Descriptors(fs, this.entries);
    const parts = [fs, this.entries, this.descriptors] as const;
    this.calls = { ...contentCalls(...parts), ...entryCalls(...parts), ...attributeCalls(...parts) };
  }

  hasOpen(descriptor: unknown): boolean {
    return this.descriptors.pathOf(descriptor) !== undefined;
  }

  call(name: string, args: unknown[]): Promise<unknown> {
    return this.withLock(args[0], async () => {
      // Memory answers without a turn of the event loop, so code that polls would starve its own timers.
      if (isTimeToYield()) await yieldToEventLoop();
      return (this.calls[name] as Method)(...args);
    });
  }

  /** Makes fewer requests than `call`, since it need not find out why a path does not exist. */
  probe(name: ProbeName, subject: unknown): Promise<unknown> {
    const path = subject as string;
    if (name === 'realpath') return this.withLock(path, () => realPath(this.fs, path));
    if (name !== 'lstat') return this.call(name, [subject]);
    return this.withLock(path, async () => {
      const stat = await this.fs.stat(path);
      return stat && this.entries.statsOf({ path: await realEntryPath(this.fs, path), stat });
    });
  }

  /** A call here is several on the Filesystem, and must seem atomic: of two that open with `wx`, one fails. */
  private withLock(subject: unknown, call: () => Promise<unknown>): Promise<unknown> {
    const key = (this.fs.concurrency ?? 1) > 1 ? (this.descriptors.pathOf(subject) ?? subject) : undefined;
    const result = (this.queues.get(key) ?? Promise.resolve()).then(call);
    const leave = (): boolean => this.queues.get(key) === ended && this.queues.delete(key);
    const ended: Promise<unknown> = result.then(leave, leave);
    this.queues.set(key, ended);
    return result;
  }
}
