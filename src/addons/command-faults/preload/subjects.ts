// Which entries a call is about, by the table that `nodeFs` goes by.
import { fstatSync, lstatSync, readlinkSync, realpathSync, type Stats } from 'node:fs';
import { resolve } from 'node:path';
import { fromNative } from '../../../core/filesystem/paths';
import { pathOf } from '../../node-fs/arguments';
import { EFFECTS, type Effect } from '../../node-fs/effects';
import { inspect, type Probe, type ProbeName } from '../../node-fs/probes';
import { awaited, runSync } from '../../node-fs/work';
import { attempt } from './patching';

export interface Subject {
  effect: Effect;
  /** Absolute, as the program spelled it. */
  path: string;
  realPath: string;
  stats?: Stats;
  descriptor?: number;
}

const effectOf = (action: Effect['action'], syscall: string) => (): Effect[] => [{ argument: 0, action, syscall }];

/** By the name of the call, without `Sync`. `nodeFs` makes the last few from others. */
export const CALLS: typeof EFFECTS = {
  ...EFFECTS,
  opendir: effectOf('read', 'opendir'),
  openAsBlob: effectOf('read', 'open'),
  mkstemp: effectOf('write', 'mkstemp'),
  mkdtempDisposable: effectOf('write', 'mkdtemp'),
};

/** They neither read nor change a file. */
export const HARMLESS = /^(access|[lf]?stat|statfs|realpath|readlink|fsync|fdatasync)$/;

export const statsAt = (subject: string | number): Stats | undefined =>
  attempt(() => (typeof subject === 'number' ? fstatSync(subject) : lstatSync(subject, { throwIfNoEntry: false })));

const PROBES: Record<ProbeName, (path: string) => unknown> = {
  lstat: statsAt,
  fstat: statsAt,
  realpath: realpathSync.native,
  readlink: readlinkSync,
};
const probe = ((name, path) => awaited(attempt(() => PROBES[name](path as string)))) as Probe;

export const absolute = (given: unknown): string => fromNative(resolve(pathOf(given)));

function subjectAt(effect: Effect, given: unknown): Subject {
  // The prefix of a temporary name may end in a slash, or be the name of a link.
  const isPrefix = /^mk[ds]temp$/.test(effect.syscall);
  const path = absolute(isPrefix ? `${pathOf(given)}XXXXXX` : given);
  return { effect, path, ...runSync(inspect(probe, path, effect.onLink === true)) };
}

/** The names that it has on Linux stand for descriptors that the process was given. */
const isStream = ({ path, stats }: Subject): boolean =>
  /^\/(?:dev\/(?:std|fd\/)|proc\/)/.test(path) ||
  (stats !== undefined && !stats.isFile() && !stats.isDirectory() && !stats.isSymbolicLink());

export class Subjects {
  /** The descriptors that the program opened itself. Those that Node opens in the course of a call are not here. */
  readonly open = new Map<unknown, Pick<Subject, 'path' | 'realPath'>>();

  constructor(private readonly actions: ReadonlySet<string>) {}

  /** Throws for arguments that Node will refuse. Devices and pipes are left out. */
  of(name: string, args: unknown[]): Subject[] {
    return CALLS[name]!(args).flatMap((effect): Subject | [] => {
      if (!this.actions.has(effect.action)) return [];
      const given = args[effect.argument];
      if (typeof given === 'number') {
        const names = this.open.get(given);
        return names ? { effect, ...names, descriptor: given, stats: statsAt(given) } : [];
      }
      const subject = subjectAt(effect, given);
      return (effect.unlessPresent && subject.stats) || (!effect.onLink && isStream(subject)) ? [] : subject;
    });
  }

  noteOpened(descriptor: number, given: unknown): void {
    const subject = subjectAt({ argument: 0, action: 'none', syscall: 'open' }, given);
    if (isStream(subject)) this.open.delete(descriptor);
    else this.open.set(descriptor, { path: subject.path, realPath: subject.realPath });
  }
}
