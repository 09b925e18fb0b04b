import { lazy } from '../../core/util/lazy';
import { FailedWarning, FsAssertionError, FsUsageError } from '../../core/util/errors';
import { storedDirectory } from '../../core/filesystem/machine/run-start';
import { configurationOf } from '../../manager';
import {
  assertContains,
  assertContent,
  assertNotContains,
  assertOtherContent,
} from '../../core/steps/content/assert-content';
import { assertAbsent, assertDirectory, assertFile } from '../../core/steps/entries/assert-entry';
import { assertSame } from '../../core/steps/comparing/assert-same';
import { assertTree, assertTreeContains } from '../../core/steps/many-files/assert-tree';
import { resolveOne, resolveDirectory } from '../../core/steps/finding/one';
import { rootAt } from '../../core/steps/finding/inspect';
import { label, type Location } from '../../core/workspace/location';
import { Workspace } from '../../core/workspace/workspace';
import { assertTreeAbsent } from './assert-tree-absent';
import { mustBeCalled } from './misuse-guards';
import { capturing, textsIn, type Role } from '../../core/steps/capturing';
import { checkingFiles } from '../../core/steps/beside-programs';

const defaultSettings = lazy(() => configurationOf({}).settings);

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace
  namespace Chai {
    /** The subject is a path, or a location from `workspace.locate`. Each of these must be awaited. */
    interface Assertion {
      /** A file is there. With `not`, nothing is. */
      file(): Promise<void>;
      /** A directory is there. With `not`, nothing is. */
      directory(): Promise<void>;
      /** Exactly this tree; after `include` or `contain`, at least this tree, and with `not`, none of its entries. */
      tree(tree: string): Promise<void>;
      /** Exactly this content; after `include` or `contain`, this content pattern somewhere. */
      content(expected: string | Uint8Array): Promise<void>;
      /** The same names, kinds, bytes and link targets. */
      sameFilesAs(other: string | Location): Promise<void>;
    }
  }
}

interface ChaiModule {
  Assertion: { addProperty(name: string, getter: (this: object) => unknown): void };
}

interface ChaiUtils {
  flag(assertion: object, name: string): unknown;
}

type ChaiCheck<Argument> = (
  at: Location,
  argument: Argument,
  flags: { not: boolean; contains: boolean },
) => Promise<void>;

function locate(subject: unknown): Location {
  if (typeof subject === 'object' && subject !== null && 'workspace' in subject) return subject as Location;
  if (typeof subject !== 'string')
    throw new FsUsageError('The subject must be a path, or a location from workspace.locate().');
  const workspace = new Workspace({ ...defaultSettings(), chdir: 'never' }, 'chai');
  workspace.enter(workspace.locate(storedDirectory(process.cwd())).path);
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
    if (error instanceof FsAssertionError && !(error instanceof FailedWarning)) return;
    throw error;
  }
  throw new FsAssertionError(complaint);
}

const CHECKS: {
  [Name in 'file' | 'directory' | 'tree' | 'content' | 'sameFilesAs']: ChaiCheck<Parameters<Chai.Assertion[Name]>[0]>;
} = {
  file: (at, _, { not }) => (not ? assertAbsent : assertFile)(at),
  directory: (at, _, { not }) => (not ? assertAbsent : assertDirectory)(at),
  tree(at, tree, { not, contains }) {
    if (typeof tree !== 'string') throw new FsUsageError('tree() takes the text of a tree.');
    if (contains) return (not ? assertTreeAbsent : assertTreeContains)(at, tree);
    return negatable(
      not,
      () => assertTree(at, tree),
      () => resolveDirectory(at),
      `${label(at)} is the tree, and should not be`,
    );
  },
  content(at, expected, { not, contains }) {
    if (typeof expected === 'string' && contains) return (not ? assertNotContains : assertContains)(at, expected);
    if (contains) throw new FsUsageError('After "include", the content must be a string.');
    if (typeof expected !== 'string' && !(expected instanceof Uint8Array))
      throw new FsUsageError('content() takes a string or bytes.');
    return (not ? assertOtherContent : assertContent)(at, expected);
  },
  sameFilesAs(at, given, { not }) {
    const other = typeof given === 'string' ? at.workspace.locate(given, at.fsName) : locate(given);
    const subjects = (): Promise<unknown> => Promise.all([at, other].map(async (one) => rootAt(await resolveOne(one))));
    return negatable(
      not,
      () => assertSame(at, other),
      subjects,
      `${label(at)} is the same as ${label(other)}, and should not be`,
    );
  },
};

/**
 * The plugin, for chai's `use`.
 *
 * @example
 * use(chaiFs);
 */
export function chaiFs(chai: ChaiModule, { flag }: ChaiUtils): void {
  for (const [name, check] of Object.entries(CHECKS)) {
    chai.Assertion.addProperty(name, function () {
      return mustBeCalled(name, async (...args) => {
        if ((name === 'file' || name === 'directory') && args.length > 0) {
          throw new FsUsageError(
            `${name}() takes no argument, so this one would not be checked. The path goes in expect(…); for what it holds, use content() or tree().`,
          );
        }
        const flags = { not: flag(this, 'negate') === true, contains: flag(this, 'contains') === true };
        const at = locate(flag(this, 'object'));
        const role = (): Role => (flags.not ? 'negative' : 'check');
        const texts = [at, args[0]].flatMap(textsIn);
        await checkingFiles(
          at.workspace,
          () => capturing(at.workspace, texts, role, () => check(at, args[0] as never, flags)) as Promise<void>,
          () => (flags.not ? `expect(${label(at)}).not.${name}(…)` : undefined),
        );
      });
    });
  }
}
