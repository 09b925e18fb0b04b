// Aruba normalises a file's text before a check. "Should" needs the raw or the normalised text; "should not", both.
import { FsAssertionError } from '../../core/util/errors';
import { decodeRaw, encodeRaw } from '../../core/util/raw-text';
import { unexpanded, type Text } from '../../core/util/variables';
import { shorten, visible } from '../../core/util/words';
import { apparentEncoding, decodeAs, UTF8 } from '../../core/match/text/encodings';
import { foldText, withoutFinalNewline } from '../../core/match/text/line-endings';
import { mapLiterals } from '../../core/match/text/placeholders';
import { parseRubyRegExp } from '../commands/ruby-regexp';
import { readWhole, sourceOfBytes, type Source } from '../../core/match/text/source';
import {
  arubaBytes,
  arubaDialect,
  arubaView,
  readArubaEscapes,
  readColourEscapes,
  type ArubaOptions,
} from '../commands/aruba-text';
import { contains, equalInAnyReading, equals, findInAnyReading } from '../../core/match/text/match-text';
import { ExpectedText } from '../../core/match/text/expected-text';
import { failure } from '../../core/match/report/failure';
import { preview } from '../../core/match/report/pattern';
import { describeFinding, readAs, waysToWrite } from '../../core/match/report/readings';
import { label, type Location } from '../../core/workspace/location';
import { offeringText } from '../../core/steps/accepting';
import {
  assertTextAbsent,
  assertTextFound,
  describeInequality,
  captureInFile,
} from '../../core/steps/content/assert-content';
import { Session } from '../commands/session';
import { resolveOne } from '../../core/steps/finding/one';
import { ignoredIn } from '../../core/steps/comparing/ignoring';
import { contentOf, everyCopyOf } from '../../core/steps/finding/inspect';
import { failOrWarn } from '../../core/steps/doubt';

const ARUBA_TEXT = { alsoPlain: true, dropsFinalNewline: true };
const IN_ARUBAS_VIEW = 'That is the file as Aruba sees it: with CRLF as LF, escapes read, and no colour codes.';

const optionsAt = ({ workspace }: Location): ArubaOptions => ({ keepsColours: workspace.state(Session).keepsColours });

async function assertFoundInEitherView(at: Location, expected: ExpectedText): Promise<void> {
  await assertTextFound(at, expected).catch(async (error: unknown) => {
    if (!(error instanceof FsAssertionError)) throw error;
    const source = await contentOf(at);
    const view = await arubaView(source, optionsAt(at));
    if (view === source || !(await contains(view, expected, false))) throw error;
    await captureInFile(at, expected, view, 1);
  });
}

const assertAbsentInBothViews = (at: Location, expected: ExpectedText): Promise<void> =>
  assertTextAbsent(at, expected, () => assertAbsentInArubasView(at, expected));

async function assertAbsentInArubasView(at: Location, expected: ExpectedText): Promise<void> {
  for (const { source, note } of await everyCopyOf(at)) {
    const view = await arubaView(source, optionsAt(at));
    const forbiddenMatch = view === source ? undefined : await findInAnyReading(view, expected.readings(), false);
    if (forbiddenMatch)
      throw failure(
        `${label(at)} should not contain ${expected.shown}`,
        [`  ${describeFinding(forbiddenMatch.finding)}${note}${readAs(forbiddenMatch.ambiguities)}`],
        [IN_ARUBAS_VIEW],
      );
  }
}

export async function assertHasText(given: Location, text: Text, not: boolean): Promise<void> {
  const expected = new ExpectedText(text, { ...ARUBA_TEXT, dialect: arubaDialect(optionsAt(given)) });
  await (not ? assertAbsentInBothViews : assertFoundInEitherView)(await resolveOne(given), expected);
}

interface Texts {
  /** The bytes, undecoded. */
  exact: string;
  /** Decoded with the detected encoding. */
  decoded: string;
  /** Aruba joins the lines, and then drops a final newline once more. */
  joined: string;
  /** The same, with escapes read and without colour codes. */
  cleaned: string;
}

async function textsOf(at: Location, source: Source): Promise<Texts> {
  const bytes = await readWhole(source);
  const { foldLineEndings } = ignoredIn(at.workspace);
  const comparable = (text: string): string => withoutFinalNewline(foldLineEndings ? foldText(text) : text);
  const joined = (text: string): string => withoutFinalNewline(withoutFinalNewline(foldText(text)));
  const raw = decodeRaw(bytes);
  const seen = arubaBytes(bytes, optionsAt(at));
  return {
    exact: comparable(raw),
    decoded: comparable(decodeAs(apparentEncoding(bytes) ?? UTF8, bytes)),
    joined: joined(raw),
    cleaned: withoutFinalNewline(joined(seen === bytes ? raw : decodeRaw(seen))),
  };
}

async function textsOfEveryCopy(at: Location): Promise<Texts[]> {
  const texts: Texts[] = [];
  for (const { source } of await everyCopyOf(at)) texts.push(await textsOf(at, source));
  return texts;
}

/** The steps that write files turn `\e[` into a colour code, so quoted text is also tried in that form. */
function wholeTexts(text: Text): ExpectedText[] {
  const given = unexpanded(text);
  const spellings = [given.typed, ...(given.escapes === 'read' ? [mapLiterals(given.typed, readColourEscapes)] : [])];
  return [...new Set(spellings)].map((typed) => new ExpectedText({ ...given, typed }, { ...ARUBA_TEXT, whole: true }));
}

export async function assertIsText(given: Location, text: Text, not: boolean): Promise<void> {
  const spellings = wholeTexts(text);
  const at = await resolveOne(given);
  const { foldLineEndings } = ignoredIn(at.workspace);
  const sourceOf = (whole: string): Source => sourceOfBytes(encodeRaw(whole), at.typed);
  const pairsOf = (wholes: string[]): [Source, ExpectedText][] =>
    [...new Set(wholes)].flatMap((whole) => spellings.map((one): [Source, ExpectedText] => [sourceOf(whole), one]));
  if (!not) {
    const { exact, joined } = await textsOf(at, await contentOf(at));
    for (const [actual, expected] of pairsOf([exact, joined]))
      if (await equals(actual, expected, foldLineEndings)) return captureInFile(at, expected, actual);
    const error = failure(
      `${label(at)} does not have the expected content (- expected, + actual)`,
      await describeInequality(sourceOf(exact), spellings[0]!, foldLineEndings),
    );
    // The check also holds with CRLF as LF.
    const actual = sourceOf(exact.includes('\r\n') ? joined : exact);
    const check = { subject: label(at), dropsFinalNewline: true };
    throw offeringText(error, at.workspace, { text, expected: spellings[0]!, actual, ...check });
  }
  const wholes = (await textsOfEveryCopy(at)).flatMap(({ exact, decoded, joined }) => [exact, decoded, joined]);
  for (const kind of ['readings', 'doubts'] as const) {
    for (const [actual, expected] of pairsOf(wholes)) {
      const ambiguities = await equalInAnyReading(actual, expected, foldLineEndings, expected[kind]());
      if (!ambiguities) continue;
      const headline = `${label(at)} should not contain exactly ${expected.shown}${readAs(ambiguities)}`;
      return failOrWarn(at.workspace, { ambiguities }, failure(headline, waysToWrite(ambiguities)));
    }
  }
}

export async function assertTextMatches(given: Location, expression: Text, not: boolean): Promise<void> {
  const regexp = parseRubyRegExp(expression, { isForbidden: not, alsoRead: readArubaEscapes });
  const at = await resolveOne(given);
  const copies = not ? await textsOfEveryCopy(at) : [await textsOf(at, await contentOf(at))];
  const ours = new Set(copies.flatMap(({ exact, decoded }) => [exact, decoded]));
  const found = regexp.find([...new Set([...ours, ...copies.map(({ cleaned }) => cleaned)])]);
  if (!found && !not) throw failure(`${label(at)} does not match ${regexp.shown}`, preview(copies[0]!.decoded));
  if (found && not)
    throw failure(
      `${label(at)} should not match ${regexp.shown}`,
      [`  ${visible(shorten(found.match, 300))}`],
      found.index < ours.size ? [] : [IN_ARUBAS_VIEW],
    );
}
