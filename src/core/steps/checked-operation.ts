// Users' own code calls the operations, often with no type checker. An argument that would be ignored could reverse a check.
import { types } from 'node:util';
import { callSiteOf } from '../util/call-site';
import { FsAssertionError, FsUsageError } from '../util/errors';
import { quote, shorten, suggest } from '../util/words';
import { Calls } from '../workspace/calls';
import type { Location } from '../workspace/location';
import type { Workspace } from '../workspace/workspace';
import { checkingFiles } from './beside-programs';
import { capturing, textsIn, type Role } from './capturing';

interface Signature {
  /** By name, with "?" after one that may be left out. */
  parameters: string[];
  /** The keys of a last, optional argument. */
  options?: string[];
  /** It gives no promise, so it throws where the others reject. */
  isSynchronous?: boolean;
  /** It checks files. A negative holds because something is not there. */
  check?: 'positive' | 'negative';
}

type Operation = (...args: unknown[]) => unknown;
type Kind = [expected: string, holds: (value: unknown) => boolean];

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
// By shape, since a runner that resets its modules makes a second copy of the class.
const isWorkspace = (value: unknown): value is Workspace =>
  isObject(value) && typeof value.locateLiterally === 'function';
const isLocation = (value: unknown): value is Location => isObject(value) && isWorkspace(value.workspace);
const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]' && !isLocation(value) && !isWorkspace(value);
// Regular expressions and bytes are left to the operations, which have more to say of them.
const isPlain = (value: unknown): boolean =>
  isObject(value)
    ? types.isUint8Array(value) || types.isRegExp(value) || types.isStringObject(value) || 'escapes' in value
    : typeof value !== 'function' && typeof value !== 'boolean';
const saysNothing = (value: unknown): boolean =>
  value === undefined || (isRecord(value) && Object.keys(value).length === 0);
const oneOf = (...words: string[]): Kind => [
  words.map((word) => `'${word}'`).join(' or '),
  (value) => words.includes(value as string),
];

const LOCATION: Kind = ['a location, from workspace.locate(path)', isLocation];
const NUMBER: Kind = ['a number', (value) => isPlain(value) && !Number.isNaN(Number(value))];
const LIST: Kind = ['a list', Array.isArray];
const TEXT: Kind = ['a string', isPlain];
const CHANNEL = oneOf('output', 'stdout', 'stderr');

/** By the parameter's name. Any other is text. */
const KINDS: Record<string, Kind> = {
  workspace: ['a workspace, from workspaceOf(this) or createWorkspace()', isWorkspace],
  at: LOCATION,
  other: LOCATION,
  count: NUMBER,
  bytes: NUMBER,
  seconds: NUMBER,
  status: NUMBER,
  rows: LIST,
  rules: LIST,
  channel: CHANNEL,
  action: oneOf('read', 'write'),
  content: ['a string or bytes', isPlain],
  mode: ['a number', isPlain],
  date: ['a Date', types.isDate],
  assertion: ['a function', (value) => typeof value === 'function'],
  line: [
    'a string, or a program and its arguments as strings',
    (value) =>
      isPlain(value) || (Array.isArray(value) && !!value[0] && value.every((word) => typeof word === 'string')),
  ],
  tree: ['a tree, as a string or an object', (value) => isPlain(value) || isRecord(value)],
  entries: ['a tree, as a string or an object', (value) => typeof value === 'string' || isRecord(value)],
};
/** Unless they are checked, these parameters are written, and so capture nothing. */
const WRITTEN = ['content', 'content?', 'entries'];
const OPTION_KINDS: Record<string, Kind> = { channel: CHANNEL, bound: oneOf('at most', 'at least') };

function describe(value: unknown): string {
  if (typeof value === 'string') return `the string ${quote(shorten(value, 80))}`;
  if (isLocation(value)) return 'a location';
  if (isWorkspace(value)) return 'a workspace';
  if (typeof value === 'function') return 'a function';
  if (!isObject(value)) return String(value);
  if (types.isPromise(value)) return 'a promise';
  if (Array.isArray(value)) return value.some((item) => typeof item === 'number') ? 'a list with a number' : 'a list';
  return isRecord(value) ? `{ ${shorten(Object.keys(value).join(', '), 80)} }` : 'an object';
}

function complaintAbout(args: unknown[], { parameters, options }: Signature): string | undefined {
  for (const [i, parameter] of parameters.entries()) {
    const [name, value] = [parameter.replace('?', ''), args[i]];
    const [expected, holds] = KINDS[name] ?? TEXT;
    const isAbsent = value === undefined || value === null;
    if (isAbsent ? name === parameter : !holds(value)) return `"${name}" must be ${expected}, not ${describe(value)}.`;
  }
  const [given, ...rest] = args.slice(parameters.length);
  const extra = (options ? rest : [given, ...rest]).find((value) => !saysNothing(value));
  if (extra !== undefined) return `there is no further argument, so ${describe(extra)} would not count.`;
  if (!options || given === undefined) return undefined;
  if (!isRecord(given)) return `the options must be an object, not ${describe(given)}.`;
  for (const [name, value] of Object.entries(given)) {
    if (!options.includes(name)) return `${quote(name)} is not an option. ${suggest(name, options)}`;
    const kind = OPTION_KINDS[name];
    if (kind && value !== undefined && !kind[1](value)) return `"${name}" must be ${kind[0]}, not ${describe(value)}.`;
  }
  return undefined;
}

/** Gives a function that drops what `map`, `forEach` and `Array.from` pass after the item. */
function withoutIterationArguments({ parameters }: Signature): (args: unknown[]) => unknown[] {
  let nextIndex = 0;
  return (args) => {
    const [item, key, all] = args.slice(-3);
    const isItem = Array.isArray(all)
      ? typeof key === 'number' && all[key] === item
      : (types.isSet(all) && all.has(item)) || (types.isMap(all) && all.get(key) === item);
    if (isItem) return args.slice(0, -2);
    // Only counting up from 0 tells an index from, say, a mode.
    if (parameters.length > 1 || args.length !== 2 || (key !== 0 && key !== nextIndex)) return args;
    nextIndex = key + 1;
    return [item];
  };
}

function roleOf(name: string, { check, parameters }: Signature, args: unknown[]): Role {
  const forbids = (value: unknown, i: number): boolean =>
    parameters[i] === 'count' ? Number(value) === 0 : isRecord(value) && value.not === true;
  if (check === 'negative' || args.some(forbids)) return 'negative';
  return name.startsWith('assert') ? 'check' : 'action';
}

function withChecks(name: string, operation: Operation, signature: Signature): Operation {
  const { parameters, options, isSynchronous, check } = signature;
  const usage = `${name}(${[...parameters, ...(options ? ['options?'] : [])].join(', ')})`;
  const ownArguments = withoutIterationArguments(signature);

  function call(...given: unknown[]): unknown {
    const args = ownArguments(given);
    const throwAtCallSite = callSiteOf(call);
    const workspaces = args.map((value) => (isLocation(value) ? value.workspace : value)).filter(isWorkspace);
    const tracked = workspaces.map((workspace) => workspace.state(Calls)).filter(({ isStandalone }) => isStandalone);
    const run = (): unknown => {
      const complaint = complaintAbout(args, signature) ?? tracked.find(({ notReady }) => notReady)?.notReady;
      if (complaint) throw new FsUsageError(`${usage}: ${complaint}`);
      for (const calls of tracked) calls.requireOpen();
      if (isSynchronous) return operation(...args);
      const role = (): Role => roleOf(name, signature, args);
      const capture = (): unknown =>
        capturing(
          workspaces[0]!,
          args.filter((_, i) => !WRITTEN.includes(parameters[i]!) || check).flatMap(textsIn),
          role,
          () => operation(...args),
        );
      const negative = (): string | undefined => (role() === 'negative' ? usage : undefined);
      return check ? checkingFiles(workspaces[0]!, capture as () => Promise<void>, negative) : capture();
    };
    const fail = (error: unknown): never => {
      const isOurs = error instanceof FsAssertionError || error instanceof FsUsageError;
      // What a user's own function threw has the right frames already.
      if (!isOurs && parameters.includes('assertion')) throw error;
      return throwAtCallSite(error);
    };
    if (isSynchronous) {
      try {
        return run();
      } catch (error) {
        return fail(error);
      }
    }
    const start = (): Promise<unknown> => new Promise((resolve) => resolve(run())).catch(fail);
    return tracked[0] ? tracked[0].track(start) : start();
  }
  return Object.defineProperties(call, { name: { value: name }, length: { value: parameters.length } });
}

/** A module's operation, which now first checks its arguments, and fails at its caller's line. */
export function checked<Module, Name extends keyof Module & string>(
  module: Module,
  name: Name,
  parameters: Signature['parameters'],
  more?: Omit<Signature, 'parameters'>,
): Module[Name] {
  return withChecks(name, module[name] as Operation, { parameters, ...more }) as Module[Name];
}
