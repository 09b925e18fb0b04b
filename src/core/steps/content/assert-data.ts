import type { FsAssertionError } from '../../util/errors';
import { unexpanded, type Text } from '../../util/variables';
import { count } from '../../util/words';
import { parseExpectedData, type ExpectedData } from '../../match/data/expected';
import { matchData } from '../../match/data/match';
import type { Data } from '../../match/data/model';
import { parseDataFile, type DataFormat } from '../../match/data/parse';
import type { Hit } from '../../match/text/captures';
import { readWhole } from '../../match/text/source';
import { asKeyPath, keyReadings } from '../../match/data/key-readings';
import { describeData } from '../../match/report/data';
import { failure } from '../../match/report/failure';
import { waysToWrite } from '../../match/report/readings';
import { label, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { blockWriterOf, type DataCheck } from '../accepting';
import { resolveOne } from '../finding/one';
import { contentOf } from '../finding/inspect';
import { capture } from '../capturing';
import { mentionsWildcard } from '../../match/data/wildcards';

/** @internal Nothing for an empty doc string that is no data, where it is about to be written. */
export function expectedDataOf(
  workspace: Workspace,
  text: Text,
  format: DataFormat,
  containing: boolean,
): ExpectedData | undefined {
  const isEmpty =
    !containing && /^JSONC?$/.test(format) && typeof text !== 'string' && unexpanded(text).typed.trim() === '';
  return isEmpty && blockWriterOf(workspace).isRewriting() ? undefined : parseExpectedData(text, format, containing);
}

/** @internal */
export function offeringData(
  error: FsAssertionError,
  workspace: Workspace,
  text: Text,
  check: DataCheck,
): FsAssertionError {
  error.accept = async () => blockWriterOf(workspace).forData(workspace, text, check);
  return error;
}

/** @internal What goes after the data's name in a failure, and the sections below. Nothing where it is as expected. */
export function dataFault(
  workspace: Workspace,
  expected: ExpectedData | undefined,
  actual: Data,
  format: DataFormat,
  containing: boolean,
): [complaint: string, ...sections: string[][]] | undefined {
  if (!expected) return [`has no expected ${format} yet`];
  const hits: Hit[] = [];
  const differences = matchData(expected, actual, { contains: containing, readingsOf: keyReadings, asKeyPath, hits });
  if (differences.length === 0) return void hits.forEach((hit) => capture(workspace, hit));
  const hasStrayWildcard = differences.some(
    ({ expected: one }) => one?.type === 'string' && mentionsWildcard(one.value) && !/^<[^<> ]*\/>$/.test(one.value),
  );
  const hasNumber = differences.some(
    ({ expected: one, actual }) =>
      one?.type === 'string' &&
      !expected.patternOf(one.value).isPlain &&
      actual?.type === 'literal' &&
      /^-?\d/.test(actual.value),
  );
  return [
    `${containing ? 'does not contain' : 'is not'} the expected ${format} (${count(differences.length, 'difference')})`,
    describeData(differences, (value) => expected.patternOf(value).source),
    hasStrayWildcard ? ['"<any/>" and "<number/>" stand for a whole value. Inside a string, write <regexp:…/>.'] : [],
    hasNumber
      ? [
          'A placeholder in quotes matches only a string. For a number, write "<number/>"; or check it as YAML, without the quotes.',
        ]
      : [],
    waysToWrite(differences.flatMap(({ ambiguities = [] }) => ambiguities)),
  ];
}

/**
 * The file equals the text as data. With `containing`, objects may have more keys and arrays more items.
 *
 * @example
 * await assertData(workspace.locate('package.json'), 'JSON', '{ "name": "demo" }', { containing: true });
 */
export async function assertData(
  given: Location,
  format: DataFormat,
  text: Text,
  { containing = false } = {},
): Promise<void> {
  const expected = expectedDataOf(given.workspace, text, format, containing);
  const at = await resolveOne(given);
  const bytes = await readWhole(await contentOf(at));
  const actual = parseDataFile(bytes, format, at.typed);
  const [complaint, ...sections] = dataFault(at.workspace, expected, actual, format, containing) ?? [];
  if (!complaint) return;
  const error = failure(`${label(at)} ${complaint}`, ...sections);
  throw containing
    ? error
    : offeringData(error, at.workspace, text, { subject: label(at), format, expected, actual, size: bytes.length });
}
