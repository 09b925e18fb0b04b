// Reads the log of strace, as far as it has been written, into whole calls.
import { readSync } from 'node:fs';
import { onRealDisk } from '../../core/util/mock-fs';
import { decodeRaw } from '../../core/util/raw-text';
import * as calls from '../../core/filesystem/machine/calls';

const CHUNK_BYTES = 256 * 1024;

export interface LoggedCall {
  name: string;
  /** Split at every comma, also within brackets. No name has one, since names are in hexadecimal. */
  args: string[];
  /** `?` where the thread ended in the call, which may or may not have been made. */
  result: string;
}

/** `thread` is the id that the kernel gives a thread. That of a process is its first thread's. */
export type LogLine = { thread: number } & ({ call: LoggedCall } | { hasEnded: true } | { unreadable: string });

const LINE = /^(\d+) +(.*)$/;
const UNFINISHED = / <(?:unfinished|pid changed to \d+|detached) \.\.\.>$/;
const RESUMED = /^<\.\.\. \S+ resumed> ?/;
const CALL = /^(\w+|\?+)\((.*)\) += (.*)$/;

const fromHex = (text: string): string => decodeRaw(Buffer.from(text.replaceAll('\\x', ''), 'hex'));

/** The text of an argument in quotes. */
export function stringIn(argument = ''): string | undefined {
  const hex = /"((?:\\x[\da-f]{2})*)"/.exec(argument)?.[1];
  return hex === undefined ? undefined : fromHex(hex);
}

/** What a descriptor is open on. For a file that is its real path. */
export function behindDescriptor(argument = ''): string | undefined {
  const hex = /<((?:\\x[\da-f]{2})+)>/.exec(argument)?.[1];
  return hex && fromHex(hex);
}

export class LogReader {
  private offset = 0;
  private rest = '';
  /** The start of a call that another thread's line has cut in two. */
  private readonly unfinished = new Map<number, string>();

  constructor(private readonly file: string) {}

  /** The lines of the next chunk. Undefined where there is no more for now. */
  next(): LogLine[] | undefined {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    const read = (descriptor: number): number => readSync(descriptor, chunk, 0, CHUNK_BYTES, this.offset);
    const length = onRealDisk(() => (calls.stat(this.file) ? calls.withOpen(this.file, read) : 0));
    if (length === 0) return undefined;
    this.offset += length;
    const lines = (this.rest + chunk.toString('latin1', 0, length)).split('\n');
    this.rest = lines.pop()!;
    return lines.flatMap((line) => this.parse(line));
  }

  private parse(line: string): LogLine[] {
    const [, id, text = ''] = LINE.exec(line) ?? [];
    const thread = Number(id);
    if (text.startsWith('--- ')) return [];
    if (text.startsWith('+++ ')) {
      // A thread that runs a program takes over the id of its process.
      const superseder = /superseded by execve in pid (\d+)/.exec(text)?.[1];
      return superseder ? this.end(Number(superseder), '0') : this.end(thread, '?');
    }
    const cut = UNFINISHED.exec(text);
    if (cut) return (this.unfinished.set(thread, text.slice(0, cut.index)), []);
    if (!RESUMED.test(text)) return [callIn(thread, text)];
    const start = this.unfinished.get(thread);
    this.unfinished.delete(thread);
    if (start === undefined && text.includes('exec')) return [];
    return [callIn(thread, (start ?? '') + text.replace(RESUMED, ''))];
  }

  private end(thread: number, result: string): LogLine[] {
    const start = this.unfinished.get(thread);
    this.unfinished.delete(thread);
    return [...(start ? [callIn(thread, `${start}) = ${result}`)] : []), { thread, hasEnded: true }];
  }
}

function callIn(thread: number, text: string): LogLine {
  const [, name, args, result] = CALL.exec(text) ?? [];
  return name ? { thread, call: { name, args: args!.split(', '), result: result! } } : { thread, unreadable: text };
}
