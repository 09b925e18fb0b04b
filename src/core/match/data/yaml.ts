import { SyntaxProblem } from './yaml-source';
import { checkLength } from './bulk';
import type { Data } from './model';
import { Declined } from './yaml-events';
import { parseLargeYaml } from './yaml-large';
import { parseYamlModel } from './yaml-model';

// In characters. Up to the first, the document model takes no noticeable time; up to the second, it fits the heap.
const SMALL = 128 * 1024;
const FITS_A_MODEL = 4 * 1024 * 1024;

/** YAML 1.2, with merge keys. */
export function parseYaml(text: string): Data {
  if (text.length <= SMALL) return parseYamlModel(text);
  checkLength(text);
  try {
    return parseLargeYaml(text);
  } catch (error) {
    if (!(error instanceof Declined) || text.length > FITS_A_MODEL) throw error;
    // The model takes control characters, a closing bracket that is not indented, and any number of marks in a string.
    try {
      return parseYamlModel(text);
    } catch (second) {
      throw second instanceof SyntaxProblem ? error : second;
    }
  }
}
