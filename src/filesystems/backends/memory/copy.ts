// `cp`, once for all its forms. memfs has two that disagree, and its synchronous one fails on a dangling link.
import type { CopyOptions, Stats } from 'node:fs';
import type { Volume } from 'memfs';
import { hasCode } from '../../../base/errors';
import { fromNative, isWithin, join, lineage, parentOf, resolve, rootOf } from '../../paths';
import { pathOf } from './arguments';
import { argumentError, refusal } from './errors';

/** Yields each answer of the filter, and takes it back once it is settled. */
type Copying = Generator<unknown, void, unknown>;

export function copySync(volume: Volume, from: unknown, to: unknown, options: CopyOptions = {}): void {
  const copying = new Copy(volume, options).start(from, to);
  for (let step = copying.next(); !step.done; step = copying.next(step.value)) {
    if (step.value instanceof Promise)
      throw argumentError('ERR_INVALID_RETURN_VALUE', 'The "filter" of cpSync must not return a promise.');
  }
}

export async function copy(volume: Volume, from: unknown, to: unknown, options: CopyOptions = {}): Promise<void> {
  const copying = new Copy(volume, options).start(from, to);
  for (let step = copying.next(); !step.done;) step = copying.next(await step.value);
}

const absolute = (path: string): string => resolve('/', path);
const parentAsTyped = (path: string): string => parentOf(fromNative(path).replace(/(?<=.)\/+$/, '')) || '.';
const intoItself = (path: string): Error =>
  refusal('ERR_FS_CP_EINVAL', 'cp', path, 'Cannot copy onto itself, or to a subdirectory of self');

class Copy {
  constructor(
    private readonly volume: Volume,
    private readonly options: CopyOptions,
  ) {
    if (options.dereference && options.verbatimSymlinks)
      throw argumentError('ERR_INCOMPATIBLE_OPTION_PAIR', '"dereference" cannot be used with "verbatimSymlinks".');
  }

  start(from: unknown, to: unknown): Copying {
    return this.entry(pathOf(from), pathOf(to), true);
  }

  private *entry(from: string, to: string, isTop = false): Copying {
    const { filter, recursive } = this.options;
    if (filter && !(yield filter(from, to))) return;
    const source = this.stat(from);
    const target = this.statIfThere(to);
    if (target?.ino === source.ino) throw intoItself(to);
    if (target && source.isDirectory() && !target.isDirectory())
      throw refusal('ERR_FS_CP_DIR_TO_NON_DIR', 'cp', to, 'Cannot overwrite non-directory with directory');
    if (target && !source.isDirectory() && target.isDirectory())
      throw refusal('ERR_FS_CP_NON_DIR_TO_DIR', 'cp', to, 'Cannot overwrite directory with non-directory');
    if (source.isDirectory() && isWithin(absolute(from), absolute(to))) throw intoItself(to);
    if (isTop) this.prepareParent(from, source, to);

    if (source.isFile()) return this.file(from, source, to, target);
    if (source.isSymbolicLink()) return this.link(from, to, target);
    if (!recursive) throw refusal('ERR_FS_EISDIR', 'cp', from, 'Path is a directory (not copied)');
    if (!target) this.volume.mkdirSync(to);
    for (const name of this.volume.readdirSync(from) as string[])
      yield* this.entry(join(absolute(from), name), join(absolute(to), name));
    if (!target) this.volume.chmodSync(to, source.mode);
  }

  /** A link on the way may lead back into the source. */
  private prepareParent(from: string, source: Stats, to: string): void {
    for (const above of lineage(absolute(parentAsTyped(to)))) {
      const found = above !== absolute(parentAsTyped(from)) && this.statIfThere(above, true);
      if (!found) break;
      if (found.ino === source.ino) throw intoItself(to);
    }
    if (!this.statIfThere(parentAsTyped(to), true)) this.volume.mkdirSync(parentAsTyped(to), { recursive: true });
  }

  private file(from: string, source: Stats, to: string, target?: Stats): void {
    const { force = true, errorOnExist, mode, preserveTimestamps } = this.options;
    if (target && !force) {
      if (errorOnExist) throw refusal('ERR_FS_CP_EEXIST', 'cp', to, 'Target already exists');
      return;
    }
    if (target) this.volume.unlinkSync(to);
    this.volume.copyFileSync(from, to, mode);
    if (preserveTimestamps) this.volume.utimesSync(to, source.atime, source.mtime);
  }

  private link(from: string, to: string, target?: Stats): void {
    const written = (link: string): string => this.volume.readlinkSync(link) as string;
    const resolved = (link: string): string =>
      rootOf(written(link)) ? written(link) : resolve(absolute(parentAsTyped(link)), written(link));
    const leadsTo = this.options.verbatimSymlinks ? written(from) : resolved(from);
    if (target?.isSymbolicLink()) {
      const [next, present] = [absolute(resolved(from)), absolute(resolved(to))];
      const mayNest = rootOf(leadsTo) !== '' && this.statIfThere(from, true)?.isDirectory();
      if (mayNest && isWithin(next, present)) throw intoItself(to);
      if (mayNest && isWithin(present, next))
        throw refusal(
          'ERR_FS_CP_SYMLINK_TO_SUBDIRECTORY',
          'cp',
          to,
          'Cannot overwrite symlink in subdirectory of self',
        );
      this.volume.unlinkSync(to);
    }
    this.volume.symlinkSync(leadsTo, to);
  }

  private stat(path: string, follows = this.options.dereference): Stats {
    return (follows ? this.volume.statSync(path) : this.volume.lstatSync(path)) as unknown as Stats;
  }

  private statIfThere(path: string, follows?: boolean): Stats | undefined {
    try {
      return this.stat(path, follows);
    } catch (error) {
      if (hasCode(error, 'ENOENT')) return undefined;
      throw error;
    }
  }
}
