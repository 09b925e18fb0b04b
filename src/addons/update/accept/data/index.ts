// The doc string with which an exact check of data would pass.
import type { DataCheck } from '../../../../core/steps/accepting';
import { FsUsageError, LibraryError, type Accepted } from '../../../../core/util/errors';
import { inMiB } from '../../../../core/util/limits';
import { parseExpectedData } from '../../../../core/match/data/expected';
import { matchData } from '../../../../core/match/data/match';
import type { DataFormat } from '../../../../core/match/data/parse';
import { asKeyPath, keyReadings } from '../../../../core/match/data/key-readings';
import { USE_A_SNAPSHOT } from '../doc-string';
import { cannotHold, LARGEST_BLOCK, type Escaping } from '../escaping';
import type { FormatWriter } from './splice';
import { json, ndjson } from './formats/json';
import { Reviser } from './revise';
import { toml } from './formats/toml';
import { yaml } from './formats/yaml';

const WRITERS: Record<DataFormat, FormatWriter> = { JSON: json, JSONC: json, NDJSON: ndjson, TOML: toml, YAML: yaml };

export function acceptData({ subject, format, expected, actual, size }: DataCheck, escaping: Escaping): Accepted {
  if (size > LARGEST_BLOCK) throw cannotHold(subject, `it is larger than ${inMiB(LARGEST_BLOCK)}`, USE_A_SNAPSHOT);
  const { variables } = escaping;
  const { lifted, patternOf } = expected ?? parseExpectedData({ typed: 'null', variables }, 'JSON', false);
  const reviser = new Reviser(lifted, patternOf, { ...escaping, isData: true });
  const revised = reviser.revise(expected?.data, actual);
  const { print, splice } = WRITERS[format];

  // The layout is given up only where it cannot be kept, as when one use of an anchor has changed and another has not.
  const ways = [
    ...(expected ? [() => splice(lifted.text, expected.data, revised, reviser.origins).replace(/\n$/, '')] : []),
    () => print(revised),
  ];
  let why = 'it would not read back as the same data';
  for (const write of ways) {
    const docString = lifted.restore(write());
    try {
      const again = parseExpectedData({ typed: docString, variables }, format, false);
      if (matchData(again, actual, { contains: false, readingsOf: keyReadings, asKeyPath }).length === 0)
        return { docString };
    } catch (error) {
      if (!(error instanceof FsUsageError) || error instanceof LibraryError) throw error;
      why = error.message.split('\n', 1)[0]!.replace(/^The/, 'the').replace(/\.$/, '');
    }
  }
  throw cannotHold(subject, why, USE_A_SNAPSHOT);
}
