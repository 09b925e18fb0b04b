import { isWithin } from '../../core/filesystem/paths';

interface File {
  names: string[];
  wasRead: boolean;
}

/** Every real path that a file which was read has had, before the reading or since. */
export class ReadNames {
  readonly all = new Set<string>();
  /** By their present names, the files that were read, moved or linked. */
  private readonly files = new Map<string, File>();
  /** The latest first. They tell the earlier names of a file that is met only later. */
  private readonly directoryMoves: { from: string; to: string }[] = [];

  read(path: string): void {
    const file = this.fileAt(path);
    file.wasRead = true;
    for (const name of file.names) this.all.add(name);
  }

  linked(from: string, to: string): void {
    const file = this.fileAt(from);
    this.files.set(to, file);
    file.names.push(to);
    if (file.wasRead) this.all.add(to);
  }

  removed(path: string): void {
    this.files.delete(path);
  }

  renamed(from: string, to: string, mayHoldFiles: boolean): void {
    for (const path of mayHoldFiles ? [...this.files.keys()].filter((at) => isWithin(from, at)) : [from]) {
      this.linked(path, to + path.slice(from.length));
      this.removed(path);
    }
    if (mayHoldFiles) this.directoryMoves.unshift({ from, to });
  }

  private fileAt(path: string): File {
    const known = this.files.get(path);
    if (known) return known;
    const file = { names: [path], wasRead: false };
    for (const { from, to } of this.directoryMoves) {
      const name = file.names.at(-1)!;
      if (isWithin(to, name)) file.names.push(from + name.slice(to.length));
    }
    this.files.set(path, file);
    return file;
  }
}
