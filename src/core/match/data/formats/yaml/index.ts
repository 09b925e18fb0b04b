// YAML 1.2, with merge keys.
import { loadOnUse } from '../../../../util/load-on-use';
import { foldLoneReturns } from '../../../text/line-endings';
import { SyntaxProblem } from '../../syntax-problem';
import { checkLength } from '../size-limits';
import type { Data, FormatReader } from '../../model';
import { LargeParserRefusal, checkComments } from './source';
import { parseSmallYaml } from './parse-small';

export { checkComments, YamlSource } from './source';
export { resolveScalar } from './values';

const { parseLargeYaml } = loadOnUse(() => require('./parse-large') as typeof import('./parse-large'));

// In characters. Up to the first, a syntax tree takes no noticeable time; up to the second, it fits the heap.
const SMALL = 128 * 1024;
const FITS_A_SYNTAX_TREE = 4 * 1024 * 1024;

function parseYaml(text: string): Data {
  if (text.length <= SMALL) return parseSmallYaml(text);
  checkLength(text);
  try {
    return parseLargeYaml(text);
  } catch (error) {
    if (!(error instanceof LargeParserRefusal) || text.length > FITS_A_SYNTAX_TREE) throw error;
    // The other parser accepts control characters, a closing bracket that is not indented, and any number of marks in a string.
    try {
      return parseSmallYaml(text);
    } catch (second) {
      throw second instanceof SyntaxProblem ? error : second;
    }
  }
}

export const yaml: FormatReader = {
  // A lone CR ends a line too.
  foldLineEndings: foldLoneReturns,
  parse: parseYaml,
  checkExpected: checkComments,
  // It has only comments, directives and the markers around a document.
  isBlank: (text) => text.split('\n').every((line) => /^(?:%|(?:---|\.\.\.)?\s*(?:#|$))/.test(line)),
};
