// Watching changes nothing, and is left to the filesystem's own `nodeFs`. Its watchers hold its files, so they stay here.
import { EventEmitter } from 'node:events';
import { methodOf, type Backing, type Method } from '../backing';

function standInFor(watcher: EventEmitter): EventEmitter {
  const standIn = new EventEmitter();
  for (const event of ['change', 'error', 'close', 'stop'])
    watcher.on(event, (...args: unknown[]) => standIn.emit(event, ...args));
  for (const name of ['close', 'stop', 'ref', 'unref']) {
    const method = methodOf(watcher, name);
    if (method) Object.assign(standIn, { [name]: () => (method(), standIn) });
  }
  return standIn;
}

export function watching(backing: Backing, absolute: (path: unknown) => string) {
  const start = (owner: unknown, name: string, [path, ...rest]: unknown[]): unknown => {
    const method = methodOf(owner, name);
    if (!method) throw backing.refuse(name, [path], 'cannot be watched', false);
    return method(absolute(path), ...rest);
  };
  const watcher =
    (name: string): Method =>
    (...args) =>
      standInFor(start(backing.own, name, args) as EventEmitter);
  return {
    watch: watcher('watch'),
    watchFile: watcher('watchFile'),
    unwatchFile: (path: unknown, ...rest: unknown[]) =>
      void methodOf(backing.own, 'unwatchFile')?.(absolute(path), ...rest),
    watchByPromises(...args: unknown[]): AsyncIterable<unknown> {
      const events = (start(backing.own.promises, 'watch', args) as AsyncIterable<unknown>)[Symbol.asyncIterator]();
      const standIn = {
        next: () => events.next(),
        return: methodOf(events, 'return'),
        throw: methodOf(events, 'throw'),
        [Symbol.asyncIterator]: () => standIn as AsyncIterator<unknown>,
      } as AsyncIterable<unknown> & AsyncIterator<unknown>;
      return standIn;
    },
  };
}
