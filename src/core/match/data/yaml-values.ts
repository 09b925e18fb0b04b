// What YAML's nodes mean as data, whichever parser found them.
import { SyntaxProblem } from './yaml-source';
import { addEntry, literal, type Data } from './model';

const STANDARD_TAG = /^tag:yaml\.org,2002:(str|int|float|bool|null|map|seq)$/;

export function tagged(data: Data, tag: string | undefined): Data {
  return tag && !STANDARD_TAG.test(tag) ? { ...data, tag } : data;
}

/** Several documents are a list of them, which no single document equals. */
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
