import { constants } from 'node:fs';
import { fromNative, isWindows, isWithin, resolve, rootOf } from '../../core/filesystem/paths';
import { fsError } from '../../core/filesystem/refusals/errors';
import { flagsOf, pathOf } from './arguments';
import type { Backend } from './backend';
import { checkTrailingSlashes } from './trailing-slash';
import type { Attempt, Conditions } from './conditions';
import { EFFECTS, type Effect } from './effects';
import { wrongType } from './errors';
import { runOutOfSpace } from './full-disk';
import { hasHardLinks, identityOf, inspect, linkExpansions, targetOf, type Probe, type Inspected } from './probes';
import { runAsync, type Call, type Style, type Work } from './work';

interface OpenFile {
  path: string;
  realPath: string;
  linkPaths: string[];
  position: number;
  appends: boolean;
  /** The name that it was opened by is gone, or is another file's now. */
  isRemoved?: boolean;
}

/** One effect of a call, with what is at its path beforehand. */
interface Subject extends Inspected {
  effect: Effect;
  path: string;
  realPaths: string[];
  /** If the path goes through symbolic links, what it becomes as each is followed. */
  linkPaths: string[];
  open?: OpenFile;
}

/** Every call of the code under test passes through here, which applies faults and limits and records the access. */
export class Interceptor {
  private readonly openFiles = new Map<unknown, OpenFile>();
  /** Both ends of each hard link that was made here. */
  private linked: string[] = [];

  constructor(
    private readonly backend: Backend,
    private readonly conditions: Conditions,
    private readonly cwd: () => string,
  ) {
    conditions.identify = async (path) => identityOf(await runAsync(backend.prober('promise')('lstat', path)));
  }

  absolute(given: unknown): string {
    const cwd = this.cwd();
    const path = resolve(cwd, pathOf(given));
    // `path.resolve` adds the process's drive, which a filesystem that starts at `/` does not have.
    const drive = isWindows && rootOf(cwd) === '/' && rootOf(fromNative(process.cwd()));
    return drive && path.toLowerCase().startsWith(drive.toLowerCase()) ? `/${path.slice(drive.length)}` : path;
  }

  *call(style: Style, name: string, given: unknown[]): Work {
    const effects = EFFECTS[name]!(given);
    const plain = [...given];
    for (const effect of effects) plain[effect.argument] = this.argumentOf(effect, given[effect.argument]);
    const probe = this.backend.prober(style);
    const args = yield* checkTrailingSlashes(probe, name, effects, given, plain);
    const make = this.backend.prepare(style, name, args);
    const subjects: Subject[] = [];
    for (const effect of effects) {
      const subject = args[effect.argument];
      const isKnown = typeof subject === 'string' || this.openFiles.has(subject);
      if (isKnown && (effect.action !== 'none' || name === 'link'))
        subjects.push(yield* this.subjectAt(probe, effect, subject));
    }
    const attempts = subjects.map((subject) => attemptOf(subject, subjects));
    const made = attempts.filter((attempt) => attempt !== undefined);
    this.conditions.requireAllowed(made);
    const shortage = this.conditions.shortageFor(made);
    if (shortage) {
      const { path, stats } = subjects.at(-1)!;
      const call = ((part, ...rest) => this.call(style, part, rest)) as Call;
      throw yield* runOutOfSpace(call, name, args, { ...shortage, path, isFile: stats?.isFile() === true });
    }
    const finish = this.conditions.begin(made);
    let result: unknown;
    try {
      result = yield* make();
    } catch (error) {
      finish(false);
      throw error;
    }
    finish(true);
    if (name === 'access' && this.conditions.readOnly && (args[1] as number) & constants.W_OK)
      throw fsError('EROFS', name, args[0] as string);
    // Descriptors 0 to 2 are the standard streams, not files.
    if (subjects.length === 0 && effects[0]!.action !== 'none' && (args[0] as number) > 2)
      this.backend.noteUnrecorded(
        name,
        args,
        'Its descriptor was not opened through this nodeFs, so its file is not known.',
        true,
      );
    this.track(name, args, subjects, result);
    for (const [i, { effect, stats, realPath, linkPaths, open }] of subjects.entries()) {
      if (attempts[i]?.content) for (const path of linkPaths) this.conditions.linkPaths[attempts[i].action].add(path);
      if (!attempts[i]?.content || effect.onLink || !hasHardLinks(stats)) continue;
      // Probed again, since a copy-on-write layer separates a written file from its hard links.
      const identity = identityOf(open ? stats : yield* probe('lstat', realPath));
      if (identity) this.conditions.linkedFiles[attempts[i].action].add(identity);
    }
    return result;
  }

  /** A descriptor or an absolute path. Nothing else gets through, whatever the filesystem would make of it. */
  private argumentOf({ takes, syscall }: Effect, given: unknown): string | number {
    if (takes && typeof given === 'number') return given;
    if (takes === 'descriptor') throw wrongType('fd', 'of type number', given);
    const path = pathOf(given);
    // A prefix may be empty, or end in a slash or a dot, which resolving it alone would lose.
    if (syscall === 'mkdtemp') return this.absolute(`${path}X`).slice(0, -1);
    if (path === '') throw fsError('ENOENT', syscall, path);
    return this.absolute(path);
  }

  private *subjectAt(probe: Probe, effect: Effect, subject: unknown): Work<Subject> {
    const open = this.openFiles.get(subject);
    const path = open?.path ?? (subject as string);
    const { realPath, stats } = open
      ? { realPath: open.realPath, stats: yield* probe('fstat', subject) }
      : yield* inspect(probe, path, effect.onLink === true);
    const realPaths = open?.isRemoved ? [] : [realPath];
    if (!effect.onLink && (hasHardLinks(stats) || open?.isRemoved)) {
      for (const other of this.linked)
        if (identityOf(yield* probe('lstat', other)) === identityOf(stats)) realPaths.push(other);
    }
    const linkPaths =
      open?.linkPaths ?? (path === realPath ? [] : yield* linkExpansions((at) => targetOf(probe, at), path));
    return { effect, path, realPath, realPaths, linkPaths: open?.isRemoved ? [] : linkPaths, stats, open };
  }

  /** Keeps track of what descriptors, links and names stand for. */
  private track(name: string, args: unknown[], subjects: Subject[], result: unknown): void {
    const [first, second] = subjects;
    if (name === 'close') this.openFiles.delete(args[0]);
    if (!first) return;
    const { path, realPath, linkPaths, open, effect, stats } = first;
    if (name === 'open')
      this.openFiles.set(result, { path, realPath, linkPaths, position: 0, appends: flagsOf(args[1]).appends });
    else if (name === 'link') this.trackLink(realPath, second!.realPath);
    else if (name === 'symlink') this.conditions.linkPaths.write.add(realPath);
    else if (name === 'unlink' || name === 'rm') this.trackRemoval(realPath);
    else if (name === 'rename') this.trackRename(realPath, second!.realPath, stats?.isFile() !== true);
    else if (open && effect.chunk?.position === null) open.position += effect.chunk.length;
    else if (open && name === 'readFile') open.position = sizeOf(first);
    else if (open && effect.syscall === 'read' && args.at(-1) === null) open.position += result as number;
  }

  private trackLink(from: string, to: string): void {
    this.linked.push(from, to);
    this.conditions.readNames.linked(from, to);
  }

  private trackRemoval(realPath: string): void {
    this.conditions.readNames.removed(realPath);
    for (const open of this.openFiles.values()) if (open.realPath === realPath) open.isRemoved = true;
  }

  private trackRename(from: string, to: string, mayHoldFiles: boolean): void {
    if (from === to) return;
    this.trackRemoval(to);
    this.conditions.readNames.renamed(from, to, mayHoldFiles);
    const moved = (path: string): string => (isWithin(from, path) ? to + path.slice(from.length) : path);
    this.linked = this.linked.map(moved);
    for (const open of this.openFiles.values())
      if (!open.isRemoved && isWithin(from, open.realPath)) open.path = open.realPath = moved(open.realPath);
  }
}

const sizeOf = ({ stats }: Subject): number => (stats?.isFile() ? stats.size : 0);

function attemptOf(subject: Subject, all: Subject[]): Attempt | undefined {
  const { effect, path, realPaths, stats } = subject;
  const { action, syscall } = effect;
  if (action === 'none' || (effect.unlessPresent && stats)) return undefined;
  return {
    action,
    syscall,
    path,
    realPaths,
    isDirectory: stats?.isDirectory() === true || syscall === 'mkdir',
    content: effect.content === true || (effect.creates === true && !stats),
    growth: growthOf(subject, all),
  };
}

function growthOf(subject: Subject, all: Subject[]): number {
  const { effect, open, stats, realPath } = subject;
  const size = sizeOf(subject);
  if (effect.chunk) {
    const start = open?.appends ? size : (effect.chunk.position ?? open?.position ?? 0);
    return Math.max(0, start + effect.chunk.length - size);
  }
  // Removing a name frees no space while the file has another.
  const staysNamed = hasHardLinks(stats) || all.some((other) => other !== subject && other.realPath === realPath);
  if (effect.onLink && staysNamed) return 0;
  return (effect.sizeAfter?.(all.map(sizeOf)) ?? size) - size;
}
