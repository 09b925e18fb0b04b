// `cp` with Node's rules, made of one call for each entry, so that faults and limits apply to each.
import type { CopyOptions, Stats } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { isWithin, lineage, parentOf, resolve } from '../../../core/filesystem/paths';
import { pathOf } from '../arguments';
import { isNotFound, nodeError } from '../errors';
import { awaited, ignoring, type Call, type Work } from '../work';

const isSame = (a: Stats, b: Stats | undefined): boolean => !!a.ino && a.ino === b?.ino && a.dev === b.dev;

function copyError(code: string, path: string, reason: string): Error {
  return nodeError(code, `${reason}: cp '${path}'`, { syscall: 'cp', path });
}

export class Copy {
  constructor(
    private readonly call: Call,
    private readonly absolute: (path: string) => string,
    private readonly options: CopyOptions,
  ) {}

  *run(from: unknown, to: unknown): Work<void> {
    if (this.options.dereference && this.options.verbatimSymlinks)
      throw nodeError('ERR_INCOMPATIBLE_OPTION_PAIR', 'Option "dereference" cannot be used with "verbatimSymlinks"');
    yield* this.entry(pathOf(from), pathOf(to), true);
  }

  private *entry(from: string, to: string, isTop = false): Work<void> {
    const { call, options } = this;
    if (options.filter && !(yield* awaited(options.filter(from, to)))) return;
    const stat = options.dereference ? 'stat' : 'lstat';
    const source = yield* call<Stats>(stat, from);
    const target = yield* ignoring(isNotFound, call<Stats>(stat, to));
    if (isSame(source, target)) throw copyError('ERR_FS_CP_EINVAL', to, 'The source and the destination are the same');
    if (target && source.isDirectory() && !target.isDirectory())
      throw copyError('ERR_FS_CP_DIR_TO_NON_DIR', to, 'Cannot overwrite a non-directory with a directory');
    if (target?.isDirectory() && !source.isDirectory())
      throw copyError('ERR_FS_CP_NON_DIR_TO_DIR', to, 'Cannot overwrite a directory with a non-directory');
    if (isTop) yield* this.prepare(source, this.absolute(from), to);

    if (source.isDirectory()) yield* this.directory(source, target, from, to);
    else if (source.isSymbolicLink()) yield* this.link(target, from, to);
    else if (source.isSocket()) throw copyError('ERR_FS_CP_SOCKET', to, 'Cannot copy a socket');
    else if (source.isFIFO()) throw copyError('ERR_FS_CP_FIFO_PIPE', to, 'Cannot copy a FIFO pipe');
    else yield* this.file(source, target, from, to);
  }

  private *prepare(source: Stats, from: string, typed: string): Work<void> {
    const to = this.absolute(typed);
    const above: (Stats | undefined)[] = [];
    for (const path of lineage(parentOf(to))) above.push(yield* ignoring(isNotFound, this.call<Stats>('stat', path)));
    if (source.isDirectory() && (isWithin(from, to) || above.some((stats) => isSame(source, stats))))
      throw copyError('ERR_FS_CP_EINVAL', to, 'Cannot copy a directory into itself');
    const parent = dirname(typed);
    if (!(yield* ignoring(isNotFound, this.call('stat', parent))))
      yield* this.call('mkdir', parent, { recursive: true });
  }

  private *directory(source: Stats, target: Stats | undefined, from: string, to: string): Work<void> {
    if (!this.options.recursive)
      throw copyError('ERR_FS_EISDIR', from, 'Path is a directory, and "recursive" is not set');
    if (!target) yield* this.call('mkdir', to);
    for (const name of yield* this.call<string[]>('readdir', from)) yield* this.entry(join(from, name), join(to, name));
    if (!target) yield* this.keepMode(source, to);
  }

  private *file(source: Stats, target: Stats | undefined, from: string, to: string): Work<void> {
    const { force = true, errorOnExist, preserveTimestamps, mode = 0 } = this.options;
    if (target && !force) {
      if (errorOnExist) throw copyError('ERR_FS_CP_EEXIST', to, 'Target already exists');
      return;
    }
    if (target) yield* this.call('unlink', to);
    yield* this.call('copyFile', from, to, mode);
    if (preserveTimestamps) yield* this.call('utimes', to, source.atime, source.mtime);
    yield* this.keepMode(source, to);
  }

  private *link(target: Stats | undefined, from: string, to: string): Work<void> {
    const leadsTo = (link: string, text: string): string => resolve(this.absolute(dirname(link)), text);
    const text = yield* this.call<string>('readlink', from);
    const wanted = this.options.verbatimSymlinks || isAbsolute(text) ? text : leadsTo(from, text);
    if (target?.isSymbolicLink()) {
      const [next, present] = [leadsTo(from, text), leadsTo(to, yield* this.call<string>('readlink', to))];
      const mayNest =
        isAbsolute(wanted) && (yield* ignoring(isNotFound, this.call<Stats>('stat', from)))?.isDirectory();
      if (mayNest && isWithin(next, present))
        throw copyError('ERR_FS_CP_EINVAL', to, 'Cannot copy a link into what it leads to');
      if (mayNest && isWithin(present, next))
        throw copyError('ERR_FS_CP_SYMLINK_TO_SUBDIRECTORY', to, 'Cannot overwrite a link with one into it');
      yield* this.call('unlink', to);
    }
    yield* this.call('symlink', wanted, to);
  }

  private *keepMode({ mode }: Stats, to: string): Work<void> {
    if ((yield* this.call<Stats>('stat', to)).mode !== mode) yield* this.call('chmod', to, mode & 0o7777);
  }
}
