// Watching is left to the filesystem's own `nodeFs`. Its watchers are wrapped, since they would expose that object.
import { EventEmitter } from 'node:events';
import { methodOf, type Backend } from '../backend';
import type { Method } from '../work';

function facadeOf(watcher: EventEmitter): EventEmitter {
  const facade = new EventEmitter();
  for (const event of ['change', 'error', 'close', 'stop'])
    watcher.on(event, (...args: unknown[]) => facade.emit(event, ...args));
  for (const name of ['close', 'stop', 'ref', 'unref']) {
    const method = methodOf(watcher, name);
    if (method) Object.assign(facade, { [name]: () => (method(), facade) });
  }
  return facade;
}

export function watching(backend: Backend, absolute: (path: unknown) => string) {
  const start = (owner: unknown, name: string, [path, ...rest]: unknown[]): unknown => {
    const method = methodOf(owner, name);
    if (!method) throw backend.refuse(name, [path], 'cannot be watched', false);
    return method(absolute(path), ...rest);
  };
  const watcher =
    (name: string): Method =>
    (...args) =>
      facadeOf(start(backend.own, name, args) as EventEmitter);
  return {
    watch: watcher('watch'),
    watchFile: watcher('watchFile'),
    unwatchFile: (path: unknown, ...rest: unknown[]) =>
      void methodOf(backend.own, 'unwatchFile')?.(absolute(path), ...rest),
    watchByPromises(...args: unknown[]): AsyncIterable<unknown> {
      const events = (start(backend.own.promises, 'watch', args) as AsyncIterable<unknown>)[Symbol.asyncIterator]();
      const facade = {
        next: () => events.next(),
        return: methodOf(events, 'return'),
        throw: methodOf(events, 'throw'),
        [Symbol.asyncIterator]: () => facade as AsyncIterator<unknown>,
      } as AsyncIterable<unknown> & AsyncIterator<unknown>;
      return facade;
    },
  };
}
