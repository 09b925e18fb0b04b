// A file or directory as its snapshot sees it. The view only reads, so the files themselves never change.
import { FsUsageError } from '../../core/util/errors';
import { remembered } from '../../core/util/lazy';
import { inMiB, limits } from '../../core/util/limits';
import { asBuffer } from '../../core/util/raw-text';
import { quote } from '../../core/util/words';
import { editableText } from '../../core/match/text/editable-text';
import { declaredEncoding, UTF8 } from '../../core/match/text/encodings';
import { Pattern } from '../../core/match/text/pattern';
import { sourceOfFile, type Source } from '../../core/match/text/source';
import type { DirectoryEntry, Filesystem } from '../../core/filesystem/filesystem';
import { fromNative, join, nameOf, parentOf, relativeTo } from '../../core/filesystem/paths';
import { fsError } from '../../core/filesystem/refusals/errors';
import { collect } from '../../core/filesystem/traversal/chunks';
import { isFoundIn } from '../../core/match/text/match-text';
import { isBinary } from '../../core/match/report/bytes';
import { failure } from '../../core/match/report/failure';
import { entriesOf, targetBelow, type Root } from '../../core/match/tree/compare';
import { below, label, type Location } from '../../core/workspace/location';
import { ignoredIn } from '../../core/steps/comparing/ignoring';
import { rootAt } from '../../core/steps/finding/inspect';
import { maskerFor, type Masker } from './masks';

const isWide = (bytes: Buffer): boolean => (declaredEncoding(bytes)?.unit ?? 1) > 1;

function maskedBytes(bytes: Buffer, masker: Masker, name: string): Buffer {
  const required = masker.requiredText;
  if (!isWide(bytes) && (bytes.includes(0) || (required !== undefined && !bytes.includes(required)))) return bytes;
  const { text, encoding, toBytes } = editableText(bytes);
  if (text.includes('\0') || (encoding === UTF8 && isBinary(bytes))) return bytes;
  const masked = masker.apply(text, name);
  return masked === text ? bytes : toBytes(masked);
}

/** A file that is too large to hold passes as it is, where no mask could change it. */
async function requireNothingToMask(source: Source, { requiredText }: Masker): Promise<void> {
  const start = await collect(source.read(), 4096);
  if (isBinary(start)) return;
  if (!isWide(start)) for await (const chunk of source.read()) if (asBuffer(chunk).includes(0)) return;
  if (requiredText !== undefined && !(await isFoundIn(source, new Pattern([requiredText]), false))) return;
  throw new FsUsageError(
    `${source.name} is past the limit of ${inMiB(limits.wholeFileBytes)} for masks. Leave it out with an ignore rule.`,
  );
}

interface Names {
  /** By masked path, from the root. */
  originals: Map<string, string>;
  listings: Map<string, DirectoryEntry[]>;
}

async function maskedNames(at: Location, root: Root, masker: Masker): Promise<Names> {
  const { ignores } = ignoredIn(at.workspace);
  const { originals, listings }: Names = { originals: new Map([['', '']]), listings: new Map() };
  const maskedPaths = new Map([['', '']]);
  const shown = (relative: string): string => label(below(at, relative));
  for (const { relative, kind } of (await entriesOf(root, { ignores, asGit: true })).slice(1)) {
    const [directory, name] = [maskedPaths.get(parentOf(relative))!, masker.apply(nameOf(relative))];
    if (name !== nameOf(relative) && /^\.{0,2}$|[/\0]/.test(fromNative(name)))
      throw new FsUsageError(
        `The masks turn the name of ${shown(relative)} into ${quote(name)}, which cannot be a name.`,
      );
    const path = join(directory, name);
    const other = originals.get(path);
    if (other !== undefined) {
      throw failure(`${shown(other)} and ${shown(relative)} both mask to ${quote(path)}`, [
        'A snapshot can hold only one of them. Make the mask narrower, or ignore one.',
      ]);
    }
    if (path !== relative && ignores?.(path, kind === 'directory')) {
      throw new FsUsageError(
        `${shown(relative)} is not ignored, but masks to ${quote(path)}, which is. Make the ignore rules hold for both names, or for neither.`,
      );
    }
    originals.set(path, relative);
    maskedPaths.set(relative, path);
    remembered(listings, directory, () => []).push({ name, kind });
  }
  return { originals, listings };
}

/** As `rootAt`, with the scenario's masks applied. */
export async function maskedRootAt(at: Location): Promise<Root> {
  const root = await rootAt(at);
  const masker = await maskerFor(at);
  if (!masker) return root;
  const { originals, listings } = await maskedNames(at, root, masker);
  const originalOf = (path: string): string => originals.get(relativeTo(root.path, path))!;

  // A file is read right after its size is asked for, so those that are being worked on are held.
  const held = new Map<string, Buffer>();
  const contentOf = async (relative: string): Promise<Buffer | undefined> => {
    if (held.has(relative)) return held.get(relative);
    const place = { fs: root.fs, path: join(root.path, relative) };
    const size = (await root.fs.stat(place.path))?.size ?? 0;
    const source = sourceOfFile(place, size, label(relative === '' ? at : below(at, relative)));
    if (size > limits.wholeFileBytes) return requireNothingToMask(source, masker).then(() => undefined);
    const bytes = maskedBytes(await collect(source.read()), masker, source.name);
    if (held.size >= (root.fs.concurrency ?? 1)) held.delete(held.keys().next().value!);
    held.set(relative, bytes);
    return bytes;
  };

  const refuse = (path: string): Promise<never> => Promise.reject(fsError('EROFS', 'open', path));
  const fs: Filesystem = {
    name: root.fs.name,
    concurrency: root.fs.concurrency,
    readOnly: true,
    async stat(path) {
      const stat = await root.fs.stat(join(root.path, originalOf(path)));
      return stat?.kind === 'file' ? { ...stat, size: (await contentOf(originalOf(path)))?.length ?? stat.size } : stat;
    },
    list: async (path) => listings.get(relativeTo(root.path, path)) ?? [],
    async *read(path) {
      const bytes = await contentOf(originalOf(path));
      if (bytes) yield bytes;
      else yield* root.fs.read(join(root.path, originalOf(path)));
    },
    async readLink(path) {
      const target = masker.apply(await targetBelow(root, originalOf(path)));
      if (target !== '') return target;
      throw new FsUsageError(`The masks leave nothing of the target of ${label(below(at, originalOf(path)))}.`);
    },
    write: refuse,
    makeDirectory: refuse,
    remove: refuse,
    rename: refuse,
  };
  return { ...root, fs };
}
