import { FsUsageError } from '../../util/errors';
import { quote, shorten } from '../../util/words';
import { fromNative } from '../../filesystem/paths';

export const OPEN = '<regexp:';
const CLOSE = '/>';

// Not every "<capture:", which may be a tag of XML.
const CAPTURE = String.raw`capture:([^\s<>/:]*)(?::|(?=/>))`;
const OPENING = new RegExp(`<(?:regexp:|${CAPTURE})`);
/** The "<" of each placeholder, for code that escapes it. It has no group. */
export const PLACEHOLDER_START = new RegExp(`<(?=regexp:|${CAPTURE.replace('(', '(?:')})`, 'g');
const USUAL_CAPTURE = '[\\w-]+';

export interface Placeholder {
  expression: string;
  /** The name of the variable that gets the text. */
  capture?: string;
  /** It was not typed: it is this path, in any spelling. */
  path?: string;
}

export type Part = string | Placeholder;

export const hasPlaceholder = (text: string): boolean => text.includes('<') && OPENING.test(text);

export function captureNamesIn(text: string): string[] {
  return text.includes('<capture:') ? [...text.matchAll(new RegExp(`<${CAPTURE}`, 'g'))].map(([, name]) => name!) : [];
}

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
  for (let opening; (opening = OPENING.exec(text.slice(at)));) {
    const [{ length }, capture] = opening;
    const open = at + opening.index;
    const close = text.indexOf(CLOSE, open + length);
    if (close < 0) throw unclosedError(text.slice(open));
    const expression = text.slice(open + length, close);
    parts.push(
      text.slice(at, open),
      capture === undefined ? { expression } : { expression: expression || USUAL_CAPTURE, capture },
    );
    at = close + CLOSE.length;
  }
  parts.push(text.slice(at));
  return parts;
}

function asTyped({ expression, capture }: Placeholder): string {
  if (capture === undefined) return OPEN + expression + CLOSE;
  return `<capture:${capture}${expression === USUAL_CAPTURE ? '' : `:${expression}`}${CLOSE}`;
}

export function joinPlaceholders(parts: readonly Part[]): string {
  return parts.map((part) => (typeof part === 'string' ? part : asTyped(part))).join('');
}

/** For messages. */
export function showParts(parts: readonly Part[]): string {
  return joinPlaceholders(parts.map((part) => (isPath(part) ? part.path : part)));
}

export function mapLiterals(text: string, change: (literal: string) => string): string {
  if (!hasPlaceholder(text)) return change(text);
  return joinPlaceholders(splitPlaceholders(text).map((part) => (typeof part === 'string' ? change(part) : part)));
}

export function mapExpressions(text: string, change: (expression: string) => string): string {
  return joinPlaceholders(
    splitPlaceholders(text).map((part) =>
      typeof part === 'string' ? part : { ...part, expression: change(part.expression) },
    ),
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
  private readonly placeholders: Placeholder[] = [];
  private readonly mark: string;

  constructor(typed: string) {
    let serial = 0;
    const taken = typed.includes('\ue000') ? new Set(typed.match(/\ue000\d+\ue001/g)) : undefined;
    while (taken?.has(`\ue000${serial}\ue001`)) serial++;
    this.mark = `\ue000${serial}\ue001`;

    let unclosed: LiftedText['unclosed'];
    const lines = (hasPlaceholder(typed) ? typed.split('\n') : [typed]).map((line, index) => {
      if (!hasPlaceholder(line)) return line;
      const lastClose = line.lastIndexOf(CLOSE);
      const rest = line.slice(lastClose + 1);
      if (hasPlaceholder(rest)) unclosed ??= { line: index + 1, rest: rest.slice(rest.search(OPENING)) };
      if (lastClose < 0) return line;
      const end = lastClose + CLOSE.length;
      const tokens = splitPlaceholders(line.slice(0, end)).map((part) =>
        typeof part === 'string' ? part : this.tokenFor(part),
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
      .map((piece, i) => (i % 2 ? (this.placeholders[Number(piece)] ?? { expression: '' }) : piece));
  }

  /** The reverse of `partsOf`. */
  lift(parts: readonly Part[]): string {
    return parts.map((part) => (typeof part === 'string' ? part : this.tokenFor(part))).join('');
  }

  restore(parsed: string): string {
    return parsed.includes(this.mark) ? joinPlaceholders(this.partsOf(parsed)) : parsed;
  }

  private tokenFor(placeholder: Placeholder): string {
    return this.mark + (this.placeholders.push(placeholder) - 1) + this.mark;
  }
}
