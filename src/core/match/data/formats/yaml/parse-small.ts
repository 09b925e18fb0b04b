// Small YAML, read from the syntax tree of `yaml`, which has good error messages but takes much memory.
import type { ParsedNode, Scalar, YAMLMap } from 'yaml';
import { yaml } from '../../../../util/libraries';
import { limits } from '../../../../util/limits';
import { YamlSource } from './source';
import { tooDeep } from '../../syntax-problem';
import { literal, valueCounter, type Data } from '../../model';
import { resolveScalar, MapBuilder, spelledAs, streamOf, tagged } from './values';

// The mark of a lifted placeholder, or a variable.
const MAY_STAND_FOR_OTHER_TEXT = /[\ue000$]/;

const isEmpty = (node: ParsedNode | null): boolean =>
  !node || (yaml().isScalar(node) && node.type === 'PLAIN' && node.source === '' && !node.tag && !node.anchor);

function scalarOf({ value, source, type, tag, range: [offset] }: Scalar.Parsed): Data {
  if (typeof value === 'string')
    return type === 'PLAIN' && !tag && MAY_STAND_FOR_OTHER_TEXT.test(value)
      ? { type: 'string', value, isBare: true }
      : { type: 'string', value };
  // The parser's own number is rounded.
  return typeof value === 'number' ? resolveScalar(source, true, undefined, offset) : spelledAs(source, literal(value));
}

export function parseSmallYaml(text: string): Data {
  const source = new YamlSource(text, { schema: 'core', resolveKnownTags: false });
  const countValues = valueCounter();

  function read(given: ParsedNode | null, depth: number, isKey = false): Data {
    if (!given) return literal(null);
    const node = source.resolve(given);
    if (depth > limits.depth) throw tooDeep(given.range[0]);
    if (!isKey) countValues(given.range[0]);
    const data: Data = yaml().isScalar(node)
      ? scalarOf(node)
      : yaml().isSeq(node)
        ? { type: 'list', items: node.items.map((item) => read(item, depth + 1)) }
        : readMap(node, depth + 1);
    return tagged(data, node.tag);
  }

  function readMap(node: YAMLMap.Parsed, depth: number): Data {
    const map = new MapBuilder();
    for (const { key, value } of node.items)
      map.add(read(key, depth, true), (key as Scalar).type === 'PLAIN', read(value, depth), key.range[0]);
    return map.finish();
  }

  return streamOf(source.documents.flatMap(({ contents }) => (isEmpty(contents) ? [] : [read(contents, 1)])));
}
