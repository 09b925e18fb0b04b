// Tells what a scenario's steps wrote from what a program or the user did. It goes by content, since two writes
// can fall in one tick of a store's clock.
import { crypto } from '../util/libraries';
import { giveDueNotices } from '../util/slow-notice';
import { extrasOf } from '../filesystem/extras';
import type { Content, Kind, Place } from '../filesystem/filesystem';
import * as calls from '../filesystem/machine/calls';
import { join } from '../filesystem/paths';
import { chunksOf, type Chunks } from '../filesystem/traversal/chunks';

/** A digest is a hash, a space and a size. */
class Digester {
  private readonly hash = crypto().createHash('sha256');
  private size = 0;

  add(chunk: Uint8Array | string): this {
    this.hash.update(chunk);
    this.size += Buffer.byteLength(chunk);
    giveDueNotices();
    return this;
  }

  digest(): string {
    return `${this.hash.digest('hex')} ${this.size}`;
  }
}

export async function digestOf(content: Content): Promise<string> {
  const digester = new Digester();
  for await (const chunk of chunksOf(content)) digester.add(chunk);
  return digester.digest();
}

export function digestOfOpen(descriptor: number): string {
  const digester = new Digester();
  calls.forEachChunk(descriptor, (chunk) => digester.add(chunk));
  return digester.digest();
}

/** Of a file of the disk, or of a link's target. */
export function digestOnDisk(path: string, kind: Kind): string {
  return kind === 'symlink' ? new Digester().add(calls.readLink(path)).digest() : calls.withOpen(path, digestOfOpen);
}

/** On the disk the inode must be the same too, so that a file which was moved onto its own copy is not that copy. */
function keyOf({ fs, path }: Place, digest: string): string {
  const inode = extrasOf(fs).native ? calls.stat(path)?.id : undefined;
  return inode === undefined ? digest : `${digest} ${inode}`;
}

export class StepWrites {
  /** How many reasons there are to know each key. */
  private readonly known = new Map<string, number>();
  /** The keys without their hash, which spares reading most files that are not known. */
  private readonly hints = new Set<string>();
  private readonly formerInodes = new Map<string | undefined, string>();

  /** For a file or a link that has just been written. A link's content is its target. */
  add(place: Place, content: Uint8Array | string): void {
    this.count(keyOf(place, new Digester().add(content).digest()), 1);
  }

  /** Has `write` write the content, and then adds it. */
  async addWritten(place: Place, content: Content, write: (content: Content) => Promise<void>): Promise<void> {
    if (content instanceof Uint8Array) return write(content).then(() => this.add(place, content));
    const digester = new Digester();
    async function* digesting(chunks: Chunks): Chunks {
      for await (const chunk of chunks) {
        digester.add(chunk);
        yield chunk;
      }
    }
    await write(digesting(content));
    this.count(keyOf(place, digester.digest()), 1);
  }

  /** Adds what the file holds now. One that cannot be read stays unknown, which is the safe side. */
  async addStored(place: Place): Promise<void> {
    const digest = await digestOf(place.fs.read(place.path)).catch(() => undefined);
    if (digest) this.count(keyOf(place, digest), 1);
  }

  /**
   * A file is as safe to overwrite as a step's own while it has a backup: a file, or a folder with one.
   * Gives the function to call once that backup is put back.
   */
  addBackedUp(place: Place, backup: string): () => void {
    const kind = calls.stat(backup)?.kind;
    const copies =
      kind === 'directory' ? calls.list(backup).map(({ name }) => join(backup, name)) : kind ? [backup] : [];
    const keys = copies.map((copy) => keyOf(place, digestOnDisk(copy, 'file')));
    for (const key of keys) this.count(key, 1);
    return () => keys.forEach((key) => this.count(key, -1));
  }

  /** A copy that clean-up puts in a file's place counts as that file. */
  addCopy(inode: string, formerInode: string): void {
    this.formerInodes.set(inode, formerInode);
  }

  /** False where `has` is sure to be, for a file. */
  mayHave(size: number, inode?: string): boolean {
    return this.endingsOf(inode).some((ending) => this.hints.has(size + ending));
  }

  has(digest: string | undefined, inode?: string): boolean {
    return this.endingsOf(inode).some((ending) => this.known.get(digest + ending));
  }

  /** What may follow the digest in the key of a file. */
  private endingsOf(inode?: string): string[] {
    return ['', ` ${inode}`, ` ${this.formerInodes.get(inode) ?? inode}`];
  }

  private count(key: string, change: 1 | -1): void {
    this.known.set(key, (this.known.get(key) ?? 0) + change);
    this.hints.add(key.slice(key.indexOf(' ') + 1));
  }
}
