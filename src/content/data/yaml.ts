import type { ParsedNode, Scalar, YAMLMap } from 'yaml';
import { yaml } from '../../base/libraries';
import { limits } from '../../base/limits';
import { SyntaxProblem, tooDeep, YamlSource } from '../yaml-source';
import { addEntry, decimal, literal, valueCounter, type Data } from './model';

const STANDARD_TAG = /^tag:yaml\.org,2002:(str|int|float|bool|null|map|seq)$/;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function scalarOf({ value, source }: Scalar.Parsed): Data {
  if (typeof value === 'string') return { type: 'string', value };
  if (typeof value === 'bigint') return decimal(String(value));
  return typeof value === 'number' && DECIMAL.test(source) ? decimal(source) : literal(value);
}

/** YAML 1.2, with merge keys. Several documents are a list of them, which no single document equals. */
export function parseYaml(text: string): Data {
  const source = new YamlSource(text, { schema: 'core', intAsBigInt: true, resolveKnownTags: false });
  const countValue = valueCounter();

  function read(given: ParsedNode | null, depth: number): Data {
    if (!given) return literal(null);
    const node = source.resolve(given);
    if (depth > limits.depth) throw tooDeep(given.range[0]);
    countValue(given.range[0]);
    const child = (item: ParsedNode | null): Data => read(item, depth + 1);
    const data: Data = yaml().isScalar(node)
      ? scalarOf(node)
      : yaml().isSeq(node)
        ? { type: 'list', items: node.items.map(child) }
        : mapOf(node, child);
    return node.tag && !STANDARD_TAG.test(node.tag) ? { ...data, tag: node.tag } : data;
  }

  const documents = source.documents.map(({ contents }) => read(contents, 1));
  return documents.length > 1
    ? { type: 'list', items: documents, tag: `${documents.length} documents:` }
    : (documents[0] ?? literal(null));
}

function mapOf(node: YAMLMap.Parsed, read: (node: ParsedNode | null) => Data): Data {
  const entries = new Map<string, Data>();
  const merged: Data[] = [];
  for (const pair of node.items) {
    const [key, value, offset] = [read(pair.key), read(pair.value), pair.key.range[0]];
    if (key.type === 'list' || key.type === 'map')
      throw new SyntaxProblem('a key is a list or a map, which cannot be compared', offset);
    const sources = value.type === 'list' ? value.items : [value];
    const isMerge =
      key.value === '<<' && (pair.key as Scalar).type === 'PLAIN' && sources.every(({ type }) => type === 'map');
    if (isMerge) merged.push(...sources);
    else addEntry(entries, key.type === 'string' ? key.value : key.shown, value, offset);
  }
  for (const map of merged) {
    if (map.type === 'map') for (const [key, value] of map.entries) if (!entries.has(key)) entries.set(key, value);
  }
  return { type: 'map', entries };
}
