import { thenCatch, type MaybeLater } from '../base/at-once';
import { FsAssertionError } from '../base/errors';
import type { Text } from '../base/variables';
import { withQuotedTextHint } from '../report/invisible';
import type { Location } from '../workspace/location';
import { assertText } from './assert-content';

function throwAsQuoted(error: unknown): never {
  if (error instanceof FsAssertionError) {
    error.message = error.message.split('\n').map(withQuotedTextHint).join('\n');
    error.accept = undefined;
  }
  throw error;
}

/** @internal As `assertText`, for text in quotes: there is no doc string to explain, or to rewrite. */
export function assertQuotedContent(at: Location, expected: Text): MaybeLater<void> {
  return thenCatch(() => assertText(at, expected), throwAsQuoted);
}
