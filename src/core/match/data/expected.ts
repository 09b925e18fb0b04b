import { FsUsageError } from '../../util/errors';
import { remembered } from '../../util/lazy';
import { unexpanded, type Text } from '../../util/variables';
import { quote, shorten } from '../../util/words';
import { expandText } from '../text/expected-paths';
import { Pattern } from '../text/pattern';
import { LiftedText, unclosedError } from '../text/placeholders';
import { SyntaxProblem } from './syntax-problem';
import { isAbsent, misuseOfAbsent } from './absent';
import { keyPath, type KeyPath } from './key-path';
import type { Data } from './model';
import { readerOf, type DataFormat } from './formats';
import { describeProblem } from './parse';
import { misuseOfWildcard } from './wildcards';

/** Data whose strings and keys are patterns. */
export interface ExpectedData {
  data: Data;
  patternOf(text: string): Pattern;
  /** The text that it was read from. */
  lifted: LiftedText;
}

function eachPattern(data: Data, path: KeyPath, visit: (text: string, path: KeyPath) => void): void {
  if (data.type === 'string') visit(data.value, path);
  if (data.type === 'list') data.items.forEach((item, i) => eachPattern(item, [...path, i], visit));
  if (data.type !== 'map') return;
  for (const [key, value] of data.entries) {
    visit(key, path);
    if (!isAbsent(value)) eachPattern(value, [...path, key], visit);
  }
}

function checksNothing(data: Data, text: string, format: DataFormat): boolean {
  const isBlank = readerOf(format).isBlank?.(text) ?? text.trim() === '';
  return isBlank || (data.type === 'map' && data.entries.size === 0 && data.tag === undefined);
}

function parseLifted(lifted: LiftedText, format: DataFormat): Data {
  const reader = readerOf(format);
  try {
    reader.checkExpected?.(lifted.text);
    return reader.parse(lifted.text);
  } catch (error) {
    if (!(error instanceof SyntaxProblem)) throw error;
    throw new FsUsageError(
      `The expected ${format} cannot be read: ${describeProblem(error, lifted.text, (piece) => lifted.restore(piece))}`,
    );
  }
}

export function parseExpectedData(text: Text, format: DataFormat, containing: boolean): ExpectedData {
  const { typed, variables } = unexpanded(text);
  const lifted = new LiftedText(readerOf(format).foldLineEndings(`${typed.replace(/^\ufeff/, '')}\n`));
  if (lifted.unclosed) throw unclosedError(lifted.unclosed.rest);
  const data = parseLifted(lifted, format);
  if (containing && checksNothing(data, lifted.text, format)) {
    throw new FsUsageError(
      `The expected ${format} is empty, so it would check nothing. List a key, or assert an empty document with "with ${format} content:".`,
    );
  }

  const patterns = new Map<string, Pattern>();
  const patternOf = (value: string): Pattern =>
    remembered(patterns, value, () => {
      const parts = lifted.partsOf(value);
      return new Pattern(expandText(parts, variables, { isData: true }), { parts, variables });
    });
  eachPattern(data, [], (value, path) => {
    const misuse = misuseOfAbsent(lifted.partsOf(value)) ?? misuseOfWildcard(value);
    if (misuse) {
      const where = keyPath(path.map((step) => (typeof step === 'string' ? lifted.restore(step) : step)));
      throw new FsUsageError(
        `The expected ${format} has ${quote(shorten(lifted.restore(value), 200))} at ${where}. ${misuse}`,
      );
    }
    patternOf(value);
  });
  return { data, patternOf, lifted };
}
