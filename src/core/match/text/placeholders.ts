import { FsUsageError } from '../../util/errors';
import { quote, shorten } from '../../util/words';
import { fromNative } from '../../filesystem/paths';

export const OPEN = '<regexp:';
const CLOSE = '/>';

/** Literal text, or a placeholder's regular expression. One with `path` was not typed: it is that path, in any spelling. */
export type Part = string | { expression: string; path?: string };

export const isPath = (part: Part | undefined): part is { expression: string; path: string } =>
  typeof part === 'object' && part.path !== undefined;

export function unclosedError(rest: string): FsUsageError {
  return new FsUsageError(
    `The placeholder ${quote(shorten(rest.split('\n', 1)[0]!, 60))} is never closed. End it with "${CLOSE}".`,
  );
}

export function splitPlaceholders(text: string): Part[] {
  const parts: Part[] = [];
  let at = 0;
  for (let open; (open = text.indexOf(OPEN, at)) >= 0;) {
    const close = text.indexOf(CLOSE, open + OPEN.length);
    if (close < 0) throw unclosedError(text.slice(open));
    parts.push(text.slice(at, open), { expression: text.slice(open + OPEN.length, close) });
    at = close + CLOSE.length;
  }
  parts.push(text.slice(at));
  return parts;
}

export function joinPlaceholders(parts: readonly Part[]): string {
  return parts.map((part) => (typeof part === 'string' ? part : OPEN + part.expression + CLOSE)).join('');
}

/** For messages. */
export function showParts(parts: readonly Part[]): string {
  return joinPlaceholders(parts.map((part) => (isPath(part) ? part.path : part)));
}

export function mapLiterals(text: string, change: (literal: string) => string): string {
  if (!text.includes(OPEN)) return change(text);
  return joinPlaceholders(splitPlaceholders(text).map((part) => (typeof part === 'string' ? change(part) : part)));
}

export function mapExpressions(text: string, change: (expression: string) => string): string {
  return joinPlaceholders(
    splitPlaceholders(text).map((part) => (typeof part === 'string' ? part : { expression: change(part.expression) })),
  );
}

/** Splits a path at each slash that is not in a placeholder. */
export function splitNames(parts: readonly Part[]): Part[][] {
  const names: Part[][] = [[]];
  for (const part of parts) {
    const [first, ...rest] = typeof part === 'string' ? fromNative(part).split('/') : [part];
    names.at(-1)!.push(first!);
    for (const piece of rest) names.push([piece]);
  }
  return names;
}

/** A tree or data text with each placeholder swapped for a token that means nothing to a parser. */
export class LiftedText {
  readonly text: string;
  /** Where a placeholder is not closed on its line. It stays in the text. */
  readonly unclosed?: { line: number; rest: string };
  private readonly expressions: string[] = [];
  private readonly mark: string;

  constructor(typed: string) {
    let serial = 0;
    const taken = typed.includes('\ue000') ? new Set(typed.match(/\ue000\d+\ue001/g)) : undefined;
    while (taken?.has(`\ue000${serial}\ue001`)) serial++;
    this.mark = `\ue000${serial}\ue001`;

    let unclosed: LiftedText['unclosed'];
    const lines = (typed.includes(OPEN) ? typed.split('\n') : [typed]).map((line, index) => {
      if (!line.includes(OPEN)) return line;
      const lastClose = line.lastIndexOf(CLOSE);
      const stray = line.indexOf(OPEN, lastClose + 1);
      if (stray >= 0) unclosed ??= { line: index + 1, rest: line.slice(stray) };
      if (lastClose < 0) return line;
      const end = lastClose + CLOSE.length;
      const tokens = splitPlaceholders(line.slice(0, end)).map((part) =>
        typeof part === 'string' ? part : this.tokenFor(part.expression),
      );
      return tokens.join('') + line.slice(end);
    });
    this.text = lines.join('\n');
    this.unclosed = unclosed;
  }

  /** The parts of a string that a parser read from the text. */
  partsOf(parsed: string): Part[] {
    if (!parsed.includes(this.mark)) return [parsed];
    return parsed
      .split(this.mark)
      .map((piece, i) => (i % 2 ? { expression: this.expressions[Number(piece)] ?? '' } : piece));
  }

  /** The reverse of `partsOf`. */
  lift(parts: readonly Part[]): string {
    return parts.map((part) => (typeof part === 'string' ? part : this.tokenFor(part.expression))).join('');
  }

  restore(parsed: string): string {
    return parsed.includes(this.mark) ? joinPlaceholders(this.partsOf(parsed)) : parsed;
  }

  private tokenFor(expression: string): string {
    return this.mark + (this.expressions.push(expression) - 1) + this.mark;
  }
}
