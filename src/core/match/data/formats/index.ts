// The data formats. A new one needs a module here, its sentences, and a writer in the update add-on.
import { FsUsageError } from '../../../util/errors';
import { quote, suggest } from '../../../util/words';
import type { FormatReader } from '../model';
import { json, jsonWithComments, ndjson } from './json';
import { toml } from './toml';
import { yaml } from './yaml';

const READERS = { JSON: json, JSONC: jsonWithComments, NDJSON: ndjson, TOML: toml, YAML: yaml };

export type DataFormat = keyof typeof READERS;

export function readerOf(format: DataFormat): FormatReader {
  if (Object.hasOwn(READERS, format)) return READERS[format];
  throw new FsUsageError(`${quote(String(format))} is not a format. ${suggest(String(format), Object.keys(READERS))}`);
}
