// The three styles of `node:fs`. Each asks first, then makes the call, and tells how it ended.
import type { Callback, Method } from '../../node-fs/work';
import type { Listener } from './call';
import { unwatched } from './patching';

/** Throws the error with which the call is to fail. Gives nothing for a call that is to stall. */
type Ask = () => Listener | undefined;

export const NEVER = new Promise<never>(() => undefined);

export const STYLES = {
  sync(call: Method, args: unknown[], ask: Ask): unknown {
    const listener = ask();
    if (!listener) return undefined;
    let result: unknown;
    try {
      result = unwatched(() => call(...args));
    } catch (error) {
      listener(true, undefined);
      throw error;
    }
    listener(false, result);
    return result;
  },
  callback(call: Method, args: unknown[], ask: Ask): unknown {
    const at = args.findLastIndex((one) => typeof one === 'function');
    const callback = args[at] as Callback | undefined;
    let listener: Listener | undefined;
    try {
      listener = ask();
    } catch (error) {
      if (!callback) throw error;
      return process.nextTick(callback, error);
    }
    if (!listener) return undefined;
    if (callback)
      args[at] = function (this: unknown, ...results: unknown[]) {
        listener(!!results[0], results[1]);
        return callback.apply(this, results);
      };
    return unwatched(() => call(...args));
  },
  async promise(call: Method, args: unknown[], ask: Ask): Promise<unknown> {
    const listener = ask();
    if (!listener) return NEVER;
    let result: unknown;
    try {
      result = await unwatched(() => call(...args));
    } catch (error) {
      listener(true, undefined);
      throw error;
    }
    listener(false, result);
    return result;
  },
};
