import { jsonc } from '../../../util/libraries';
import { limits } from '../../../util/limits';
import { count } from '../../../util/words';
import { SyntaxProblem, tooDeep } from '../syntax-problem';
import { addEntry, literal, valueCounter, type Data, type FormatReader } from '../model';
import { decimal } from './numbers';

type JsonDialect = 'JSON' | 'JSONC' | 'NDJSON';

const [BACKSLASH, QUOTE, FILLER] = [0x5c, 0x22, 0x5f];

/** Blanks out escapes, keeping every offset. The scanner allocates for each escape, and millions exhaust the heap. */
function withoutEscapes(text: string): string {
  const first = text.indexOf('\\');
  if (first < 0) return text;
  const bytes = Buffer.from(text, 'utf16le');
  for (let at = first; at < text.length; at++) {
    if (text.charCodeAt(at) !== BACKSLASH) continue;
    bytes[at * 2] = FILLER;
    const next = text.charCodeAt(at + 1);
    if (next === BACKSLASH || next === QUOTE) bytes[++at * 2] = FILLER;
  }
  return bytes.toString('utf16le');
}

/** The scanner also allocates for each space in a row. */
function checkSpaces(text: string, base: number): void {
  const isSpace = (at: number): boolean => text[at] === ' ' || text[at] === '\t';
  // A run that is past the limit covers one of these places.
  for (let at = limits.jsonSpaces; at < text.length; at += limits.jsonSpaces) {
    let [start, end] = [at, at];
    while (isSpace(start - 1)) start--;
    while (isSpace(end) && end - start <= limits.jsonSpaces) end++;
    if (end - start > limits.jsonSpaces)
      throw new SyntaxProblem(`it is past the limit of ${count(limits.jsonSpaces, 'space')} in a row`, base + start);
  }
}

function unquote(quoted: string, offset: number): string {
  try {
    return quoted.includes('\\') ? (JSON.parse(quoted) as string) : quoted.slice(1, -1);
  } catch {
    throw new SyntaxProblem('invalid escape character', offset);
  }
}

/** What JSONC would have allowed at the place where JSON fails. */
function extensionAt(text: string, offset: number): string | undefined {
  if (/^\/[/*]/.test(text.slice(offset, offset + 2))) return 'comments';
  const isAfterComma = /^[\]}]/.test(text.charAt(offset)) && text.slice(0, offset).trimEnd().endsWith(',');
  return isAfterComma ? 'trailing commas' : undefined;
}

/** "//" is a comment by npm's custom, and may be repeated. The later ones are numbered, so that each is still compared. */
function freeKey(key: string, entries: Map<string, Data>): string {
  let free = key;
  for (let number = 2; key === '//' && entries.has(free); number++) free = `// (${number})`;
  return free;
}

/** `JSON.parse` would round large integers and hide a repeated key. */
function parse(text: string, dialect: JsonDialect, base = 0, countValues = valueCounter()): Data {
  checkSpaces(text, base);
  const root: Data = { type: 'list', items: [] };
  const open: Data[] = [root];
  let key = { name: '', offset: 0 };

  const stringAt = (offset: number, length: number): string =>
    unquote(text.slice(offset, offset + length), base + offset);
  const add = (value: Data, offset: number): void => {
    countValues(base + offset);
    const parent = open.at(-1)!;
    if (parent.type === 'list') parent.items.push(value);
    else if (parent.type === 'map')
      addEntry(parent.entries, freeKey(key.name, parent.entries), value, base + key.offset);
  };
  const begin = (value: Data, offset: number): void => {
    if (open.length > limits.depth) throw tooDeep(base + offset);
    add(value, offset);
    open.push(value);
  };

  jsonc().visit(
    withoutEscapes(text),
    {
      onObjectBegin: (offset) => begin({ type: 'map', entries: new Map() }, offset),
      onArrayBegin: (offset) => begin({ type: 'list', items: [] }, offset),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (_, offset, length) => void (key = { name: stringAt(offset, length), offset }),
      onLiteralValue(value: unknown, offset, length) {
        if (typeof value === 'string') add({ type: 'string', value: stringAt(offset, length) }, offset);
        else if (typeof value === 'number') add(decimal(text.slice(offset, offset + length), base + offset), offset);
        else add(literal(value), offset);
      },
      onError(code, offset) {
        const words = jsonc()
          .printParseErrorCode(code)
          .replace(/\B[A-Z]/g, ' $&');
        const extension = dialect === 'JSON' && extensionAt(text, offset);
        const hint = extension ? `. JSON has no ${extension}; to allow them, write JSONC in place of JSON` : '';
        throw new SyntaxProblem(words.toLowerCase() + hint, base + offset);
      },
    },
    { disallowComments: dialect !== 'JSONC', allowTrailingComma: dialect === 'JSONC' },
  );
  return root.items[0]!;
}

/** One value a line; blank lines are skipped. */
function parseNdjson(text: string): Data {
  const items: Data[] = [];
  const countValues = valueCounter();
  const filled = /\S/g;
  for (let found; (found = filled.exec(text));) {
    const [start, next] = [text.lastIndexOf('\n', found.index) + 1, text.indexOf('\n', found.index)];
    filled.lastIndex = next < 0 ? text.length : next;
    items.push(parse(text.slice(start, filled.lastIndex), 'NDJSON', start, countValues));
  }
  return { type: 'list', items };
}

// A CR is only white space here.
const foldLineEndings = (text: string): string => text;

export const json: FormatReader = { foldLineEndings, parse: (text) => parse(text, 'JSON') };
/** JSON with comments and trailing commas. */
export const jsonWithComments: FormatReader = { foldLineEndings, parse: (text) => parse(text, 'JSONC') };
export const ndjson: FormatReader = { foldLineEndings, parse: parseNdjson };
