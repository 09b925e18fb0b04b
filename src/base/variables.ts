import { FsUsageError } from './errors';

/** `$NAME` and `${NAME}` for the known names. `\$NAME` is a literal `$NAME`; any other `$` stays as typed. */
export class Variables {
  private static readonly REFERENCE = /(\\?)\$(?:\{(\w+)\}|(\w+))/g;

  constructor(private readonly values: ReadonlyMap<string, () => string> = new Map()) {}

  get names(): string[] {
    return [...this.values.keys()];
  }

  /** `protect` keeps a value plain where the text is a regular expression or a glob. */
  expand(text: string, protect = (value: string): string => value, escapedDollar = '$'): string {
    return this.replace(text, (reference, value) =>
      reference.startsWith('\\') ? escapedDollar + reference.slice(2) : protect(value()),
    );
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
  escapes?: 'read' | 'doubtful';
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
