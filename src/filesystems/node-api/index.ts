import nodeFs = require('node:fs');
import type { Filesystem } from '../filesystem';
import type { Conditions } from './conditions';
import { EFFECTS } from './effects';
import { Gate, type Admitted } from './gate';
import { promisesOver } from './promises';

type Method = (...args: unknown[]) => unknown;
type Api = Record<string, unknown>;

// These take a listener or give no error, so only their path is resolved.
const RETURN_AT_ONCE = new Set(['watch', 'watchFile', 'unwatchFile', 'exists', 'openAsBlob']);

/** An object shaped like `node:fs` over the filesystem, whose calls meet the conditions. */
export function nodeFsOver(fs: Filesystem, conditions: Conditions, cwd: () => string): object {
  const api = (fs.nodeFs ?? { promises: promisesOver(fs), constants: nodeFs.constants }) as Api;
  const gate = new Gate(fs, api, conditions, cwd);

  const callSync = (name: string, method: Method, args: unknown[]): unknown => {
    const call = gate.admitSync(name, args);
    return settle(call, () => method(...call.args));
  };

  const callBack = (name: string, method: Method, args: unknown[]): unknown => {
    const callback = args.at(-1);
    if (typeof callback !== 'function') return method(...args);
    gate
      .admit(name, args.slice(0, -1))
      .then((call) =>
        method(...call.args, (error: unknown, ...results: unknown[]) => {
          if (error) call.failed();
          else call.succeeded(results[0]);
          callback(error, ...results);
        }),
      )
      .catch((error: unknown) => process.nextTick(callback, error));
    return undefined;
  };

  const callPromised = async (name: string, method: Method, given: unknown[]): Promise<unknown> => {
    const args = name === 'writeFile' || name === 'appendFile' ? given.with(1, await gathered(given[1])) : given;
    const call = await gate.admit(name, args);
    try {
      const result = await method(...call.args);
      call.succeeded(result);
      return name === 'open' ? guardHandle(result as Api) : result;
    } catch (error) {
      call.failed();
      throw error;
    }
  };

  // Node's own streams, driven through the guarded calls, so that each chunk meets the conditions.
  const openStream = (name: string, path: unknown, options: unknown): unknown => {
    const create = nodeFs[name as 'createReadStream'] as Method;
    const given =
      typeof options === 'string' ? { encoding: options } : (options as { fd?: number | { fd: number } } | undefined);
    const fd = given && 'fd' in given && typeof given.fd === 'object' ? { fd: given.fd?.fd } : {};
    return create(gate.absolute(path) ?? path, { ...given, ...fd, fs: guarded });
  };

  const guardHandle = (handle: Api): Api => {
    const wrap = (name: string, method: Method): Method => {
      if (name.startsWith('create'))
        return (options) => openStream(name, '', { ...(options as object), fd: handle.fd });
      return (...args) => callPromised(name, (_descriptor, ...rest) => method(...rest), [handle.fd, ...args]);
    };
    // A proxy, because a handle has state of its own that a copy would freeze.
    return new Proxy(handle, {
      get(_, name) {
        const value: unknown = Reflect.get(handle, name);
        if (typeof value !== 'function') return value;
        const method = value.bind(handle) as Method;
        return typeof name === 'string' && isGuarded(name) ? wrap(name, method) : method;
      },
    });
  };

  const promises =
    api.promises &&
    guard(
      api.promises as Api,
      (name, method) =>
        (...args) =>
          (name === 'watch' ? callSync : callPromised)(name, method, args),
      isGuarded,
    );

  const guarded: Api = guard(
    api,
    (name, method) => {
      if (name === 'createReadStream' || name === 'createWriteStream')
        return (path, options) => openStream(name, path, options);
      const plain = name.replace(/Sync$/, '');
      const call = plain !== name || RETURN_AT_ONCE.has(name) ? callSync : callBack;
      return (...args) => call(plain, method, args);
    },
    isGuarded,
  );
  return Object.assign(guarded, { promises });
}

function isGuarded(name: string): boolean {
  return Object.hasOwn(EFFECTS, name.replace(/Sync$/, '')) || /^create(Read|Write)Stream$/.test(name);
}

/** A plain copy with the chosen methods wrapped, which tools may clone or patch as they do `node:fs`. */
function guard(target: Api, wrap: (name: string, method: Method) => Method, chosen: (name: string) => boolean): Api {
  const copy: Api = {};
  for (let owner = target; owner && owner !== Object.prototype; owner = Object.getPrototypeOf(owner) as Api) {
    for (const name of Object.getOwnPropertyNames(owner)) {
      if (name === 'constructor' || Object.hasOwn(copy, name)) continue;
      const value = target[name];
      const isMethod = typeof value === 'function' && /^[a-z]/.test(name);
      const method = isMethod ? (value.bind(target) as Method) : undefined;
      // The original's own properties stay, such as `realpath.native`.
      copy[name] = method ? Object.assign(chosen(name) ? wrap(name, method) : method, value) : value;
    }
  }
  return copy;
}

function settle(call: Admitted, run: () => unknown): unknown {
  try {
    const result = run();
    call.succeeded(result);
    return result;
  } catch (error) {
    call.failed();
    throw error;
  }
}

/** Data given as a stream or an iterable, as one buffer whose size can be weighed. */
async function gathered(data: unknown): Promise<unknown> {
  if (
    typeof data !== 'object' ||
    data === null ||
    ArrayBuffer.isView(data) ||
    !(Symbol.asyncIterator in data || Symbol.iterator in data)
  )
    return data;
  const pieces: Buffer[] = [];
  for await (const piece of data as AsyncIterable<string>) pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}
