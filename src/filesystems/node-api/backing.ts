// Who makes a call once it is let through: the filesystem's own `nodeFs` where that has it, and else the store.
import { isError, messageOf } from '../../base/errors';
import { lazy } from '../../base/lazy';
import { quote } from '../../base/words';
import type { Filesystem } from '../filesystem';
import type { Conditions } from './conditions';
import { EFFECTS } from './effects';
import { refusal } from './errors';
import { Store } from './store';
import { awaited, type Call, type Style, type Work } from './work';

export type Method = (...args: unknown[]) => unknown;

/** What any disk may answer. Anything else from a store, such as a timeout, is not for the code under test to hide. */
const ORDINARY = /^(E(NOENT|NOTDIR|ISDIR|EXIST|NOTEMPTY|INVAL|LOOP|BADF|ROFS|XDEV|PERM|ACCES|BUSY)|ERR_\w+|ABORT_ERR)$/;

export function methodOf(owner: unknown, name: string): Method | undefined {
  const method = (owner as Record<string, unknown> | undefined)?.[name];
  return typeof method === 'function' ? (method.bind(owner) as Method) : undefined;
}

export class Backing {
  readonly own: Record<string, unknown>;
  private readonly store: () => Store;

  constructor(
    private readonly fs: Filesystem,
    private readonly conditions: Conditions,
  ) {
    this.own = (fs.nodeFs ?? {}) as Record<string, unknown>;
    this.store = lazy(() => new Store(fs));
  }

  /** Looks at the files without waiting, where that can be done. */
  looker(style: Style): Call {
    return <T>(name: string, ...args: unknown[]) => {
      const atOnce = this.ownMethod('sync', name, args);
      if (!atOnce && style === 'sync') throw new Error(`No ${name}Sync`);
      return awaited((atOnce ?? this.ownMethod(style, name, args) ?? this.store().method(name))(...args) as T);
    };
  }

  /** Throws for a synchronous call that cannot be made, before it can use up a fault. */
  prepare(style: Style, name: string, args: unknown[]): () => Work {
    const method = this.ownMethod(style, name, args);
    if (method) return () => awaited(method(...args));
    if (style === 'sync') {
      const why = this.fs.nodeFs ? `no ${name}Sync` : 'no synchronous calls';
      throw this.refuse(`${name}Sync`, args, `has ${why}. Use promises, callbacks or streams`, touches(name, args));
    }
    return () => awaited(this.askStore(name, args));
  }

  /** The error for a call that cannot be made. The scenario hears of it even if the caller hides it. */
  refuse(name: string, args: unknown[], why: string, spoilsRecord: boolean): Error {
    const reason = `The ${this.fs.name} filesystem ${why}.`;
    this.noteGap(name, args, `It was refused: ${reason}`, spoilsRecord);
    return refusal(`nodeFs cannot do ${spelt(name, args)}. ${reason}`);
  }

  noteGap(name: string, args: unknown[], reason: string, spoilsRecord: boolean): void {
    this.conditions.noteGap(name, { call: spelt(name, args), reason, spoilsRecord });
  }

  private async askStore(name: string, args: unknown[]): Promise<unknown> {
    try {
      return await this.store().method(name)(...args);
    } catch (error) {
      if (!isError(error) || !ORDINARY.test((error as NodeJS.ErrnoException).code ?? '')) {
        const spoilsRecord = name === 'readdir' || EFFECTS[name]!(args).some(({ content }) => content);
        this.noteGap(name, args, `It failed: ${messageOf(error)}`, spoilsRecord || name === 'open');
      }
      throw error;
    }
  }

  private ownMethod(style: Style, name: string, args: unknown[]): Method | undefined {
    if (!this.fs.nodeFs || this.store().hasOpen(args[0])) return undefined;
    const sync = methodOf(this.own, `${name}Sync`);
    if (style === 'sync') return sync;
    // The object's own file handles would pass the conditions by, so only descriptors are asked for.
    const promised = name === 'open' || typeof args[0] === 'number' ? undefined : methodOf(this.own.promises, name);
    const withCallback = promising(methodOf(this.own, name));
    return (style === 'promise' ? (promised ?? withCallback) : (withCallback ?? promised)) ?? sync;
  }
}

const touches = (name: string, args: unknown[]): boolean => EFFECTS[name]!(args).some(({ action }) => action !== 'none');

function spelt(name: string, [first]: unknown[]): string {
  return `${name}(${typeof first === 'string' ? quote(first) : ''})`;
}

function promising(method: Method | undefined): Method | undefined {
  if (!method) return undefined;
  return (...args) =>
    new Promise((resolve, reject) => {
      method(...args, (error: Error | null, value: unknown) => (error ? reject(error) : resolve(value)));
    });
}
