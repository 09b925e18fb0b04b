// V8's engine is many times faster than RE2's, and needs no loading. It gets the searches that it provably ends in linear time.
import { lazy } from '../../util/lazy';
import { v8Matcher, type Anchor, type Matcher } from './matcher';
import type { Part } from './placeholders';
import { inSequence, readSimple, simpleText } from './simple-expression';

const STEPS_FOR_FREE = 1_000_000;
const STEPS_PER_CHARACTER = 256;
const BRIEF_STEPS = 50_000_000;
// Past these, V8 may refuse the expression, or run out of room to backtrack.
const LONGEST_SOURCE = 10_000;
const LONGEST_ATTEMPT = 1_000_000;

/** Undefined unless every part is simple. `plain` gives the same answers, and takes the other searches. */
export function quickMatcher(parts: readonly Part[], plain: () => Matcher): Matcher | undefined {
  const pieces = parts.map((part) => (typeof part === 'string' ? simpleText(part) : readSimple(part.expression)));
  if (!pieces.every((piece) => piece !== undefined)) return undefined;
  const { source, canBeEmpty, costOn } = inSequence(pieces);
  if (source.length > LONGEST_SOURCE) return undefined;
  const [quick, slow] = [v8Matcher(source), lazy(plain)];

  /** Infinity where V8 is not to be used. */
  function stepsOn(length: number, anchor: Anchor): number {
    const { steps } = costOn(length);
    const total = anchor === 'anywhere' ? steps * (length + 1) : steps;
    return steps <= LONGEST_ATTEMPT && total <= STEPS_FOR_FREE + STEPS_PER_CHARACTER * length ? total : Infinity;
  }
  const engineFor = (text: string, anchor: Anchor): Matcher =>
    stepsOn(text.length, anchor) < Infinity ? quick : slow();

  return {
    isBriefOn: (length) => !canBeEmpty && stepsOn(length, 'anywhere') <= BRIEF_STEPS,
    test: (text, anchor) => engineFor(text, anchor).test(text, anchor),
    locate: (text, anchor) => engineFor(text, anchor).locate(text, anchor),
    // The engines step past an empty match differently.
    all: (text) => (canBeEmpty ? slow() : engineFor(text, 'anywhere')).all(text),
  };
}
