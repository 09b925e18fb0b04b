// Compiles a pattern's parts with RE2, or with JavaScript's engine where RE2 refuses.
import { FsUsageError, LibraryError, messageOf } from '../../util/errors';
import { remembered, rememberedUpTo } from '../../util/lazy';
import { re2 } from '../../util/libraries';
import { quote, shorten, visible } from '../../util/words';
import { TRIVIAL_WORK, v8Matcher, type Matcher } from './matcher';
import { joinPlaceholders, showParts, type Part } from './placeholders';
import { quickMatcher } from './quick-matcher';
import { readSimple } from './simple-expression';
import { underTimeLimit } from './time-limit';

const LONGEST_EXPRESSION = 20_000;
const [MOST_KEPT, LONGEST_KEPT] = [256, 1000];
const compiled = new Map<string, Matcher>();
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
  return remembered(re2Complaints, expression, () => {
    if (readSimple(expression)) return '';
    // Loading is not to count against the time limit.
    const { RE2JS } = re2();
    return complaintOf(() =>
      underTimeLimit(expression, 0, () => [expression, `(?:${expression})`].map((source) => RE2JS.compile(source))),
    );
  });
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
  const expressions = parts.filter((part) => typeof part !== 'string').map(({ expression }) => expression);
  const long = expressions.find(({ length }) => length > LONGEST_EXPRESSION);
  if (long)
    throw new FsUsageError(
      `The placeholder ${show(long)} is longer than the limit of ${LONGEST_EXPRESSION} characters.`,
    );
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

/** `groupName` may give a placeholder a named group. */
export function javaScriptSource(parts: readonly Part[], groupName?: (index: number) => string | undefined): string {
  let groupsBefore = 0;
  const pieces = parts.map((part, index) => {
    if (typeof part === 'string') return escapeRegExp(part);
    const name = groupName?.(index);
    // A placeholder's references count its own groups; past those, the whole pattern's.
    const [own, offset] = [groupCount(part.expression), groupsBefore + (name ? 1 : 0)];
    groupsBefore = offset + own;
    return `(?${name ? `<${name}>` : ':'}${mapBackReferences(part.expression, (group) => `\\${group <= own ? group + offset : group}`)})`;
  });
  return pieces.join('');
}

const javaScriptMatcher = (parts: readonly Part[]): Matcher => v8Matcher(javaScriptSource(parts));

export function re2Matcher(parts: readonly Part[]): Matcher {
  const regexp = re2().RE2JS.compile(
    parts.map((part) => (typeof part === 'string' ? escapeRegExp(part) : `(?:${part.expression})`)).join(''),
  );
  return {
    isBriefOn: () => false,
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

function fitting(compile: (parts: readonly Part[]) => Matcher, parts: readonly Part[]): Matcher {
  try {
    return compile(parts);
  } catch (error) {
    if (error instanceof LibraryError) throw error;
    throw new FsUsageError(
      `The placeholders of ${quote(shorten(showParts(parts), 200))} do not fit together: ${visible(shorten(messageOf(error), 400))}`,
    );
  }
}

export function compileParts(parts: readonly Part[]): Matcher {
  const key = JSON.stringify(parts);
  return key.length > LONGEST_KEPT ? compile(parts) : rememberedUpTo(MOST_KEPT, compiled, key, () => compile(parts));
}

function compile(parts: readonly Part[]): Matcher {
  if (checkParts(parts)) return fitting(javaScriptMatcher, parts);
  const plain = (): Matcher => fitting(re2Matcher, parts);
  const matcher = quickMatcher(parts, plain) ?? plain();
  const { length } = joinPlaceholders(parts);
  return {
    ...matcher,
    isBriefOn: (textLength) => textLength * length < TRIVIAL_WORK || matcher.isBriefOn(textLength),
  };
}
