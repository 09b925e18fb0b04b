import type { ContentMismatch } from '../content/equality';
import { describeBytes } from './bytes';
import { describePattern } from './pattern';

export function describeContent(mismatch: ContentMismatch): Promise<string[]> {
  const { actual, foldLineEndings } = mismatch;
  return 'pattern' in mismatch
    ? describePattern(mismatch.pattern, actual, mismatch.whole, foldLineEndings)
    : describeBytes(mismatch.expected, actual, foldLineEndings);
}
