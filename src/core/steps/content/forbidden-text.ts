// Where forbidden text is not there as the step has it, and yet the step may be meant to fail.
import { FsUsageError, LibraryError } from '../../util/errors';
import { lazy } from '../../util/lazy';
import type { Ambiguity, Reading } from '../../match/readings';
import type { ExpectedText, SearchTerm } from '../../match/text/expected-text';
import { findInAnyReading, type ForbiddenMatch } from '../../match/text/match-text';
import { requiredLiteralsOf } from '../../match/text/prefilter';
import { readWhole, sourceOfBytes, type Source } from '../../match/text/source';
import { IN_JSON, unwrap } from '../../match/text/wrappings';
import type { Workspace } from '../../workspace/workspace';
import { ignoredIn } from '../comparing/ignoring';

type Readings = Reading<SearchTerm>[];

const asWrapped = (readAs: string): Ambiguity => ({
  readAs,
  ways: [
    ['a leak like any other', 'keep the step, and fix what wrote the text'],
    ['only as it is stored', 'first say "Given I ignore encoded content"'],
  ],
  isDoubt: true,
});
const WITH_ITS_RETURNS: Ambiguity = {
  readAs: 'with the CRs that "I ignore line endings" hides',
  ways: [['a check for CR', 'put it before that step']],
  isDoubt: true,
};

const mentionsReturn = ({ value }: Reading<SearchTerm>): boolean => /\r|\\r|\\x\{?0*d\b/i.test(value.pattern.source);

/** White space and marks are in the strings of most programs, escaped. */
function hasWords({ value: { pattern } }: Reading<SearchTerm>): boolean {
  const texts = [...pattern.parts, ...(requiredLiteralsOf(pattern) ?? []).map(({ text }) => text)];
  return texts.some((text) => typeof text === 'string' && /[\p{L}\p{N}]/u.test(text));
}

/** The text of one negative, for all the content that it is looked for in. */
export class ForbiddenText {
  readonly readings: Readings;
  readonly doubts = lazy(() => this.expected.doubts());

  constructor(
    private readonly workspace: Workspace,
    readonly expected: ExpectedText,
  ) {
    this.readings = expected.readings();
  }

  /** What fails the step. */
  findIn(source: Source): Promise<ForbiddenMatch | undefined> {
    return findInAnyReading(source, this.readings, ignoredIn(this.workspace).foldLineEndings);
  }

  /** What gives a warning, in content where `findIn` finds nothing. `stored` is that content before any CR was dropped. */
  async findDoubtIn(source: Source, stored = source): Promise<ForbiddenMatch | undefined> {
    try {
      for await (const [content, readings, fold, ambiguities] of this.searches(source, stored)) {
        const match = await findInAnyReading(content, readings, fold);
        if (match?.finding.result === 'found') return { ...match, ambiguities: [...match.ambiguities, ...ambiguities] };
      }
    } catch (error) {
      // Content past a limit of size or time cannot raise a doubt.
      if (!(error instanceof FsUsageError) || error instanceof LibraryError) throw error;
    }
    return undefined;
  }

  private async *searches(
    source: Source,
    stored: Source,
  ): AsyncIterable<[Source, Readings, fold: boolean, Ambiguity[]]> {
    const { foldLineEndings: fold, looksInWrappings } = ignoredIn(this.workspace);
    const all = [...this.readings, ...this.doubts()];
    yield [source, this.doubts(), fold, []];
    if (fold) yield [stored, all.filter(mentionsReturn), false, [WITH_ITS_RETURNS]];
    if (!looksInWrappings) return;
    for (const { content, wrappings } of await unwrap(
      await readWhole(source),
      source.name,
      this.workspace.settings.decompress,
    )) {
      const readings = wrappings.includes(IN_JSON) ? all.filter(hasWords) : all;
      yield [sourceOfBytes(content, source.name), readings, fold, wrappings.map(asWrapped)];
    }
  }
}

export const forbiddenText = (workspace: Workspace, expected: ExpectedText): ForbiddenText =>
  new ForbiddenText(workspace, expected);
