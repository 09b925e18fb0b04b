import { jsonc } from '../../base/libraries';
import { limits } from '../../base/limits';
import { SyntaxProblem, tooDeep } from '../yaml-source';
import { addEntry, decimal, literal, valueCounter, type Data } from './model';

/** Strict JSON. `JSON.parse` would round large integers and hide a repeated key. */
export function parseJson(text: string, base = 0, countValue = valueCounter()): Data {
  const root: Data = { type: 'list', items: [] };
  const open: Data[] = [root];
  let key = { name: '', offset: 0 };

  const add = (value: Data, offset: number): void => {
    countValue(base + offset);
    const parent = open.at(-1)!;
    if (parent.type === 'list') parent.items.push(value);
    else if (parent.type === 'map') addEntry(parent.entries, key.name, value, base + key.offset);
  };
  const begin = (value: Data, offset: number): void => {
    if (open.length > limits.depth) throw tooDeep(base + offset);
    add(value, offset);
    open.push(value);
  };

  jsonc().visit(
    text,
    {
      onObjectBegin: (offset) => begin({ type: 'map', entries: new Map() }, offset),
      onArrayBegin: (offset) => begin({ type: 'list', items: [] }, offset),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (name, offset) => void (key = { name, offset }),
      onLiteralValue(value: unknown, offset, length) {
        if (typeof value === 'string') add({ type: 'string', value }, offset);
        else add(typeof value === 'number' ? decimal(text.slice(offset, offset + length)) : literal(value), offset);
      },
      onError(code, offset) {
        const words = jsonc()
          .printParseErrorCode(code)
          .replace(/\B[A-Z]/g, ' $&');
        throw new SyntaxProblem(words.toLowerCase(), base + offset);
      },
    },
    { disallowComments: true },
  );
  return root.items[0]!;
}

/** One value a line; blank lines are skipped. */
export function parseNdjson(text: string): Data {
  const items: Data[] = [];
  const countValue = valueCounter();
  const filled = /\S/g;
  for (let found; (found = filled.exec(text));) {
    const [start, next] = [text.lastIndexOf('\n', found.index) + 1, text.indexOf('\n', found.index)];
    filled.lastIndex = next < 0 ? text.length : next;
    items.push(parseJson(text.slice(start, filled.lastIndex), start, countValue));
  }
  return { type: 'list', items };
}
