import { yieldToEventLoop, isTimeToYield } from '../../core/util/pacing';
import { count, quote } from '../../core/util/words';
import type { Kind } from '../../core/filesystem/filesystem';
import { EntryIndex, type IndexedEntry } from './indexed-filesystem';
import { isZero, type Bytes } from './bytes';
import { checkEntryCount, checkNames, checkSize } from './limits';
import type { Spool } from './spool';
import { BLOCK, headerOf, overridesOf, textOf, type Header } from './tar-header';
import { fitsData, gnuMap, paxMap, withHoles, type SparseMap } from './tar-sparse';

const [HARD_LINK, INCREMENTAL_DIRECTORY, VOLUME_LABEL, SPARSE] = ['1', 'D', 'V', 'S'];
const KINDS: Record<string, Kind | undefined> = {
  0: 'file',
  2: 'symlink',
  3: 'character device',
  4: 'block device',
  5: 'directory',
  6: 'pipe',
  7: 'file',
  [SPARSE]: 'file',
  [INCREMENTAL_DIRECTORY]: 'directory',
};
/** Extended headers, whose content overrides fields of the entries after them. */
const [PAX, PAX_GLOBAL, LONG_NAME, LONG_LINK] = ['x', 'g', 'L', 'K'];
const LONGEST_EXTENDED_HEADER = 4 * 1024 * 1024;
const READ_AHEAD = 16 * BLOCK;
const BYTES_AT_ONCE = 1024 * 1024;

const inBlocks = (size: number): number => Math.ceil(size / BLOCK) * BLOCK;

/** Reads the headers while the spool fills, so that what is past a limit is refused before it is unpacked. */
export class TarReader {
  private readonly index = new EntryIndex();
  /** The offset of the next header. */
  private position = 0;
  /** A read-ahead buffer, since the headers of small files lie close together. */
  private ahead: Buffer = Buffer.alloc(0);
  private aheadStart = 0;
  private entries = 0;
  private nameSize = 0;
  private holes = 0;
  private hasEnded = false;
  private forAll: Partial<Header> = {};
  private forNext?: Partial<Header>;

  constructor(private readonly spool: Spool) {}

  /** Parses the headers that have arrived so far. */
  advance(end = this.spool.size): void {
    const bytes = this.spool.bytes();
    while (this.position + BLOCK <= Math.min(end, bytes.size)) {
      const block = this.nextBlock(bytes);
      if (isZero(block)) {
        if (this.forNext) throw this.corrupt();
        this.hasEnded = true;
        this.position += Math.floor(bytes.part(this.position, end).leadingZeros() / BLOCK) * BLOCK;
        continue;
      }
      const header = headerOf(block);
      if (!header) throw this.hasEnded ? new Error('there is something else after its end marker') : this.corrupt();
      const start = this.position + BLOCK;
      if ([PAX, PAX_GLOBAL, LONG_NAME, LONG_LINK].includes(header.type)) {
        if (header.size > LONGEST_EXTENDED_HEADER) throw this.corrupt();
        if (start + header.size > bytes.size) return;
        this.describe(header.type, bytes.slice(start, start + header.size));
        this.position = start + inBlocks(header.size);
      } else {
        Object.assign(header, this.forAll, this.forNext);
        const map = this.mapOf(header, block, bytes.part(start));
        // It has not all arrived yet.
        if (map === undefined) return;
        // Only pax counts the map as data.
        const dataStart = start + (map && header.type === SPARSE ? map.length : 0);
        this.position = dataStart + inBlocks(this.add(header, dataStart, map || undefined));
      }
      checkSize(this.position + this.holes);
    }
  }

  async finish(): Promise<EntryIndex> {
    const { size } = this.spool;
    for (let end = this.position; end < size;) {
      this.advance((end += BYTES_AT_ONCE));
      if (isTimeToYield()) await yieldToEventLoop();
    }
    // A tar cut between two entries reads without error; only its closing block shows that it is whole.
    if (!this.hasEnded) throw new Error('it is cut short: the end marker is missing');
    if (this.position !== size || this.forNext) throw new Error('it is cut short, or has something else after its end');
    return this.index;
  }

  private nextBlock(bytes: Bytes): Buffer {
    if (this.position + BLOCK > this.aheadStart + this.ahead.length)
      [this.aheadStart, this.ahead] = [this.position, bytes.slice(this.position, this.position + READ_AHEAD)];
    const start = this.position - this.aheadStart;
    return this.ahead.subarray(start, start + BLOCK);
  }

  private corrupt(): Error {
    return new Error(`it is corrupt: there is an invalid tar header after ${count(this.position, 'byte')}`);
  }

  private describe(type: string, content: Buffer): void {
    if (type === LONG_NAME || type === LONG_LINK) {
      this.forNext = { [type === LONG_NAME ? 'path' : 'linkpath']: textOf(content), ...this.forNext };
      return;
    }
    const overrides = overridesOf(content);
    if (!overrides) throw this.corrupt();
    if (type === PAX) this.forNext = { ...this.forNext, ...overrides };
    else Object.assign(this.forAll, overrides);
  }

  /** False for an entry without holes. */
  private mapOf(
    { type, size, sparseMajor, sparseSize }: Header,
    block: Buffer,
    rest: Bytes,
  ): SparseMap | false | undefined {
    if (type === SPARSE) return gnuMap(block, rest);
    if (sparseMajor !== 1) return false;
    const map = paxMap(rest.part(0, size), sparseSize ?? NaN);
    if (!map && rest.size >= size) throw this.corrupt();
    return map;
  }

  /** Returns the size of the data after the header. */
  private add(header: Header, start: number, map?: SparseMap): number {
    header.path = header.sparseName ?? header.path;
    const { type, path, linkpath, size } = header;
    // tar stops at an empty block, and some tools read on. Either view would let some wrong assertion pass.
    if (this.hasEnded)
      throw new Error(`the entry ${quote(path)} comes after the end marker, where tar would not unpack it`);
    this.forNext = undefined;
    checkNames((this.nameSize += path.length + linkpath.length));
    const entry = type === VOLUME_LABEL ? undefined : this.entryOf(header, start, map);
    if (entry) this.index.add(path, entry);
    checkEntryCount(Math.max(++this.entries, this.index.size));
    // As tar unpacks it: other types have nothing stored, whatever size they state.
    return !entry || type === INCREMENTAL_DIRECTORY || (entry.kind === 'file' && type !== HARD_LINK) ? size : 0;
  }

  private entryOf(
    { type, path, linkpath, mode, uid, gid, size, mtime, sparseMajor }: Header,
    start: number,
    map?: SparseMap,
  ): IndexedEntry {
    if (type === HARD_LINK) {
      const original = this.index.get(EntryIndex.pathOf(linkpath));
      if (!original || original.kind === 'directory')
        throw new Error(`the hard link ${quote(path)} has no file to point at`);
      return original;
    }
    // The V7 format marks a directory only by a final slash.
    const kind = KINDS[type] === 'file' && path.endsWith('/') ? 'directory' : KINDS[type];
    if (!kind) throw new Error(`the entry ${quote(path)} is of an unknown type`);
    if (sparseMajor !== undefined && !map)
      throw new Error(`the entry ${quote(path)} is sparse, in a format from before pax 1.0`);
    const { spool } = this;
    const skipped = map && type !== SPARSE ? map.length : 0;
    if (map && !fitsData(map, size - skipped)) throw this.corrupt();
    this.holes += map ? Math.max(0, map.size - size) : 0;
    const stored = (): Bytes => spool.bytes().part(start + skipped, start + size);
    return {
      kind,
      size: map?.size ?? size,
      mode: mode & 0o7777,
      modified: mtime * 1000,
      owner: { uid, gid },
      content: () => (map ? withHoles(map, stored()) : stored().chunks()),
      target: kind === 'symlink' ? async () => linkpath : undefined,
    };
  }
}
