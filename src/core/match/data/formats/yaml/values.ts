// What YAML's nodes mean as data, whichever parser found them.
import { SyntaxProblem } from '../../syntax-problem';
import { addEntry, literal, type Data } from '../../model';
import { decimal, prefixed } from '../numbers';

type ScalarType = [tag: string, spelling: RegExp, read: (text: string, offset: number) => Data];

const withoutPadding = (integer: string): string => integer.replace(/^\+?(-?)0*(?=\d)/, '$1').replace(/^-0$/, '0');

// YAML 1.2's core schema.
const SCALAR_TYPES: ScalarType[] = [
  ['null', /^(?:~|[Nn]ull|NULL)?$/, () => literal(null)],
  ['bool', /^(?:[Tt]rue|TRUE|[Ff]alse|FALSE)$/, (text) => literal(text.toLowerCase())],
  ['int', /^[-+]?\d+$/, (text, offset) => decimal(withoutPadding(text), offset)],
  ['int', /^0(?:o[0-7]+|x[\da-fA-F]+)$/, prefixed],
  ['float', /^[-+]?(?:(?:\.\d+|\d+\.\d*)(?:[eE][-+]?\d+)?|\d+[eE][-+]?\d+)$/, decimal],
  ['float', /^[-+]?\.(?:inf|Inf|INF)$/, (text) => literal(text.startsWith('-') ? -Infinity : Infinity)],
  ['float', /^\.(?:nan|NaN|NAN)$/, () => literal(NaN)],
];
const STARTS_AS_LITERAL = /^(?:[-+.\d~nNtTfF]|$)/;

export const spelledAs = (spelled: string, data: Data): Data =>
  data.type === 'literal' && data.shown !== spelled && data.value !== 'null' ? { ...data, spelled } : data;

/** A tag narrows what the text may be. Without one, only a plain scalar is anything but a string. */
export function resolveScalar(text: string, isPlain: boolean, tag: string | undefined, offset: number): Data {
  if ((isPlain || tag) && STARTS_AS_LITERAL.test(text)) {
    for (const [name, spelling, read] of SCALAR_TYPES)
      if ((!tag || tag === `tag:yaml.org,2002:${name}`) && spelling.test(text))
        return spelledAs(text, read(text, offset));
  }
  return { type: 'string', value: text };
}

const STANDARD_TAG = /^tag:yaml\.org,2002:(str|int|float|bool|null|map|seq)$/;

export function tagged(data: Data, tag: string | undefined): Data {
  return tag && !STANDARD_TAG.test(tag) ? { ...data, tag } : data;
}

/** Several documents are a list of them, which no single document equals. Empty ones, as Helm leaves, are not passed. */
export function streamOf(documents: Data[]): Data {
  return documents.length > 1
    ? { type: 'list', items: documents, tag: `${documents.length} documents:` }
    : (documents[0] ?? literal(null));
}

/** A map, with its merge keys resolved. */
export class MapBuilder {
  private readonly entries = new Map<string, Data>();
  private readonly merged: Data[][] = [];

  add(key: Data, isPlain: boolean, value: Data, offset: number): void {
    if (key.type === 'list' || key.type === 'map')
      throw new SyntaxProblem('a key is a list or a map, which cannot be compared', offset);
    const sources = key.value === '<<' && isPlain && (value.type === 'list' ? value.items : [value]);
    if (sources && sources.every(({ type }) => type === 'map')) this.merged.push(sources);
    else addEntry(this.entries, key.type === 'string' ? key.value : key.shown, value, offset);
  }

  finish(): Data {
    const { entries } = this;
    for (const sources of this.merged) {
      for (const map of sources)
        if (map.type === 'map') for (const [key, value] of map.entries) if (!entries.has(key)) entries.set(key, value);
    }
    return { type: 'map', entries };
  }
}
