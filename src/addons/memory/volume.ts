// memfs stores content and times, and notifies watchers. It gets links and permissions wrong, so those are kept here in
// a tree of inodes, and memfs is only ever given real paths and its default modes.
import type { FSWatcher } from 'node:fs';
import { memfs } from '../../core/util/libraries';
import { DIRECTORY_MODE } from '../../core/filesystem/filesystem';
import { TYPE_BITS } from '../node-fs/store/stats';

export interface Inode {
  kind: 'file' | 'directory' | 'symlink';
  ino: number;
  /** Without the type bits. */
  mode: number;
  nlink: number;
  uid: number;
  gid: number;
  /** memfs would update a directory's on every look-up. */
  atimeMs: number;
  /** Of a directory. */
  children?: Map<string, Inode>;
  /** Of a link, which memfs holds as an empty file: its `rename` would move a real link's target. */
  target?: string;
}

/** A name in a directory, which need not exist. The root has no parent. */
export interface Name {
  /** Absolute, and without links. */
  path: string;
  name: string;
  parent?: Entry;
}

export interface Entry extends Name {
  inode: Inode;
}

/** An inode, and the real path or the descriptor by which memfs reaches it. */
export interface Subject {
  inode: Inode;
  path: string | number;
}

export const [READ, WRITE, EXECUTE] = [4, 2, 1];

/** The caller counts as the owner of everything and never as root, so a scenario means the same whoever runs it. */
export const allows = ({ mode }: Inode, wanted: number): boolean => (wanted & ~(mode >> 6)) === 0;

/** memfs would ask the system for the user on every look-up, which is slow, and its default modes allow anyone. */
const PROCESS = { cwd: () => '/', platform: process.platform, env: {}, emitWarning() {} };

export class Volume {
  readonly memfs = memfs().memfs({}, { process: PROCESS });
  readonly fs = this.memfs.fs;
  private lastIno = 0;
  readonly root: Entry = { path: '/', name: '', inode: { ...this.newInode('directory', DIRECTORY_MODE), nlink: 2 } };
  /** Set while watchers must wait. memfs would call them when only half of a change is made. */
  private heldEvents?: (() => void)[];

  newInode(kind: Inode['kind'], mode: number, target?: string): Inode {
    const [uid, gid] = [process.getuid?.() ?? 0, process.getgid?.() ?? 0];
    const children = kind === 'directory' ? new Map<string, Inode>() : undefined;
    return { kind, ino: ++this.lastIno, mode, nlink: 0, uid, gid, atimeMs: Date.now(), children, target };
  }

  /** Adds a new inode, or with `existing` another name for the one at that path. */
  add(at: Name, inode: Inode, existing?: string): void {
    this.thenNotifying(() => {
      if (existing) this.fs.linkSync(existing, at.path);
      else if (inode.children) this.fs.mkdirSync(at.path);
      else this.fs.writeFileSync(at.path, '');
      attach(at, inode);
    });
  }

  /** Adds a new file, and returns memfs's descriptor for it. */
  create(at: Name, inode: Inode): number {
    let fd!: number;
    this.thenNotifying(() => {
      fd = this.fs.openSync(at.path, 'w+');
      attach(at, inode);
    });
    return fd;
  }

  remove(entry: Entry): void {
    this.thenNotifying(() => {
      if (entry.inode.children) this.fs.rmdirSync(entry.path);
      else this.fs.unlinkSync(entry.path);
      detach(entry);
    });
  }

  move(entry: Entry, to: Name, replaced: Entry | undefined): void {
    // memfs neither releases what is replaced nor updates ctime. Watchers hear only of the rename.
    this.holdingEvents(() => {
      if (replaced) this.remove(replaced);
      this.touch(entry);
    });
    this.thenNotifying(() => {
      this.fs.renameSync(entry.path, to.path);
      detach(entry);
      attach(to, entry.inode);
    });
  }

  stat({ inode, path }: Subject, bigint = false): { mtimeMs: number } {
    const options = { bigint } as { bigint: false };
    const stats = typeof path === 'number' ? this.fs.fstatSync(path, options) : this.fs.lstatSync(path, options);
    const { kind, ino, mode, nlink, uid, gid, atimeMs, target } = inode;
    const size = target ? Buffer.byteLength(target) : Number(stats.size);
    const numbers = { ino, mode: TYPE_BITS[kind] | mode, nlink, uid, gid, size, atimeMs };
    Object.assign(stats, numbers).atime.setTime(atimeMs);
    if (!bigint) return stats;
    const bigints = Object.entries(numbers).map(([name, value]) => [name, BigInt(value)]);
    return Object.assign(stats, Object.fromEntries(bigints) as object, { atimeNs: BigInt(atimeMs) * 1_000_000n });
  }

  /** Updates ctime and notifies watchers. Without `mtimeMs`, mtime stays, which memfs's `chmod` would change. */
  touch(subject: Subject, mtimeMs = this.stat(subject).mtimeMs): void {
    // memfs truncates to milliseconds, and accepts a time before 1970 only as a string.
    const seconds = String((mtimeMs + Math.sign(mtimeMs) / 2) / 1000);
    if (typeof subject.path === 'number') this.fs.futimesSync(subject.path, seconds, seconds);
    else this.fs.utimesSync(subject.path, seconds, seconds);
  }

  watch(path: string, ...rest: unknown[]): FSWatcher {
    const watcher = this.fs.watch(path, ...(rest as [])) as unknown as FSWatcher;
    const emit = watcher.emit.bind(watcher);
    watcher.emit = (event: string, ...args: unknown[]) =>
      this.heldEvents ? this.heldEvents.push(() => watcher.emit(event, ...args)) > 0 : emit(event, ...args);
    return watcher;
  }

  private thenNotifying(change: () => void): void {
    for (const emit of this.holdingEvents(change)) emit();
  }

  private holdingEvents(change: () => void): (() => void)[] {
    const outer = this.heldEvents;
    const events = (this.heldEvents = []);
    try {
      change();
    } finally {
      this.heldEvents = outer;
    }
    return events;
  }
}

/** A directory also counts its own `.`, and its parent counts its `..`. */
function attach({ parent, name }: Name, inode: Inode): void {
  parent!.inode.children!.set(name, inode);
  inode.nlink += inode.children ? 2 : 1;
  if (inode.children) parent!.inode.nlink++;
}

function detach({ parent, name, inode }: Entry): void {
  parent!.inode.children!.delete(name);
  inode.nlink -= inode.children ? 2 : 1;
  if (inode.children) parent!.inode.nlink--;
}
