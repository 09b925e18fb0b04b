// The synchronous calls that Node builds from several system calls, or whose arguments memfs misreads.
import type { Dirent } from 'node:fs';
import type { Volume } from 'memfs';
import { memfs } from '../../core/util/libraries';
import { runAtOnce } from '../node-fs/work';
import { bytesOf, flagsOf, optionsOf, pathOf, type Options } from './arguments';
import { readableFile } from './descriptors';
import { systemError } from './errors';
import { namesIn, replace, type Core, type Entry } from './internals';
import { copying, listingTree } from './trees';

export function mendCalls(volume: Volume): void {
  const { _core: core, openSync, readFileSync, writeFileSync, mkdirSync, mkdtempSync } = volume;

  function withDescriptor<T>(file: unknown, { flag, mode }: Options, use: (fd: number) => T): T {
    if (typeof file === 'number') return use(file);
    const fd = volume.openSync(file as string, flag ?? 'r', mode);
    try {
      return use(fd);
    } finally {
      core.close(fd);
    }
  }

  function write(file: unknown, data: unknown, given: unknown, usualFlag: string): void {
    const { encoding, flag, mode } = optionsOf(given);
    const bytes = bytesOf(data, encoding);
    withDescriptor(file, { flag: flag || usualFlag, mode }, (fd) => writeFileSync(fd, bytes));
  }

  replace(volume, {
    openSync: (path, flags, mode) => openSync(path, flagsOf(flags), mode ?? 0o666),
    readFileSync(path, given) {
      const { encoding, flag } = optionsOf(given);
      return withDescriptor(path, { flag }, (fd) => {
        const file = readableFile(core, fd);
        const { position } = file;
        const content = readFileSync(fd, { encoding: encoding ?? undefined });
        file.seekTo(Math.max(position, file.position));
        return content;
      });
    },
    writeFileSync: (file, data, options) => write(file, data, options, 'w'),
    appendFileSync: (file, data, options) => write(file, data, options, 'a'),
    mkdirSync: (path, options) => mkdirSync(path, typeof options === 'string' ? { mode: options } : options),
    mkdtempSync(prefix, options) {
      const made = mkdtempSync(pathOf(prefix)) as string;
      core.chmod(made, 0o700);
      return encoded(made, optionsOf(options));
    },
    readdirSync: (path, options) =>
      (optionsOf(options).recursive
        ? runAtOnce(listingTree(volume, path, options))
        : list(core, pathOf(path), optionsOf(options))) as string[],
    cpSync: (from, to, options) => runAtOnce(copying(volume, from, to, options)),
  });
}

function encoded(name: string, { encoding }: Options): string | Buffer {
  if (!encoding || encoding === 'utf8') return name;
  return encoding === 'buffer' ? Buffer.from(name) : Buffer.from(name).toString(encoding);
}

function list(core: Core, path: string, options: Options): (string | Buffer | Dirent)[] {
  const dirents = memfs().fs.Dirent as unknown as { build(entry: Entry, encoding: unknown, parent: string): Dirent };
  const directory = core.getResolvedLinkOrThrow(path, 'scandir');
  if (!directory.node.isDirectory()) throw systemError('ENOTDIR', 'scandir', path);
  if (!directory.node.canRead()) throw systemError('EACCES', 'scandir', path);
  directory.node.atime = new Date();
  return namesIn(directory).map((name) =>
    options.withFileTypes
      ? dirents.build(directory.children.get(name)!, options.encoding, path)
      : encoded(name, options),
  );
}
