// Reads the everyday part of RE2's syntax into JavaScript's, with a bound on the steps that a backtracking engine takes.
// Whatever the two might read differently is not simple, and stays with RE2.
import { lazy } from '../../util/lazy';

/** At worst, for one attempt: how many ways it can match, and how many steps trying them all takes. */
interface Cost {
  ways: number;
  steps: number;
}

interface SimpleExpression {
  /** For a RegExp with the flag `u` alone. */
  source: string;
  canBeEmpty: boolean;
  costOn(textLength: number): Cost;
  /** The product of nested counts, which RE2 limits. */
  copies: number;
  /** Where it is one plain character. */
  character?: string;
  /** Every match contains one of these printable ASCII texts. Unset where none is known. */
  required?: string[];
  /** Where it is a run of single characters: whether this one could be part of it. */
  runsOver?(character: string): boolean;
}

const MOST_COPIES = 1000;
const DEEPEST = 20;
const SPACE = String.raw`\t\n\f\r `;
const CHARACTER = String.raw`\\x[\da-fA-F]{2}|\\[ntr]|\\[ -/:-@[-^\x60{-~]`;
const MEMBER = String.raw`(?:${CHARACTER}|[^\\[\]\-\p{Cs}])`;
const MEMBERS = new RegExp(String.raw`\\[dws]|(${MEMBER})(?:-(${MEMBER}))?|-`, 'gu');
const TOKEN = {
  character: new RegExp(String.raw`${CHARACTER}|[^\\^$.*+?()[\]{}|\p{Cs}]`, 'uy'),
  set: new RegExp(String.raw`\[(\^?)(-?(?:\\[dws]|${MEMBER}(?:-${MEMBER})?)+-?)\]`, 'uy'),
  named: /\.|\\[dwsDWS]/y,
  position: /[$^]|\\b/y,
  group: /\((?:\?:)?/y,
  groupEnd: /\)/y,
  bar: /\|/y,
  count: /(?:([*+?])|\{(0|[1-9]\d*)(,([1-9]\d*)?)?\})\??/y,
};
const NAMED: Record<string, string> = { '.': '[^\\n]', '\\s': `[${SPACE}]`, '\\S': `[^${SPACE}]` };
const CONTROLS: Record<string, string> = { '\\n': '\n', '\\t': '\t', '\\r': '\r' };

function pointOf(typed: string): number {
  if (typed.startsWith('\\x')) return parseInt(typed.slice(2), 16);
  return (CONTROLS[typed] ?? typed.replace(/^\\/, '')).codePointAt(0)!;
}

const spelled = (point: number): string => `\\u{${point.toString(16)}}`;

function fixed(source: string, length: number): SimpleExpression {
  return { source, canBeEmpty: length === 0, copies: 1, costOn: () => ({ ways: 1, steps: length || 1 }) };
}

/** The runs of printable ASCII in the text, each as a candidate for `required`. */
export const asciiRunsOf = (text: string): string[][] => (text.match(/[ -~]+/g) ?? []).map((run) => [run]);

/** Of several candidates for `required`, the one whose shortest text is longest, and so rules out most files. */
export function mostSelective(choices: (string[] | undefined)[]): string[] | undefined {
  const shortest = (required?: string[]): number =>
    required?.reduce((n, { length }) => Math.min(n, length), Infinity) ?? 0;
  return choices.reduce((best, required) => (shortest(required) > shortest(best) ? required : best), undefined);
}

export function simpleText(text: string): SimpleExpression | undefined {
  const source = text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return text.isWellFormed() ? fixed(source, text.length) : undefined;
}

export function inSequence(items: SimpleExpression[]): SimpleExpression {
  return {
    source: items.map(({ source }) => source).join(''),
    canBeEmpty: items.every(({ canBeEmpty }) => canBeEmpty),
    copies: Math.max(1, ...items.map(({ copies }) => copies)),
    required: mostSelective([
      ...asciiRunsOf(items.map(({ character }) => character ?? '\n').join('')),
      ...items.map(({ required }) => required),
    ]),
    costOn(length) {
      const total = { ways: 1, steps: 1 };
      for (const [i, item] of items.entries()) {
        const { ways, steps } = item.costOn(length);
        const next = items[i + 1]?.character;
        // As in `\d+\.`: only the longest run gets past the next character, and each other costs a step.
        const isDecided = next !== undefined && item.runsOver?.(next) === false;
        total.steps += total.ways * (isDecided ? steps + ways : steps);
        total.ways *= isDecided ? 1 : ways;
      }
      return total;
    },
  };
}

function anyOf(items: SimpleExpression[]): SimpleExpression {
  return {
    source: `(?:${items.map(({ source }) => source).join('|')})`,
    canBeEmpty: items.some(({ canBeEmpty }) => canBeEmpty),
    copies: Math.max(...items.map(({ copies }) => copies)),
    required: items.every(({ required }) => required) ? items.flatMap(({ required }) => required!) : undefined,
    costOn: (length) =>
      items.map((item) => item.costOn(length)).reduce((a, b) => ({ ways: a.ways + b.ways, steps: a.steps + b.steps })),
  };
}

function repeated(item: SimpleExpression, [typed, sign, from, comma, to]: string[]): SimpleExpression | undefined {
  const least = sign ? Number(sign === '+') : Number(from);
  const most = sign === '?' ? 1 : sign || (comma && !to) ? Infinity : Number(to ?? from);
  const copies = item.copies * Math.max(1, most === Infinity ? least : most);
  // The engines differ on a repetition that matches empty text.
  if (item.canBeEmpty || least > most || copies > MOST_COPIES) return undefined;
  const members = lazy(() => new RegExp(item.source, 'u'));
  return {
    source: item.source + typed,
    canBeEmpty: least === 0,
    copies,
    required: least > 0 ? item.required : undefined,
    runsOver: item.source.startsWith('(') ? undefined : (character) => members().test(character),
    costOn(length) {
      const { ways, steps } = item.costOn(length);
      // Each repetition takes at least one character.
      const rounds = Math.min(most, length + 1);
      const branching = ways ** rounds;
      return { ways: Math.max(1, rounds - least + 1) * branching, steps: (rounds + 1) * branching * steps };
    },
  };
}

function setOf([, negation, members]: string[]): SimpleExpression | undefined {
  let isOrdered = true;
  const source = members!.replace(MEMBERS, (typed, first?: string, last?: string) => {
    if (first === undefined) return typed === '\\s' ? SPACE : typed === '-' ? '\\-' : typed;
    isOrdered &&= pointOf(first) <= pointOf(last ?? first);
    return `${spelled(pointOf(first))}-${spelled(pointOf(last ?? first))}`;
  });
  // RE2 reads `[^]` as the start of a longer set.
  return isOrdered && (negation || !members!.startsWith('^')) ? fixed(`[${negation}${source}]`, 1) : undefined;
}

/** Undefined for all that is not simple, mistakes included. */
export function readSimple(expression: string): SimpleExpression | undefined {
  let at = 0;
  function take(token: RegExp): string[] | null {
    token.lastIndex = at;
    const match = token.exec(expression);
    if (match) at = token.lastIndex;
    return match;
  }

  function single(depth: number): SimpleExpression | undefined {
    let match: string[] | null;
    if ((match = take(TOKEN.character))) {
      const point = pointOf(match[0]!);
      return { ...fixed(spelled(point), 1), character: String.fromCodePoint(point) };
    }
    if ((match = take(TOKEN.named))) return fixed(NAMED[match[0]!] ?? match[0]!, 1);
    if ((match = take(TOKEN.position))) return fixed(match[0]!, 0);
    if ((match = take(TOKEN.set))) return setOf(match);
    const inner = depth < DEEPEST && take(TOKEN.group) ? choices(depth + 1) : undefined;
    return inner && take(TOKEN.groupEnd) ? inner : undefined;
  }

  function choices(depth: number): SimpleExpression | undefined {
    const sequences: SimpleExpression[][] = [[]];
    while (at < expression.length && expression[at] !== ')') {
      if (take(TOKEN.bar)) {
        sequences.push([]);
        continue;
      }
      const one = single(depth);
      const count = take(TOKEN.count);
      const item = one && count ? repeated(one, count) : one;
      if (!item) return undefined;
      sequences.at(-1)!.push(item);
    }
    return anyOf(sequences.map(inSequence));
  }

  const whole = choices(0);
  return at === expression.length ? whole : undefined;
}
