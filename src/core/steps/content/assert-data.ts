import type { Text } from '../../util/variables';
import { count } from '../../util/words';
import type { ExpectedData } from '../../match/data/expected';
import { matchData } from '../../match/data/match';
import type { Data } from '../../match/data/model';
import { parseDataFile, type DataFormat } from '../../match/data/parse';
import { readWhole } from '../../match/text/source';
import { asKeyPath, keyReadings } from '../../match/data/key-readings';
import { describeData } from '../../match/report/data';
import { failure } from '../../match/report/failure';
import { waysToWrite } from '../../match/report/readings';
import { label, type Location } from '../../workspace/location';
import { expectedDataOf, offeringData } from '../accepting';
import { resolveOne } from '../finding/one';
import { contentOf } from '../finding/inspect';

/** @internal What goes after the data's name in a failure, and the sections below. Nothing where it is as expected. */
export function dataFault(
  expected: ExpectedData | undefined,
  actual: Data,
  format: DataFormat,
  containing: boolean,
): [complaint: string, ...sections: string[][]] | undefined {
  if (!expected) return [`has no expected ${format} yet`];
  const differences = matchData(expected, actual, { contains: containing, readingsOf: keyReadings, asKeyPath });
  if (differences.length === 0) return undefined;
  return [
    `${containing ? 'does not contain' : 'is not'} the expected ${format} (${count(differences.length, 'difference')})`,
    describeData(differences, (value) => expected.patternOf(value).source),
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
  const [complaint, ...sections] = dataFault(expected, actual, format, containing) ?? [];
  if (!complaint) return;
  const error = failure(`${label(at)} ${complaint}`, ...sections);
  throw containing
    ? error
    : offeringData(error, at.workspace, text, { subject: label(at), format, expected, actual, size: bytes.length });
}
