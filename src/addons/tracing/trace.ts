// What one command and its children did to files, from its log.
import { messageOf } from '../../core/util/errors';
import { onRealDisk } from '../../core/util/mock-fs';
import { isTimeToYield, yieldToEventLoop } from '../../core/util/pacing';
import { quote, shorten } from '../../core/util/words';
import * as calls from '../../core/filesystem/machine/calls';
import { join, nameOf } from '../../core/filesystem/paths';
import { Links } from './links';
import { behindDescriptor, LogReader, stringIn, type LoggedCall, type LogLine } from './log-lines';
import { SYSTEM_CALLS, type Deed } from './system-calls';

export interface FileEvent {
  deed: Deed;
  /** A real path. */
  path: string;
  /** For a rename or a hard link, the name that the file had. */
  from?: string;
  /** The path as the program spelled it, where a link led elsewhere. */
  spelled?: string;
  program: string;
  /** The thread ended in the call. */
  isUnsure?: boolean;
}

export interface TracedEvent extends FileEvent {
  /** The program and its command, for a message. */
  by: string;
}

export interface TraceRecord {
  events: TracedEvent[];
  /** Why they may not be all. */
  gaps: string[];
}

/** Threads share these, and a child process starts with copies. */
interface Thread {
  directory: { path: string };
  /** `opened` has the file of each descriptor that it opened itself. */
  process: { program: string; opened: Map<number, string> };
}

/** Devices, pipes, sockets, files in memory, and the kernel's view of processes. */
const NO_FILE = /^(?!\/)|^\/(?:proc\/|dev\/(?!shm\/|mqueue\/)|memfd:)/;

function deedsOfOpening({ name, args }: LoggedCall): Deed[] {
  const has = (flags: string): boolean => new RegExp(`\\bO_(?:${flags})\\b`).test(args.join());
  if (name === 'creat' || has('TRUNC|TMPFILE') || (has('CREAT') && has('EXCL'))) return ['written'];
  if (has('PATH|DIRECTORY')) return [];
  return [...(has('WRONLY') ? [] : ['read' as const]), ...(has('WRONLY|RDWR|CREAT') ? ['opened' as const] : [])];
}

export class Trace {
  readonly events: FileEvent[] = [];
  /** Why the events may not be all, though every process has ended. */
  readonly flaws = new Set<string>();
  hasStarted = false;
  private readonly reader: LogReader;
  private readonly links = new Links();
  private readonly threads = new Map<number, Thread>();
  /** A child may be logged before the call that made it has returned. Its lines wait for that. */
  private readonly early = new Map<number, LogLine[]>();
  /** The events since the last that made, moved or removed an entry. A program writes one file many times. */
  private readonly recent = new Set<string>();
  /** A thread that ended while it was making a child, whose id it therefore never told. */
  private cutShort?: { call: LoggedCall; parent: Thread };
  private reading = Promise.resolve();

  constructor(
    log: string,
    private readonly cwd: string,
  ) {
    this.reader = new LogReader(log);
  }

  /** Every process that the log tells of has ended. */
  get isComplete(): boolean {
    return this.hasStarted && this.threads.size === 0 && this.early.size === 0;
  }

  /** Takes in what has been logged since the last call. */
  catchUp(): Promise<void> {
    const read = async (): Promise<void> => {
      for (let lines; (lines = this.reader.next());) {
        for (const line of lines) await this.take(line);
        if (isTimeToYield()) await yieldToEventLoop();
      }
      if (this.threads.size === 0 && this.cutShort)
        for (const id of [...this.early.keys()])
          if (this.early.has(id)) await this.adopt(id, this.cutShort.call, this.cutShort.parent);
    };
    const note = (error: unknown): void => void this.flaws.add(`its trace cannot be read: ${messageOf(error)}`);
    return (this.reading = this.reading.then(read).catch(note));
  }

  private async take(line: LogLine): Promise<void> {
    if ('unreadable' in line)
      return void this.flaws.add(`its trace has a line that cannot be read: ${shorten(line.unreadable, 200)}`);
    if (!this.hasStarted)
      this.threads.set(line.thread, { directory: { path: this.cwd }, process: { program: '', opened: new Map() } });
    this.hasStarted = true;
    const thread = this.threads.get(line.thread);
    if (!thread) this.early.set(line.thread, [...(this.early.get(line.thread) ?? []), line]);
    else if ('hasEnded' in line) this.threads.delete(line.thread);
    else if (!/^-1 |^\? ERESTART/.test(line.call.result)) await this.apply(line.call, thread);
  }

  private async apply(call: LoggedCall, thread: Thread): Promise<void> {
    const { name, args, result } = call;
    const { does, takes = '' } = SYSTEM_CALLS.get(name) ?? {};
    if (name.startsWith('syscall_') && !result.startsWith('?'))
      this.flaws.add(`it made a system call that this strace is too old to know (${name})`);
    if (!does) return;
    if (does === 'fork') return this.fork(call, thread);
    const isUnsure = result.startsWith('?') || undefined;
    const add = (deed: Deed, path: string, more?: Partial<FileEvent>): void =>
      this.add({ deed, path, program: thread.process.program, isUnsure, ...more });
    const opened = does === 'open' ? behindDescriptor(result) : undefined;
    const spelled = spelledPaths(call, takes, thread.directory.path);
    if (does === 'open') {
      const path = opened ?? (spelled[0] && (await this.links.realPath(spelled[0].path)));
      const other = spelled[0]?.path === path ? undefined : spelled[0]?.path;
      if (opened) thread.process.opened.set(parseInt(result, 10), opened);
      if (path) for (const deed of deedsOfOpening(call)) add(deed, path, { spelled: other });
      return;
    }
    const paths: string[] = [];
    for (const { path: given, follows } of spelled) {
      // The C library gives a mode to an entry that it holds open by way of such a path.
      const path = given.replace(
        /^\/proc\/self\/fd\/(\d+)/,
        (whole, number) => thread.process.opened.get(Number(number)) ?? whole,
      );
      paths.push(follows === undefined ? path : await this.links[follows ? 'realPath' : 'realEntryPath'](path));
    }
    const [path, from] = paths.reverse();
    if (path === undefined || (does === 'written' && takes.endsWith('f') && result === '0' && !/^f/.test(name))) return;
    if (does === 'chdir') thread.directory.path = path;
    else if (does === 'run') {
      thread.process.program = nameOf(spelled[0]!.path);
      add('read', path);
    } else add(does, path, { from });

    if (does === 'made') this.links.noteMade(path, name.startsWith('symlink') ? stringIn(args[0]) : undefined);
    if (does === 'renamed') this.links.noteRenamed(from!, path);
    if (does === 'renamed' && args.at(-1)!.includes('RENAME_EXCHANGE')) add(does, from!, { from: path });
    if (does === 'removed' && !this.links.noteRemoved(path, name === 'rmdir' || args.at(-1)!.includes('AT_REMOVEDIR')))
      this.flaws.add(`it used the link ${quote(path)} and removed it, so where that led is not known`);
  }

  private async fork(call: LoggedCall, parent: Thread): Promise<void> {
    if (call.result.startsWith('?')) this.cutShort = { call, parent };
    else await this.adopt(parseInt(call.result, 10), call, parent);
  }

  private async adopt(id: number, { args }: LoggedCall, { directory, process }: Thread): Promise<void> {
    const shares = (flag: string): boolean => args.some((one) => one.includes(flag));
    this.threads.set(id, {
      directory: shares('CLONE_FS') ? directory : { ...directory },
      process: shares('CLONE_THREAD') ? process : { ...process, opened: new Map() },
    });
    const lines = this.early.get(id) ?? [];
    this.early.delete(id);
    for (const line of lines) await this.take(line);
  }

  private add(event: FileEvent): void {
    const { deed, path, program, spelled, isUnsure } = event;
    if (NO_FILE.test(path)) return;
    if (/^(made|removed|renamed|linked)$/.test(deed)) this.recent.clear();
    else {
      const key = [deed, path, program, spelled, isUnsure].join('\0');
      if (this.recent.has(key)) return;
      this.recent.add(key);
      if (/^(opened|written)$/.test(deed) && /pipe|socket|device/.test(kindAt(path) ?? '')) return;
    }
    this.events.push(event);
  }
}

function kindAt(path: string): string | undefined {
  try {
    return onRealDisk(() => calls.stat(path)?.kind);
  } catch {
    return undefined;
  }
}

/** The absolute paths among a call's arguments. `follows` is undefined for one that is real already. */
function spelledPaths({ args }: LoggedCall, takes: string, cwd: string): { path: string; follows?: boolean }[] {
  return [...takes].flatMap((letter, i) => {
    if (letter === '-' || letter === 'd') return [];
    if (letter === 'f') return { path: behindDescriptor(args[i]) ?? '' };
    const directory = (takes[i - 1] === 'd' && behindDescriptor(args[i - 1])) || cwd;
    // A socket's address is a structure, and a name that starts with @ is in no directory.
    const typed = args[i]?.startsWith('{') ? stringIn(/sun_path=("[^"]*")/.exec(args.join())?.[1]) : stringIn(args[i]);
    if (!typed) return takes[i - 1] === 'd' ? { path: directory } : [];
    const path = (typed.startsWith('/') ? typed : join(directory, typed)).replace(/(?<=.)\/+$/, '');
    return { path, follows: letter === 'p' && !args.some((one) => one.includes('AT_SYMLINK_NOFOLLOW')) };
  });
}
