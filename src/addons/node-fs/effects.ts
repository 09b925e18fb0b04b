// What each call does to which path. No call reaches a filesystem unless it is in this table.
import { flagsOf, optionsOf, positionOf, type Span } from './arguments';

export interface Effect {
  /** The position of the argument that is the path or descriptor. */
  argument: number;
  action: 'read' | 'write' | 'none';
  syscall: string;
  /** Default: a path. */
  takes?: 'descriptor' | 'either';
  /** The call reads or writes content, which is what "should have been read" is about. */
  content?: boolean;
  /** It makes a file where none is, and that counts as content. */
  creates?: boolean;
  /** It opens the path with O_CREAT. */
  opensToCreate?: boolean;
  /** It acts on the directory entry: a symbolic link is not followed, and other hard links are not affected. */
  onLink?: boolean;
  /** Skipped where the path exists. */
  unlessPresent?: boolean;
  /** The size at the path afterwards, given the present sizes of all the call's paths. */
  sizeAfter?: (sizes: number[]) => number;
  /** Bytes written at a position, or with null at the descriptor's current one. */
  chunk?: { length: number; position: number | null };
}

type Describe = (args: unknown[]) => Effect[];

function lengthOf(data: unknown, encoding?: unknown): number {
  if (ArrayBuffer.isView(data)) return data.byteLength;
  return Buffer.byteLength(String(data), typeof encoding === 'string' ? (encoding as BufferEncoding) : undefined);
}

const only = (action: Effect['action'], syscall: string, more: Partial<Effect> = {}): Effect[] => [
  { argument: 0, action, syscall, ...more },
];
const EMPTIED = { content: true, sizeAfter: () => 0 };
const OPEN = { takes: 'descriptor' } as const;

/** Opening may make a file, or empty it, whatever is done with it then. */
function changesOfOpening(flags: unknown): Effect[] {
  const { writes, creates, truncates } = flagsOf(flags);
  if (truncates) return only('write', 'open', { ...EMPTIED, opensToCreate: creates });
  return writes || creates ? only('write', 'open', { creates, opensToCreate: creates, unlessPresent: !writes }) : [];
}

const writeChunk = (length: number, position: number | null): Effect[] =>
  only('write', 'write', { ...OPEN, content: true, chunk: { length, position } });

function writeWhole([file, data, given]: unknown[], defaultFlag: string): Effect[] {
  const { encoding, flag } = optionsOf(given);
  const length = lengthOf(data, encoding);
  if (typeof file === 'number') return writeChunk(length, null);
  const { appends, creates, truncates } = flagsOf(flag || defaultFlag);
  return only('write', 'open', {
    content: true,
    opensToCreate: creates,
    sizeAfter: ([size]) => (truncates ? length : appends ? size! + length : Math.max(size!, length)),
  });
}

const truncation = (length: unknown): Partial<Effect> => ({ content: true, sizeAfter: () => positionOf(length) ?? 0 });

const each = (names: string, describe: (name: string, args: unknown[]) => Effect[]): Record<string, Describe> =>
  Object.fromEntries(names.split(' ').map((name) => [name, (args) => describe(name, args)]));

/** By the name of the call, without `Sync`. `read` and `write` come in their longest form. */
export const EFFECTS: Record<string, Describe> = {
  ...each('access stat lstat statfs realpath readlink', (name) => only('none', name)),
  ...each('close fstat fsync fdatasync', (name) => only('none', name, OPEN)),
  ...each('chmod chown utimes mkdtemp', (name) => only('write', name)),
  ...each('lchmod lchown lutimes', (name) => only('write', name, { onLink: true })),
  ...each('fchmod fchown futimes', (name) => only('write', name, OPEN)),
  ...each('unlink rm rmdir', (name) => only('write', name, { onLink: true, sizeAfter: () => 0 })),
  ...each('read readv', () => only('read', 'read', { ...OPEN, content: true })),
  readdir: () => only('read', 'scandir'),
  open: ([, flags]) => [...(flagsOf(flags).reads ? only('read', 'open') : []), ...changesOfOpening(flags)],
  readFile: ([file, given]) => [
    ...only('read', 'open', { takes: 'either', content: true }),
    ...(typeof file === 'number' ? [] : changesOfOpening(optionsOf(given).flag)),
  ],
  writeFile: (args) => writeWhole(args, 'w'),
  appendFile: (args) => writeWhole(args, 'a'),
  write: ([, ...span]) => writeChunk((span as Span)[2], (span as Span)[3]),
  writev: ([, buffers, position]) =>
    writeChunk(
      (buffers as unknown[]).reduce<number>((sum, buffer) => sum + lengthOf(buffer), 0),
      positionOf(position),
    ),
  truncate: ([, length]) => only('write', 'ftruncate', { takes: 'either', ...truncation(length) }),
  ftruncate: ([, length]) => only('write', 'ftruncate', { ...OPEN, ...truncation(length) }),
  mkdir: ([, given]) => only('write', 'mkdir', { unlessPresent: optionsOf(given).recursive }),
  copyFile: () => [
    { argument: 0, action: 'read', syscall: 'copyfile', content: true },
    {
      argument: 1,
      action: 'write',
      syscall: 'copyfile',
      content: true,
      opensToCreate: true,
      sizeAfter: ([source]) => source!,
    },
  ],
  rename: () => [
    { argument: 0, action: 'write', syscall: 'rename', onLink: true },
    { argument: 1, action: 'write', syscall: 'rename', onLink: true, ...EMPTIED },
  ],
  link: () => [
    { argument: 0, action: 'none', syscall: 'link' },
    { argument: 1, action: 'write', syscall: 'link', onLink: true, content: true },
  ],
  symlink: () => [{ argument: 1, action: 'write', syscall: 'symlink', onLink: true }],
};
