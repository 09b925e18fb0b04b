import type { OpenFilesystem } from '../../core/workspace/open-filesystems';
import { remembered } from '../../core/util/lazy';
import nodeFs = require('node:fs');
import type { Filesystem } from '../../core/filesystem/filesystem';
import { Backend, methodOf } from './backend';
import { COMPOSED } from './composed';
import { conditionsOn, type Conditions } from './conditions';
import { Interceptor } from './interceptor';
import { watching } from './objects/watching';
import { Dirent, Stats } from './store/stats';
import { buildApi, type Api } from './styles';
import type { Call, Method } from './work';

/**
 * An object shaped like `node:fs` over the filesystem, with the scenario's faults and limits. Nothing is copied from
 * the filesystem's own `nodeFs`, since that would bypass them. It is a plain object, so tools may clone or patch it.
 */
function nodeFsOver(fs: Filesystem, conditions: Conditions, cwd: () => string): object {
  const backend = new Backend(fs, conditions);
  const interceptor = new Interceptor(backend, conditions, cwd);
  const absolute = (path: unknown): string => interceptor.absolute(path);
  const api = buildApi(function* (style, name, args) {
    if (style === 'sync') backend.requireSynchronous(name, args);
    const call = ((part, ...rest) => interceptor.call(style, part, rest)) as Call;
    return yield* COMPOSED[name]?.({ call, absolute }, ...args) ?? call(name, ...args);
  });
  const { watchByPromises, ...watchers } = watching(backend, absolute);
  Object.assign(api, watchers, { Stats: backend.own.Stats ?? Stats, Dirent: backend.own.Dirent ?? Dirent });
  api.promises.watch = watchByPromises;

  for (const [ours, nodes, own] of [
    [api, nodeFs, backend.own],
    [api.promises, nodeFs.promises, backend.own.promises],
  ] as [Api, object, unknown][]) {
    for (const name of methodNames(own)) ours[name] ??= passedThrough(name, methodOf(own, name)!, backend, conditions);
    // A library that finds a method missing falls back on the real `node:fs`.
    for (const name of methodNames(nodes)) ours[name] ??= refused(name, backend);
  }
  return api;
}

const madeFor = new WeakMap<OpenFilesystem, object>();

/** What `workspace.nodeFs` returns: one object for each filesystem in a scenario. */
export function nodeFsOf(open: OpenFilesystem): object {
  return remembered(madeFor, open, () => nodeFsOver(open.fs, conditionsOn(open), () => open.cwd));
}

function methodNames(object: unknown): string[] {
  const names: string[] = [];
  for (let owner = object; owner && owner !== Object.prototype; owner = Object.getPrototypeOf(owner))
    names.push(...Object.getOwnPropertyNames(owner));
  return names.filter((name) => /^[a-z]/.test(name) && name !== 'constructor' && methodOf(object, name));
}

/** For a method that a later version of Node has added. */
function refused(name: string, backend: Backend): Method {
  return (...args) => {
    throw backend.refuse(name, args, `has no ${name}`, true);
  };
}

/** A method that only the object given to `fromNodeFs` has. It might read or write anything. */
function passedThrough(name: string, method: Method, backend: Backend, conditions: Conditions): Method {
  return (...args) => {
    if (conditions.canFailCalls)
      throw backend.refuse(name, args, `cannot put faults or limits on its own ${name}`, true);
    backend.noteUnrecorded(
      name,
      args,
      'That is no call of node:fs, so what it reads and writes is not recorded.',
      true,
    );
    return method(...args);
  };
}
