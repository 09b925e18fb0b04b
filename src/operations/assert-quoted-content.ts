import { FsAssertionError } from '../base/errors';
import type { Text } from '../base/variables';
import { withQuotedTextHint } from '../report/invisible';
import type { Location } from '../workspace/location';
import { assertContent } from './assert-content';

/** @internal As `assertContent`, for text in quotes: there is no doc string to explain, or to rewrite. */
export async function assertQuotedContent(at: Location, expected: Text): Promise<void> {
  try {
    await assertContent(at, expected);
  } catch (error) {
    if (error instanceof FsAssertionError) {
      error.message = error.message.split('\n').map(withQuotedTextHint).join('\n');
      error.accept = undefined;
    }
    throw error;
  }
}
