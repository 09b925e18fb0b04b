// The failure of an exact check offers the doc string or table with which it would pass. An add-on writes that.
import type { ExpectedData } from '../match/data/expected';
import type { Data } from '../match/data/model';
import type { DataFormat } from '../match/data/parse';
import type { ExpectedText } from '../match/text/expected-text';
import type { Source } from '../match/text/source';
import type { DirectoryMismatches, MatchOptions } from '../match/tree/match';
import type { TypedTree } from '../match/tree/parse';
import type { Notation } from '../match/values';
import type { Accepted, FsAssertionError } from '../util/errors';
import { unexpanded, type Text } from '../util/variables';
import type { Location } from '../workspace/location';
import type { Workspace } from '../workspace/workspace';

export interface TextCheck {
  /** What a message calls the content, as the start of a sentence. */
  subject: string;
  foldLineEndings?: boolean;
  /** The doc string is read without one final newline. */
  dropsFinalNewline?: boolean;
  dropsTrailingSpaces?: boolean;
  colours?: 'kept' | 'dropped';
}

export interface DataCheck {
  subject: string;
  format: DataFormat;
  /** Nothing where the doc string is still empty. */
  expected: ExpectedData | undefined;
  actual: Data;
  size: number;
}

/** A row of a table of changes. */
export interface TypedRow {
  cells: string[];
  /** The changed file that it stands for, if any. */
  path: string | undefined;
  fits(path: string): boolean;
}

/** `text` is the block as the step has it. Each throws an FsUsageError where no block can describe what is there. */
export interface BlockWriter {
  /** Whether this run puts the blocks into the features, so that an empty one is still to be written. */
  isRewriting(): boolean;
  forText(workspace: Workspace, text: Text, kept: string, actual: Source, check: TextCheck): Promise<Accepted>;
  forBytes(actual: Source, notation: Notation, subject: string): Promise<Accepted>;
  forData(workspace: Workspace, text: Text, check: DataCheck): Accepted;
  forTree(
    at: Location,
    text: Text,
    tree: TypedTree,
    mismatches: DirectoryMismatches,
    options: MatchOptions,
  ): Promise<string>;
  forChanges(workspace: Workspace, text: Text, rows: TypedRow[], actual: ReadonlyMap<string, string>): string[][];
}

/** The settings hold it untyped, since `workspace/` may not import from `steps/`. */
export const blockWriterOf = (workspace: Workspace): BlockWriter => workspace.settings.blockWriter as BlockWriter;

/** Text in quotes is no block, and gets no offer. */
export function offeringText(
  error: FsAssertionError,
  workspace: Workspace,
  { text, expected, actual, ...check }: TextCheck & { text: Text; expected: ExpectedText; actual: Source },
): FsAssertionError {
  const { typed, escapes } = unexpanded(text);
  if (!escapes)
    error.accept = async () =>
      blockWriterOf(workspace).forText(workspace, text, expected.flaw ? '' : typed, actual, check);
  return error;
}
