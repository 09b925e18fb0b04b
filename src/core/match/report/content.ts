import { hasCode } from '../../util/errors';
import type { ContentMismatch } from '../text/equality';
import { describeBytes } from './bytes';
import { describePattern } from './pattern';

export async function describeContent(mismatch: ContentMismatch): Promise<string[]> {
  const { actual, foldLineEndings } = mismatch;
  const lines = await (
    'pattern' in mismatch
      ? describePattern(mismatch.pattern, actual, mismatch.whole, foldLineEndings)
      : describeBytes(mismatch.expected, actual, foldLineEndings)
  ).catch((error: unknown) =>
    hasCode(error, 'ENOENT', 'ENOTDIR', 'EISDIR')
      ? ['The file has gone since it was checked.']
      : Promise.reject(error as Error),
  );
  // A slice keeps the whole text that it is from alive, and a tree has many files.
  return structuredClone(lines);
}
