export interface Program {
  words: string[];
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** The arguments are quoted already, for cmd.exe. */
  isVerbatim?: boolean;
}

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
}

export type OutputListener = (stream: 'stdout' | 'stderr', chunk: Buffer) => void;

/** A process with its pipes or its terminal. It leads a process group. */
export interface Child {
  readonly pid: number | undefined;
  /** This and `exited` reject where the program could not be started. */
  readonly started: Promise<void>;
  readonly exited: Promise<Exit>;
  /** It has exited, and no more output can come. */
  readonly closed: Promise<unknown>;
  readonly hasExited: boolean;
  readonly acceptsInput: boolean;
  write(bytes: Buffer): void;
  closeInput(): void;
  /** Reads its output now, where that is polled. */
  catchUp?(): void;
  /** Closes our ends of the pipes or the terminal. */
  release(): void;
}
