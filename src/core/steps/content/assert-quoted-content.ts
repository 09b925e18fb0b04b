import { thenCatch, type MaybeLater } from '../../util/at-once';
import { FsAssertionError } from '../../util/errors';
import type { Text } from '../../util/variables';
import { withQuotedTextHint } from '../../match/report/invisible';
import type { Location } from '../../workspace/location';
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
