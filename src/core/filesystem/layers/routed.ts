import type { Filesystem, Place } from '../filesystem';
import { realPath } from '../paths/links';
import { requireCapability, type Capability } from '../refusals/capabilities';
import { fsError } from '../refusals/errors';

export interface Access {
  syscall: string;
  /** The call acts on what a link leads to, not on the link. */
  follows: boolean;
  writes: boolean;
}

/** Says where a call goes, or throws to refuse it. */
export type Route = (path: string, access: Access) => Place | Promise<Place>;

/** The body of a layer: passes each call on, by `route`, to one of the wrapped filesystems. */
export function routed(
  wrapped: readonly Filesystem[],
  route: Route,
  reword = (error: unknown): unknown => error,
): Filesystem {
  const first = wrapped[0]!;
  const pass =
    (syscall: string, follows: boolean, writes: boolean) =>
    async <T>(path: string, call: (place: Place) => Promise<T>): Promise<T> => {
      try {
        return await call(await route(path, { syscall, follows, writes }));
      } catch (error) {
        throw reword(error);
      }
    };
  const ifAble = <T>(capability: Capability, method: T): T | undefined =>
    wrapped.some((fs) => fs[capability]) ? method : undefined;
  const inspect = pass('lstat', false, false);
  const move = pass('rename', false, true);

  return {
    name: first.name,
    get startDirectory() {
      return first.startDirectory;
    },
    concurrency: Math.max(...wrapped.map((fs) => fs.concurrency ?? 1)),
    stat: (at) => inspect(at, ({ fs, path }) => fs.stat(path)),
    list: (at) => pass('scandir', true, false)(at, ({ fs, path }) => fs.list(path)),
    async *read(at) {
      try {
        const { fs, path } = await route(at, { syscall: 'open', follows: true, writes: false });
        yield* fs.read(path);
      } catch (error) {
        throw reword(error);
      }
    },
    write: (at, content, options) => pass('open', true, true)(at, ({ fs, path }) => fs.write(path, content, options)),
    makeDirectory: (at, options) => pass('mkdir', false, true)(at, ({ fs, path }) => fs.makeDirectory(path, options)),
    remove: (at) => pass('unlink', false, true)(at, ({ fs, path }) => fs.remove(path)),
    async rename(from, to) {
      const target = await move(to, async (place) => place);
      await move(from, ({ fs, path }) =>
        fs === target.fs ? fs.rename(path, target.path) : Promise.reject(fsError('EXDEV', 'rename', from)),
      );
    },
    setMode: ifAble('setMode', (at, mode) =>
      pass('chmod', true, true)(at, ({ fs, path }) => requireCapability(fs, 'setMode').setMode(path, mode)),
    ),
    setModified: ifAble('setModified', (at, time) =>
      pass('utime', true, true)(at, ({ fs, path }) => requireCapability(fs, 'setModified').setModified(path, time)),
    ),
    readLink: ifAble('readLink', (at) =>
      inspect(at, ({ fs, path }) => requireCapability(fs, 'readLink').readLink(path)),
    ),
    makeLink: ifAble('makeLink', (at, target) =>
      pass('symlink', false, true)(at, ({ fs, path }) => requireCapability(fs, 'makeLink').makeLink(path, target)),
    ),
    // Right for a layer that keeps paths as they are; the others replace these two.
    realPath: (path) => realPath(first, path),
    linkRules: first.linkRules,
    underlying: (at) => inspect(at, async (place) => place),
    forget: () => wrapped.forEach((fs) => fs.forget?.()),
    async close() {
      await Promise.all(wrapped.map((fs) => fs.close?.()));
    },
  };
}
