// Carries out a call: with the filesystem's own `nodeFs` if that has the method, and otherwise with `Store`.
import { messageOf } from '../../core/util/errors';
import { lazy } from '../../core/util/lazy';
import { quote } from '../../core/util/words';
import type { Filesystem } from '../../core/filesystem/filesystem';
import { translateFlags } from './arguments';
import type { Conditions } from './conditions';
import { EFFECTS } from './effects';
import { unsupportedError } from './errors';
import type { Probe, ProbeName } from './probes';
import { Store } from './store';
import { awaited, promisified, type Method, type Style, type Work } from './work';

/** Errors that any disk may give. Others, such as a timeout, are reported even if the code under test swallows them. */
const ORDINARY =
  /^(E(NOENT|NOTDIR|ISDIR|EXIST|NOTEMPTY|INVAL|LOOP|BADF|ROFS|XDEV|PERM|ACCES|BUSY|NAMETOOLONG)|ERR_(FS|INVALID)_\w+)$/;
const isOrdinary = (error: unknown): boolean => ORDINARY.test((error as NodeJS.ErrnoException | undefined)?.code ?? '');

const METADATA_CALLS = /^(access|exists|[lf]?stat|statfs|realpath|readlink)$/;
const INSTEAD = 'Use promises, callbacks or streams';

export function methodOf(owner: unknown, name: string): Method | undefined {
  const method = (owner as Record<string, unknown> | undefined)?.[name];
  return typeof method === 'function' ? (method.bind(owner) as Method) : undefined;
}

export class Backend {
  /** The filesystem's own `nodeFs`, or an empty object. */
  readonly own: Record<string, unknown>;
  private readonly store: () => Store;

  constructor(
    private readonly fs: Filesystem,
    private readonly conditions: Conditions,
  ) {
    this.own = (fs.nodeFs ?? {}) as Record<string, unknown>;
    this.store = lazy(() => new Store(fs));
  }

  /** Probes synchronously where it can, even for an asynchronous call. */
  prober(style: Style): Probe {
    return <T>(name: ProbeName, subject: unknown) => this.probe(style, name, subject) as Work<T | undefined>;
  }

  /** Checked before a call such as `cpSync` is split up, so that the error names the call that the user made. */
  requireSynchronous(name: string, args: unknown[]): void {
    if (!this.fs.nodeFs)
      throw this.refuse(`${name}Sync`, args, `has no synchronous calls. ${INSTEAD}`, !METADATA_CALLS.test(name));
  }

  /** Throws for a synchronous call that cannot be made, before it can use up a fault. */
  prepare(style: Style, name: string, args: unknown[]): () => Work {
    const method = this.ownMethod(style, name, args);
    if (method) return () => awaited(method(...translateFlags(name, args, this.own.constants)));
    if (style === 'sync')
      throw this.refuse(`${name}Sync`, args, `has no ${name}Sync. ${INSTEAD}`, !METADATA_CALLS.test(name));
    return () => awaited(this.askStore(name, args));
  }

  /** The error for a call that cannot be made. The scenario gets a warning even if the caller swallows it. */
  refuse(name: string, args: unknown[], why: string, isAccess: boolean): Error {
    const reason = `The ${this.fs.name} filesystem ${why}.`;
    this.noteUnrecorded(name, args, `It was refused: ${reason}`, isAccess);
    return unsupportedError(`nodeFs cannot do ${describeCall(name, args)}. ${reason}`);
  }

  noteUnrecorded(name: string, args: unknown[], reason: string, isAccess: boolean): void {
    this.conditions.noteUnrecorded(name, { call: describeCall(name, args), reason, isAccess });
  }

  private *probe(style: Style, name: ProbeName, subject: unknown): Work {
    const sync = this.ownMethod('sync', name, [subject]);
    const method = sync ?? this.ownMethod(style, name, [subject]);
    if (!method && style === 'sync') return undefined;
    try {
      if (!method) return yield this.store().probe(name, subject);
      // Making an ENOENT error takes longer than the rest of the call.
      return yield* awaited(sync && name === 'lstat' ? sync(subject, { throwIfNoEntry: false }) : method(subject));
    } catch (error) {
      if (method || isOrdinary(error)) return undefined;
      // Fail now: the call itself would wait for the same unresponsive server again.
      this.noteUnrecorded(name, [subject], `It failed: ${messageOf(error)}`, true);
      throw error;
    }
  }

  private async askStore(name: string, args: unknown[]): Promise<unknown> {
    try {
      return await this.store().call(name, args);
    } catch (error) {
      if (!isOrdinary(error)) {
        const isAccess = /^(readdir|open)$/.test(name) || EFFECTS[name]!(args).some(({ content }) => content);
        this.noteUnrecorded(name, args, `It failed: ${messageOf(error)}`, isAccess);
      }
      throw error;
    }
  }

  private ownMethod(style: Style, name: string, args: unknown[]): Method | undefined {
    if (!this.fs.nodeFs || this.store().hasOpen(args[0])) return undefined;
    const sync = methodOf(this.own, `${name}Sync`);
    if (style === 'sync') return sync;
    // The object's own file handles would bypass the interceptor, so files are opened as descriptors.
    const promised = name === 'open' || typeof args[0] === 'number' ? undefined : methodOf(this.own.promises, name);
    const withCallback = promisified(methodOf(this.own, name));
    return (style === 'promise' ? (promised ?? withCallback) : (withCallback ?? promised)) ?? sync;
  }
}

function describeCall(name: string, [first]: unknown[]): string {
  return `${name}(${typeof first === 'string' ? quote(first) : ''})`;
}
