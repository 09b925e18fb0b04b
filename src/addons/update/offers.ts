// Gives the failure of an exact check the block with which it would pass.
import { acceptData, type DataCheck } from './accept/data';
import { acceptText, type TextCheck } from './accept/doc-string';
import type { Spelling } from './accept/spelling';
import type { FsAssertionError } from '../../core/util/errors';
import { isUpdatingFeatures } from './mode';
import { unexpanded, type Text } from '../../core/util/variables';
import { parseExpectedData, type ExpectedData } from '../../core/match/data/expected';
import type { DataFormat } from '../../core/match/data/parse';
import type { Source } from '../../core/match/text/source';
import type { ExpectedText } from '../../core/match/text/expected-text';
import type { Workspace } from '../../core/workspace/workspace';

/** @internal A plain string has no variables, so nothing in it is escaped or written as one. */
export function spellingFor(workspace: Workspace, text: Text): Spelling {
  const { variables } = unexpanded(text);
  if (typeof text === 'string') return { variables, temporary: [] };
  const { temporary, cwd } = workspace;
  // A filesystem in memory may have one too, which is known by its name.
  const isTemporary = temporary.contain(workspace.locate('.')) || /\/cucumber-fs-[0-9a-f]{16}(\/|$)/.test(cwd);
  return {
    variables,
    cwd: isTemporary ? cwd : undefined,
    urls: workspace.madeVariables,
    temporary: temporary.onDisk(),
  };
}

/** @internal Nothing for an empty doc string that is no data, where it is about to be written. */
export function expectedDataOf(text: Text, format: DataFormat, containing: boolean): ExpectedData | undefined {
  const isToBeWritten =
    !containing && /^JSONC?$/.test(format) && typeof text !== 'string' && unexpanded(text).typed.trim() === '';
  return isToBeWritten && isUpdatingFeatures() ? undefined : parseExpectedData(text, format, containing);
}

/** @internal */
export function offeringData(
  error: FsAssertionError,
  workspace: Workspace,
  text: Text,
  check: DataCheck,
): FsAssertionError {
  error.accept = async () => acceptData(check, spellingFor(workspace, text));
  return error;
}

/** @internal Text in quotes is no block, and gets no offer. */
export function offeringText(
  error: FsAssertionError,
  workspace: Workspace,
  { text, expected, actual, ...check }: TextCheck & { text: Text; expected: ExpectedText; actual: Source },
): FsAssertionError {
  const { typed, escapes } = unexpanded(text);
  if (!escapes)
    error.accept = () => acceptText(expected.flaw ? '' : typed, actual, spellingFor(workspace, text), check);
  return error;
}
