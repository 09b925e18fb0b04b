// Compiles a pattern's parts with RE2, or with JavaScript's engine where RE2 refuses.
import { FsUsageError, LibraryError, messageOf } from '../base/errors';
import { remembered } from '../base/lazy';
import { re2 } from '../base/libraries';
import { quote, shorten, visible } from '../base/words';
import { joinPlaceholders, showParts, type Part } from './placeholders';
import { underTimeLimit } from './time-limit';

export type Anchor = 'anywhere' | 'start' | 'whole';

export interface Span {
  start: number;
  end: number;
}

export interface Matcher {
  /** It may backtrack, so even a short text needs a time limit. */
  backtracks: boolean;
  test(text: string, anchor: Anchor): boolean;
  locate(text: string, anchor: Anchor): Span | undefined;
  /** Every match, of which none overlaps another. */
  all(text: string): Iterable<Span>;
}

const LONGEST_EXPRESSION = 20_000;
const re2Complaints = new Map<string, string>();

/** Plain text in either syntax, inside a character class too. */
export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|-]/g, (character) => `\\x${character.charCodeAt(0).toString(16)}`);
}

function complaintOf(compile: () => unknown): string {
  try {
    compile();
    return '';
  } catch (error) {
    if (error instanceof LibraryError) throw error;
    return visible(
      shorten(messageOf(error).replace(/^error parsing regexp: |^Invalid regular expression: .*: /s, ''), 400),
    );
  }
}

/** '' where RE2 takes the expression, both alone and as a group, so that it cannot reach outside its placeholder. */
function re2Complaint(expression: string): string {
  return remembered(re2Complaints, expression, () =>
    complaintOf(() =>
      underTimeLimit(expression, 0, () =>
        [expression, `(?:${expression})`].map((source) => re2().RE2JS.compile(source)),
      ),
    ),
  );
}

const javaScriptComplaint = (source: string): string => complaintOf(() => new RegExp(source, 'u'));
const show = (expression: string): string => quote(shorten(joinPlaceholders([{ expression }]), 200));

/** The expression with each numbered back-reference rewritten. */
function mapBackReferences(expression: string, rewrite: (group: number) => string): string {
  return expression.replace(/\\(?:([1-9]\d*)|.)/gs, (escape, group?: string) =>
    group ? rewrite(Number(group)) : escape,
  );
}

/** Valid but for references to groups of other placeholders. */
const withoutReferences = (expression: string): string =>
  mapBackReferences(expression, () => 'x').replace(/\\k<\w+>/g, 'x');
const groupCount = (expression: string): number =>
  new RegExp(`${withoutReferences(expression)}|`, 'u').exec('')!.length - 1;

/** Throws unless the parts form a pattern. Says whether they need JavaScript's engine. */
export function checkParts(parts: readonly Part[]): boolean {
  const expressions = parts.flatMap((part) => (typeof part === 'string' ? [] : [part.expression]));
  const long = expressions.find(({ length }) => length > LONGEST_EXPRESSION);
  if (long)
    throw new FsUsageError(
      `The placeholder ${show(long)} is longer than the limit of ${LONGEST_EXPRESSION} characters.`,
    );
  re2();
  const refused = expressions.filter(re2Complaint);
  if (refused.length === 0) return false;
  const isJavaScript = (expression: string): boolean => !javaScriptComplaint(withoutReferences(expression));
  const broken = refused.find((expression) => !isJavaScript(expression));
  if (broken !== undefined) {
    const mixes = /\(\?<?[=!]|\\[1-9k]/.test(broken)
      ? " Nor can it mix Go's syntax with lookaround or back-references."
      : '';
    throw new FsUsageError(
      `The placeholder ${show(broken)} is not a regular expression: ${re2Complaint(broken)}.${mixes}`,
    );
  }
  const goOnly = expressions.find((expression) => !isJavaScript(expression));
  if (goOnly !== undefined) {
    throw new FsUsageError(
      `This pattern mixes two syntaxes: ${show(goOnly)} is Go's RE2 and ${show(refused[0]!)} is JavaScript. Keep to one.`,
    );
  }
  return true;
}

function javaScriptMatcher(parts: readonly Part[]): Matcher {
  let groupsBefore = 0;
  const pieces = parts.map((part) => {
    if (typeof part === 'string') return escapeRegExp(part);
    // A placeholder's references count its own groups; past those, the whole pattern's.
    const [own, offset] = [groupCount(part.expression), groupsBefore];
    groupsBefore += own;
    return `(?:${mapBackReferences(part.expression, (group) => `\\${group <= own ? group + offset : group}`)})`;
  });
  const source = pieces.join('');
  const regexps = {
    anywhere: new RegExp(source, 'u'),
    start: new RegExp(`^${source}`, 'u'),
    whole: new RegExp(`^${source}$`, 'u'),
  };
  return {
    backtracks: true,
    test: (text, anchor) => regexps[anchor].test(text),
    locate(text, anchor) {
      const match = regexps[anchor].exec(text);
      return match ? { start: match.index, end: match.index + match[0].length } : undefined;
    },
    *all(text) {
      for (const match of text.matchAll(new RegExp(source, 'gu')))
        yield { start: match.index, end: match.index + match[0].length };
    },
  };
}

function re2Matcher(parts: readonly Part[]): Matcher {
  const regexp = re2().RE2JS.compile(
    parts.map((part) => (typeof part === 'string' ? escapeRegExp(part) : `(?:${part.expression})`)).join(''),
  );
  return {
    backtracks: false,
    test: (text, anchor) =>
      anchor === 'whole'
        ? regexp.testExact(text)
        : anchor === 'anywhere'
          ? regexp.test(text)
          : regexp.matcher(text).lookingAt(),
    locate(text, anchor) {
      const matcher = regexp.matcher(text);
      const found = anchor === 'whole' ? matcher.matches() : anchor === 'start' ? matcher.lookingAt() : matcher.find();
      return found ? { start: matcher.start(), end: matcher.end() } : undefined;
    },
    *all(text) {
      for (const matcher = regexp.matcher(text); matcher.find();) yield { start: matcher.start(), end: matcher.end() };
    },
  };
}

export function compileParts(parts: readonly Part[]): Matcher {
  const compile = checkParts(parts) ? javaScriptMatcher : re2Matcher;
  try {
    return compile(parts);
  } catch (error) {
    throw new FsUsageError(
      `The placeholders of ${quote(shorten(showParts(parts), 200))} do not fit together: ${visible(shorten(messageOf(error), 400))}`,
    );
  }
}
