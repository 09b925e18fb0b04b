// Changes to what must be there already.
import { FsUsageError } from '../../util/errors';
import { inMiB, limits } from '../../util/limits';
import type { Text } from '../../util/variables';
import { quote } from '../../util/words';
import { editableText, forEachMatchIn, namesCarriageReturn } from '../../match/text/editable-text';
import { UTF8 } from '../../match/text/encodings';
import { readWhole, sourceOfBytes } from '../../match/text/source';
import { Splicer } from '../../match/text/splicer';
import { ExpectedText } from '../../match/text/expected-text';
import { failure } from '../../match/report/failure';
import { describePattern } from '../../match/report/pattern';
import { label, type Location } from '../../workspace/location';
import { describeNearMiss } from '../content/assert-content';
import { remove } from './create';
import { resolveOne } from '../finding/one';
import { contentOf, entryAt, missingError } from '../finding/inspect';
import { refuseCaptures } from '../capturing';

/** @internal As `remove`, but absent fails. */
export async function deleteExisting(at: Location): Promise<void> {
  await at.workspace.writer.withLock(at, 'entry', async () => {
    if (!(await entryAt(at))) throw await missingError(at);
    await remove(at);
  });
}

const endsLinesWithCrlf = (text: string): boolean => text.includes('\r\n') && !/(?<!\r)\n/.test(text);

async function replaced(at: Location, bytes: Buffer, sought: ExpectedText, replacement: string): Promise<Buffer> {
  const { pattern } = sought;
  refuseCaptures(pattern, '"I replace"');
  const { text, encoding, toBytes } = editableText(bytes);
  const usesCrlf = endsLinesWithCrlf(text) && !namesCarriageReturn(pattern);
  const written = usesCrlf ? replacement.replace(/\r?\n/g, '\r\n') : replacement;
  const splicer = new Splicer(text, label(at));
  forEachMatchIn(text, pattern, (start, end) => {
    if (end > start) splicer.replace(start, end, written);
  });
  if (splicer.position === 0) {
    const source = sourceOfBytes(bytes, at.typed);
    throw failure(
      `${label(at)} does not contain ${sought.shown}, so there is nothing to replace`,
      ...(pattern.locate(text)
        ? [['The pattern matches only empty text there.']]
        : [await describeNearMiss(source, sought, false), await describePattern(pattern, source, false, false)]),
    );
  }
  if (encoding === UTF8 && !text.isWellFormed() && /\P{ASCII}/u.test(replacement)) {
    throw new FsUsageError(
      `${label(at)} is not UTF-8 and declares no encoding, so ${quote(replacement)} cannot be written into it. Nothing was changed.`,
    );
  }
  return toBytes(splicer.finish());
}

/** @internal Every match of the pattern becomes the plain text. None fails. */
export async function replaceInFile(given: Location, pattern: Text, replacement: string): Promise<void> {
  const sought = new ExpectedText(pattern);
  const at = await resolveOne(given);
  const { writer } = at.workspace;
  await writer.withLock(at, 'content', async () => {
    const source = await contentOf(at);
    if (source.size > limits.wholeFileBytes)
      throw new FsUsageError(`${label(at)} is past the limit of ${inMiB(limits.wholeFileBytes)} for replacing text.`);
    await writer.writeFile(at, await replaced(at, await readWhole(source), sought, replacement));
  });
}
