import type { ContentMismatch } from '../content/equality';
import { describeBytes } from './bytes';
import { describePattern } from './pattern';

export async function describeContent(mismatch: ContentMismatch): Promise<string[]> {
  const { actual, foldLineEndings } = mismatch;
  const lines = await ('pattern' in mismatch
    ? describePattern(mismatch.pattern, actual, mismatch.whole, foldLineEndings)
    : describeBytes(mismatch.expected, actual, foldLineEndings));
  // A slice keeps the whole text that it is from alive, and a tree has many files.
  return structuredClone(lines);
}
