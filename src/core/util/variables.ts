import { FsUsageError } from './errors';

const isWindows = process.platform === 'win32';
// On Windows, a value such as "/api" is more likely a route than a path.
const ABSOLUTE_PATH = isWindows ? /^(?:[a-z]:[\\/]|\\\\\w)/i : /^\//;

function isJson(text: string): boolean {
  try {
    return /^\s*[{[]/.test(text) && JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}

const escapeForJson = (value: string): string => JSON.stringify(value).slice(1, -1);

/** `$NAME` and `${NAME}` for the known names. `\$NAME` is a literal `$NAME`; any other `$` stays as typed. */
export class Variables {
  private static readonly REFERENCE = /(\\?)\$(?:\{(\w+)\}|(\w+))/g;

  /** `directories` names those that are one whatever their value. So is any other whose value is an absolute path. */
  constructor(
    private readonly values: ReadonlyMap<string, () => string> = new Map(),
    private readonly directories: readonly string[] = [],
    private readonly ofCommands: () => [name: string, value: string][] = () => [],
  ) {}

  get names(): string[] {
    return [...this.values.keys()];
  }

  /** `protect` keeps a value plain where the text is a regular expression or a glob. */
  expand(text: string, protect = (value: string): string => value, escapedDollar = '$'): string {
    return this.replace(text, (reference, value) =>
      reference.startsWith('\\') ? escapedDollar + reference.slice(2) : protect(value()),
    );
  }

  /** As `expand`, in pieces. Every second one is the value of a directory, which is not protected. */
  splitAtDirectories(text: string, protect = (value: string): string => value, escapedDollar = '$'): string[] {
    const pieces = [''];
    let at = 0;
    for (const { 0: reference, 1: escape, 2: braced, 3: bare, index } of text.matchAll(Variables.REFERENCE)) {
      const name = braced ?? bare!;
      const source = this.values.get(name);
      if (!source) continue;
      const before = pieces.pop()! + text.slice(at, index);
      const value = escape ? undefined : source();
      at = index + reference.length;
      if (value === undefined) pieces.push(before + escapedDollar + reference.slice(2));
      else if (this.directories.includes(name) || ABSOLUTE_PATH.test(value)) pieces.push(before, value, '');
      else pieces.push(before + protect(value));
    }
    return pieces.with(-1, pieces.at(-1)! + text.slice(at));
  }

  /** As `expand`, and JSON stays JSON whatever a directory is called. `respell` gets the pieces of `splitAtDirectories`. */
  expandKeepingJson(text: string, respell = (pieces: string[]): string[] => pieces): string {
    if (!text.includes('$')) return text;
    const pieces = this.splitAtDirectories(text);
    const isInJson = pieces.length > 1 && isJson(pieces.map((piece, i) => (i % 2 ? 'x' : piece)).join(''));
    return respell(pieces)
      .map((piece, i) => (i % 2 && isInJson ? escapeForJson(piece) : piece))
      .join('');
  }

  /** For a file's content. Few languages take a lone backslash in a string, and Windows takes `/` in a path. */
  expandToWrite(text: string): string {
    return this.expandKeepingJson(text, (pieces) =>
      pieces.map((piece, i) =>
        isWindows && i % 2 && pieces[i + 1]![0] !== '\\' ? piece.replaceAll('\\', '/') : piece,
      ),
    );
  }

  /** These, and the variables of the scenario's commands that the text names. Undefined where it names none. */
  withThoseOfCommands(text: string): { variables: Variables; added: string[] } | undefined {
    if (!text.includes('$')) return undefined;
    const named = [...text.matchAll(Variables.REFERENCE)].map(
      ([, escape, braced, bare]) => !escape && (braced ?? bare),
    );
    const added = this.ofCommands().filter(([name]) => named.includes(name) && !this.values.has(name));
    if (added.length === 0) return undefined;
    const values = new Map([...this.values, ...added.map(([name, value]) => [name, () => value] as const)]);
    return { variables: new Variables(values, this.directories), added: added.map(([name]) => name) };
  }

  withValues(change: (value: string) => string): Variables {
    const values = [...this.values].map(([name, value]) => [name, (): string => change(value())] as const);
    return new Variables(new Map(values), this.directories);
  }

  /** The text that expands to this one. */
  escape(text: string): string {
    return this.replace(text, (reference) => reference.replace('$', () => '\\$'));
  }

  private replace(text: string, replacement: (reference: string, value: () => string) => string): string {
    if (!text.includes('$')) return text;
    return text.replace(Variables.REFERENCE, (reference, _escape, braced?: string, bare?: string) => {
      const value = this.values.get(braced ?? bare!);
      return value ? replacement(reference, value) : reference;
    });
  }
}

/** A step's argument whose variables are expanded after parsing, so that a value is never syntax. */
export interface Unexpanded {
  typed: string;
  variables: Variables;
  /** For text in quotes: whether `\n` and `\t` are escapes, or may be meant as such. */
  escapes?: 'read' | 'ambiguous';
}

const NONE = new Variables();

/** A plain string has no variables. */
export type Text = string | Unexpanded;

export function unexpanded(text: Text): Unexpanded {
  if (typeof text === 'string') return { typed: text, variables: NONE };
  if (typeof text?.typed === 'string') return text;
  const hint = text instanceof RegExp ? ' Put a regular expression in a placeholder: "<regexp:…/>".' : '';
  throw new FsUsageError(`A string is needed here.${hint}`);
}
