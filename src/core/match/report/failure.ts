import { FsAssertionError, type Attachment } from '../../util/errors';
import { limits } from '../../util/limits';
import { count, shorten } from '../../util/words';

/** The most of a file that a report looks at. */
export const SHOWN_BYTES = 1024 * 1024;

export interface Section {
  lines: string[];
  /** Attached by itself, under this title, where the message cuts it. */
  attachAs?: string;
  /** Its lines are for pasting, so they may be ten times as long before they are cut. */
  verbatim?: boolean;
}

export function indented(lines: string[], by = '  '): string[] {
  return lines.map((line) => line && by + line);
}

function cut({ lines, verbatim }: Section): string[] {
  const shown = lines
    .slice(0, limits.reportLines)
    .map((line) => shorten(line, limits.reportLineLength * (verbatim ? 10 : 1)));
  const more = lines.length - shown.length;
  return more > 0 ? [...shown, `  … and ${count(more, 'more line')}`] : shown;
}

/** Stops past what an attachment holds, so that no larger text is ever built. */
function attachable(lines: string[]): string {
  let [taken, length] = [0, -1];
  while (taken < lines.length && length <= limits.attachmentBytes) length += lines[taken++]!.length + 1;
  return lines.slice(0, taken).join('\n');
}

/** An error whose message is cut to a readable length, with the whole among its attachments. */
export function failure(headline: string, ...given: (Section | string[] | undefined)[]): FsAssertionError {
  const sections = given
    .map((section) => (Array.isArray(section) ? { lines: section } : section))
    .filter((section): section is Section => !!section?.lines.length);
  const error = new FsAssertionError(
    [shorten(headline, 2000), ...sections.map((section) => cut(section).join('\n'))].join('\n\n'),
  );
  error.isCut = sections.some(({ lines }) => lines.length > limits.reportLines);
  const body = sections.filter(({ attachAs }) => !attachAs);
  if (body.length > 0)
    error.attach('differences', [headline, ...body.map(({ lines }) => attachable(lines))].join('\n\n'));
  for (const { attachAs, lines } of sections) if (attachAs) error.attach(attachAs, attachable(lines));
  return error;
}

/** The attachments that say more than the error's message does. */
export function unshownAttachments({ attachments, message }: FsAssertionError): Attachment[] {
  return attachments.filter(({ text }) => !text.split('\n\n').every((section) => message.includes(section)));
}
