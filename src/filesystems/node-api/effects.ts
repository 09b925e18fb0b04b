// What each `node:fs` call does to which path.
import { constants } from 'node:fs';

export interface Effect {
  /** The position of the argument that is the path or descriptor. */
  argument: number;
  action: 'read' | 'write' | 'none';
  syscall: string;
  /** The call reads or writes content, which is what "should have been read" is about. */
  content?: boolean;
  /** A link at the path is itself the subject. */
  onLink?: boolean;
  /** Skipped where the path exists. */
  unlessPresent?: boolean;
  /** The size at the path afterwards, given the present sizes of all the call's paths. */
  sizeAfter?: (sizes: number[]) => number;
  /** Bytes written at a position, or else at the descriptor's own. */
  chunk?: { length: number; position?: number };
}

type Options = {
  encoding?: BufferEncoding;
  flag?: string;
  recursive?: boolean;
  offset?: number;
  length?: number;
  position?: number;
};
type Describe = (args: unknown[]) => Effect[];

const optionsOf = (given: unknown): Options =>
  typeof given === 'string' ? { encoding: given as BufferEncoding } : ((given ?? {}) as Options);
const numberOr = <T>(value: unknown, fallback: T): number | T =>
  typeof value === 'number' && value >= 0 ? value : fallback;

function lengthOf(data: unknown, encoding?: unknown): number {
  if (ArrayBuffer.isView(data)) return data.byteLength;
  return Buffer.byteLength(String(data), typeof encoding === 'string' ? (encoding as BufferEncoding) : undefined);
}

const only = (action: Effect['action'], syscall: string, more: Partial<Effect> = {}): Effect[] => [
  { argument: 0, action, syscall, ...more },
];

function writeWhole([, data, given]: unknown[], defaultFlag: string): Effect[] {
  const { encoding, flag = defaultFlag } = optionsOf(given);
  return only('write', 'open', {
    content: true,
    sizeAfter: ([size]) => (String(flag).includes('a') ? size! : 0) + lengthOf(data, encoding),
  });
}

function writeChunk([, data, second, third, fourth]: unknown[]): Effect[] {
  const { offset, length, position } =
    typeof second === 'object' && second ? (second as Options) : { offset: second, length: third, position: fourth };
  const chunk =
    typeof data === 'string'
      ? { length: lengthOf(data, third), position: numberOr(second, undefined) }
      : { length: numberOr(length, lengthOf(data) - numberOr(offset, 0)), position: numberOr(position, undefined) };
  return only('write', 'write', { content: true, chunk });
}

export function openFlags(flags: unknown): { reads: boolean; writes: boolean; truncates: boolean; appends: boolean } {
  if (typeof flags === 'number') {
    const { O_WRONLY, O_RDWR, O_TRUNC, O_APPEND } = constants;
    return {
      reads: !(flags & O_WRONLY),
      writes: !!(flags & (O_WRONLY | O_RDWR)),
      truncates: !!(flags & O_TRUNC),
      appends: !!(flags & O_APPEND),
    };
  }
  const text = typeof flags === 'string' ? flags : 'r';
  return {
    reads: /[r+]/.test(text),
    writes: /[wa+]/.test(text),
    truncates: text.includes('w'),
    appends: text.includes('a'),
  };
}

function open([, flags]: unknown[]): Effect[] {
  const { reads, writes, truncates } = openFlags(flags);
  const emptied = truncates ? { content: true, sizeAfter: () => 0 } : {};
  return [...(reads ? only('read', 'open') : []), ...(writes ? only('write', 'open', emptied) : [])];
}

const copy =
  (syscall: string): Describe =>
  () => [
    { argument: 0, action: 'read', syscall, content: true },
    { argument: 1, action: 'write', syscall, content: true, sizeAfter: ([source]) => source! },
  ];
const truncate: Describe = ([, length]) =>
  only('write', 'ftruncate', { content: true, sizeAfter: () => numberOr(length, 0) });
const removal =
  (syscall: string): Describe =>
  () =>
    only('write', syscall, { onLink: true, sizeAfter: () => 0 });
const each = (names: string, describe: (name: string) => Describe): Record<string, Describe> =>
  Object.fromEntries(names.split(' ').map((name) => [name, describe(name)]));

/** By the name of the method, without `Sync`. */
export const EFFECTS: Record<string, Describe | undefined> = {
  ...each(
    'access exists stat lstat statfs realpath readlink watch watchFile unwatchFile close',
    (name) => () => only('none', name),
  ),
  ...each('readFile openAsBlob', () => () => only('read', 'open', { content: true })),
  ...each('read readv', () => () => only('read', 'read', { content: true })),
  ...each('readdir opendir', () => () => only('read', 'scandir')),
  ...each(
    'chmod chown utimes fchmod fchown futimes lchmod lchown lutimes mkdtemp',
    (name) => () => only('write', name),
  ),
  ...each('unlink rm rmdir', removal),
  ...each('truncate ftruncate', () => truncate),
  open,
  writeFile: (args) => writeWhole(args, 'w'),
  appendFile: (args) => writeWhole(args, 'a'),
  write: writeChunk,
  writev: ([, buffers, position]) => {
    const length = (buffers as unknown[]).reduce<number>((sum, buffer) => sum + lengthOf(buffer), 0);
    return only('write', 'write', { content: true, chunk: { length, position: numberOr(position, undefined) } });
  },
  mkdir: ([, given]) => only('write', 'mkdir', { unlessPresent: optionsOf(given).recursive }),
  copyFile: copy('copyfile'),
  cp: copy('cp'),
  rename: () => [
    { argument: 0, action: 'write', syscall: 'rename', onLink: true, sizeAfter: () => 0 },
    { argument: 1, action: 'write', syscall: 'rename', onLink: true, content: true, sizeAfter: ([source]) => source! },
  ],
  link: () => [...only('none', 'link'), { argument: 1, action: 'write', syscall: 'link', onLink: true, content: true }],
  symlink: () => [{ argument: 1, action: 'write', syscall: 'symlink', onLink: true }],
};
