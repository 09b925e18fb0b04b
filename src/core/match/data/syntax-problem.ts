import { limits } from '../../util/limits';
import { countLineFeeds } from '../text/window';
import { count } from '../../util/words';

/** An error at an offset in a tree or a data file. Whoever catches it adds which text that is. */
export class SyntaxProblem extends Error {
  constructor(
    message: string,
    readonly offset: number,
    /** A sentence of advice, shown after the message where data is read. */
    readonly hint?: string,
  ) {
    super(message);
  }
}

export function positionOf(text: string, offset: number): { line: number; column: number; text: string } {
  const before = text.slice(0, offset);
  const start = before.lastIndexOf('\n') + 1;
  const line = countLineFeeds(before, start) + 1;
  return { line, column: before.length - start + 1, text: text.slice(start).split('\n', 1)[0]! };
}

export function tooDeep(offset: number): SyntaxProblem {
  return new SyntaxProblem(`it is nested deeper than the limit of ${limits.depth} levels`, offset);
}

export function tooManyEntries(offset: number): SyntaxProblem {
  return new SyntaxProblem(`the tree is past the limit of ${count(limits.treeEntries, 'entry', 'entries')}`, offset);
}
