import { FsAssertionError, FsUsageError } from './base/errors';
import { settingsOf } from './manager/options';
import { assertContains, assertContent, assertNotContains } from './operations/assert-content';
import { assertAbsent, assertDirectory, assertFile } from './operations/assert-entry';
import { assertSame } from './operations/assert-same';
import { assertTree, assertTreeContains } from './operations/assert-tree';
import { contentOf, existingDirectory, rootAt } from './operations/inspect';
import { label, type Location } from './workspace/location';
import { Workspace } from './workspace/workspace';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace
  namespace Chai {
    /** The subject is a path, or a location from `workspace.locate`. Each of these must be awaited. */
    interface Assertion {
      /** A file is there. With `not`, nothing is. */
      file(): Promise<void>;
      /** A directory is there. With `not`, nothing is. */
      directory(): Promise<void>;
      /** Exactly this tree; after `include` or `contain`, at least this tree. */
      tree(tree: string): Promise<void>;
      /** Exactly this content; after `include` or `contain`, this content pattern somewhere. */
      content(expected: string | Uint8Array): Promise<void>;
      /** The same names, kinds, bytes and link targets. */
      sameFilesAs(other: string | Location): Promise<void>;
    }
  }
}

interface ChaiModule {
  Assertion: { addMethod(name: string, method: (this: object, argument: never) => unknown): void };
}

interface ChaiUtils {
  flag(assertion: object, name: string): unknown;
}

type Check<Argument> = (at: Location, argument: Argument, flags: { not: boolean; contains: boolean }) => Promise<void>;

function locate(subject: unknown): Location {
  if (typeof subject === 'object' && subject !== null && 'workspace' in subject) return subject as Location;
  if (typeof subject !== 'string')
    throw new FsUsageError('The subject must be a path, or a location from workspace.locate().');
  const workspace = new Workspace({ ...settingsOf({}), chdir: 'never' }, 'chai');
  workspace.enter(workspace.locate(process.cwd()).path);
  return workspace.locate(subject);
}

/** With `not`, only a real difference passes: the subject must be there, readable, and the argument valid. */
async function negatable(
  not: boolean,
  check: () => Promise<void>,
  subjects: () => Promise<unknown>,
  complaint: string,
): Promise<void> {
  if (!not) return check();
  await subjects();
  try {
    await check();
  } catch (error) {
    if (error instanceof FsAssertionError) return;
    throw error;
  }
  throw new FsAssertionError(complaint);
}

const CHECKS: {
  [Name in 'file' | 'directory' | 'tree' | 'content' | 'sameFilesAs']: Check<Parameters<Chai.Assertion[Name]>[0]>;
} = {
  file: (at, _, { not }) => (not ? assertAbsent : assertFile)(at),
  directory: (at, _, { not }) => (not ? assertAbsent : assertDirectory)(at),
  tree: (at, tree, { not, contains }) =>
    negatable(
      not,
      () => (contains ? assertTreeContains : assertTree)(at, tree),
      () => existingDirectory(at),
      `${label(at)} ${contains ? 'contains' : 'is'} the tree, and should not`,
    ),
  async content(at, expected, { not, contains }) {
    if (!contains)
      return negatable(
        not,
        () => assertContent(at, expected),
        () => contentOf(at),
        `${label(at)} has the content, and should not`,
      );
    if (typeof expected !== 'string') throw new FsUsageError('After "include", the content must be a string.');
    return (not ? assertNotContains : assertContains)(at, expected);
  },
  async sameFilesAs(at, given, { not }) {
    const other = typeof given === 'string' ? at.workspace.locate(given, at.fsName) : locate(given);
    const subjects = (): Promise<unknown> => Promise.all([rootAt(at), rootAt(other)]);
    return negatable(
      not,
      () => assertSame(at, other),
      subjects,
      `${label(at)} is the same as ${label(other)}, and should not be`,
    );
  },
};

const unawaited = new Set<Error>();

function reportAtExit(): void {
  for (const error of unawaited) process.stderr.write(`${error.stack}\n`);
  if (unawaited.size > 0) process.exitCode = 1;
}

/** A promise that ends the run with an error where nothing waits for it, whatever its own result. */
function mustBeAwaited(name: string, result: Promise<void>): Promise<void> {
  const forgotten = new FsUsageError(
    `The assertion "${name}" was not awaited. Write: await expect(…).to.have.${name}(…)`,
  );
  if (!process.listeners('exit').includes(reportAtExit)) process.on('exit', reportAtExit);
  unawaited.add(forgotten);
  result.catch(() => undefined);
  setImmediate(() => {
    if (unawaited.delete(forgotten)) throw forgotten;
  });
  const observed = (): Promise<void> => {
    unawaited.delete(forgotten);
    return result;
  };
  return {
    [Symbol.toStringTag]: 'Promise',
    then: (onPass, onFail) => observed().then(onPass, onFail),
    catch: (onFail) => observed().catch(onFail),
    finally: (always) => observed().finally(always),
  };
}

/** The plugin: `chai.use(chaiFs)`. */
export function chaiFs(chai: ChaiModule, { flag }: ChaiUtils): void {
  for (const [name, check] of Object.entries(CHECKS)) {
    chai.Assertion.addMethod(name, function (argument) {
      const flags = { not: flag(this, 'negate') === true, contains: flag(this, 'contains') === true };
      return mustBeAwaited(name, check(locate(flag(this, 'object')), argument, flags));
    });
  }
}
