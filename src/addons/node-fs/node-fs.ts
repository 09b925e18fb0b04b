import type { OpenFilesystem } from '../../core/workspace/open-filesystems';
import { remembered } from '../../core/util/lazy';
import nodeFs = require('node:fs');
import type { Filesystem } from '../../core/filesystem/filesystem';
import { millisecondsOf } from './arguments';
import { Backing, methodOf, type Method } from './backing';
import { conditionsOn, type Conditions } from './conditions';
import { Gate } from './gate';
import { Dir } from './objects/dir';
import { FileHandle } from './objects/file-handle';
import { streamClass, utf8StreamClass } from './objects/streams';
import { watching } from './objects/watching';
import { Dirent, Stats } from './store/stats';
import { Styles } from './styles';

type Api = Record<string, unknown>;

/**
 * An object shaped like `node:fs` over the filesystem, whose calls meet the conditions. It is built up, not copied from
 * the filesystem's own, so nothing on it leads past the gate. It is plain, so tools may clone or patch it.
 */
export function nodeFsOver(fs: Filesystem, conditions: Conditions, cwd: () => string): object {
  const backing = new Backing(fs, conditions);
  const gate = new Gate(backing, conditions, cwd);
  const styles = new Styles(gate, backing);
  const { watchByPromises, ...watchers } = watching(backing, (path) => gate.absolute(path));
  const { constants } = nodeFs;
  const { F_OK, R_OK, W_OK, X_OK } = constants;

  const api: Api = {
    ...styles.synchronous(),
    ...styles.withCallbacks(),
    ...watchers,
    constants,
    F_OK,
    R_OK,
    W_OK,
    X_OK,
  };
  const [ReadStream, WriteStream] = [streamClass('ReadStream', api), streamClass('WriteStream', api)];
  const streams = {
    createReadStream: (path: unknown, options?: unknown) => ReadStream(path, options),
    createWriteStream: (path: unknown, options?: unknown) => WriteStream(path, options) as never,
  };
  const Utf8Stream = utf8StreamClass(api);
  const promises: Api = { ...styles.promised(streams), watch: watchByPromises, FileHandle, constants };
  Object.assign(api, streams, Utf8Stream ? { Utf8Stream } : {}, {
    ReadStream,
    WriteStream,
    FileReadStream: ReadStream,
    FileWriteStream: WriteStream,
    Dir,
    Stats: backing.own.Stats ?? Stats,
    Dirent: backing.own.Dirent ?? Dirent,
    _toUnixTimestamp: (time: unknown) => millisecondsOf(time) / 1000,
    promises,
  });

  for (const [ours, nodes, own] of [
    [api, nodeFs, backing.own],
    [promises, nodeFs.promises, backing.own.promises],
  ] as [Api, object, unknown][]) {
    for (const name of methodNames(own)) ours[name] ??= unseen(name, methodOf(own, name)!, backing, conditions);
    // A library that finds a call missing takes that of the real disk.
    for (const name of methodNames(nodes)) ours[name] ??= refused(name, backing);
  }
  return api;
}

const madeFor = new WeakMap<OpenFilesystem, object>();

/** The one that a scenario hands out for this filesystem. */
export function nodeFsOf(open: OpenFilesystem): object {
  return remembered(madeFor, open, () => nodeFsOver(open.fs, conditionsOn(open), () => open.cwd));
}

function methodNames(object: unknown): string[] {
  const names: string[] = [];
  for (let owner = object; owner && owner !== Object.prototype; owner = Object.getPrototypeOf(owner))
    names.push(...Object.getOwnPropertyNames(owner));
  return names.filter((name) => /^[a-z]/.test(name) && name !== 'constructor' && methodOf(object, name));
}

/** A call of a later Node. */
function refused(name: string, backing: Backing): Method {
  return (...args) => {
    throw backing.refuse(name, args, `has no ${name}`, true);
  };
}

/** A method that only the object given to `fromNodeFs` has. What it does is not known, so it counts as anything. */
function unseen(name: string, method: Method, backing: Backing, conditions: Conditions): Method {
  return (...args) => {
    if (conditions.canFailCalls)
      throw backing.refuse(name, args, `cannot put faults or limits on its own ${name}`, true);
    backing.noteGap(name, args, 'That is no call of node:fs, so what it reads and writes is not recorded.', true);
    return method(...args);
  };
}
