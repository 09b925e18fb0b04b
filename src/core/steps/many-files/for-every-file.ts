import { FsAssertionError, FsUsageError } from '../../util/errors';
import { yieldToEventLoop, isTimeToYield } from '../../util/pacing';
import type { Unexpanded } from '../../util/variables';
import { count, visible, quote } from '../../util/words';
import { failure, indented } from '../../match/report/failure';
import type { Workspace } from '../../workspace/workspace';
import { isNegative } from '../beside-programs';
import { findMatches } from '../finding/globs';
import { filesAmong } from './assert-glob';

/** `texts` are those of the assertion: its sentence, and then its block. */
export async function forEveryFile(
  workspace: Workspace,
  glob: Unexpanded,
  fs: string | undefined,
  texts: string[],
  assertion: () => Promise<void> | void,
): Promise<void> {
  if (!texts.some((text) => /(?<!\\)\$(?:FILE\b|\{FILE\})/.test(text)))
    throw new FsUsageError('The assertion has no $FILE, so it would check the same thing for every file.');
  const forbids = isNegative(texts[0]!);
  await workspace.programs?.beforeCheck(forbids);
  const found = await findMatches(workspace, glob, forbids ? 'none' : 'all', fs);
  const files = await filesAmong(found, 'check');
  const failures: string[][] = [];
  for (const { at } of files) {
    // A directory named "~" is not the home directory.
    const path = /^~(\/|$)/.test(at.typed) && !glob.typed.startsWith('~') ? `./${at.typed}` : at.typed;
    await workspace.withFileVariable(path, assertion).catch((error: unknown) => {
      if (!(error instanceof FsAssertionError)) throw error;
      failures.push([`${visible(at.typed)}:`, ...indented(error.message.split('\n'))]);
    });
    if (isTimeToYield()) await yieldToEventLoop();
  }
  const lacksFs = fs !== undefined && !/ in ".*" (?:fs|file ?system)\b/.test(texts[0]!);
  if (failures.length > 0)
    throw failure(
      `The assertion fails for ${failures.length} of ${count(files.length, 'file')} matching ${found.glob}`,
      lacksFs ? [`It names no filesystem, so it looked in the default one. For this one, add: in "${fs}" fs`] : [],
      failures.flat(),
    );
  if (lacksFs && /"\$\{?FILE\b/.test(texts[0]!))
    workspace.warn(
      `the files come from ${quote(fs)} fs, but the assertion looked in the default filesystem:\n  ${visible(texts[0]!)}\n\n` +
        `Add to it: in ${quote(fs)} fs. If the default one is meant, write "./$FILE".`,
    );
  await found.warnOfLeftOut();
  if (forbids) await found.warnOfUnseen();
}
