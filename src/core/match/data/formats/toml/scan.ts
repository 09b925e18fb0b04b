import { limits } from '../../../../util/limits';
import { count } from '../../../../util/words';
import { SyntaxProblem, tooDeep } from '../../syntax-problem';
import type { Span } from '../../../text/matcher';

const MOST_TOKENS_A_VALUE = 8;

/** Where the string that opens here ends, or the text does. */
export function endOfString(text: string, start: number): number {
  const mark = text[start]!;
  const close = text.startsWith(mark.repeat(3), start) ? mark.repeat(3) : mark;
  for (let at = start + close.length; at < text.length; at++) {
    if (text[at] === '\\' && mark === '"') at++;
    else if (text[at] === mark && text.startsWith(close, at)) {
      // Up to two more quotes are the string's own.
      const own = close === mark || text[at + 3] !== mark ? 0 : text[at + 4] === mark ? 2 : 1;
      return at + close.length + own;
    }
  }
  return text.length;
}

/** Finds the values that have no quotes, and refuses a text that is past a limit. Its syntax is left to the library. */
export function bareValuesOf(text: string): Span[] {
  const tokens = /#[^\n]*|[\n"'=,[\]{}]|\d{4}-\d\d-\d\d \d[^ \t\n#,\]}]*|[^ \t\n#"'=,[\]{}]+/g;
  const spans: Span[] = [];
  const open: string[] = [];
  let [isValue, values, keyDepth, seen] = [false, 0, 0, 0];
  const countValue = (offset: number): void => {
    if (++values > limits.tomlValues)
      throw new SyntaxProblem(`it is past the limit of ${count(limits.tomlValues, 'TOML key')} and items`, offset);
  };
  const countKeys = (token: string, offset: number): void => {
    for (const name of token.split('.', limits.depth + 2)) {
      if (name === '') continue;
      if (open.length + ++keyDepth > limits.depth) throw tooDeep(offset);
      countValue(offset);
    }
  };

  for (let found; (found = tokens.exec(text));) {
    const [token, start] = [found[0], found.index];
    if (token.startsWith('#')) continue;
    // No valid text has this many, so the library will find the fault before it gets here.
    if (token !== '\n' && ++seen > (values + 1) * MOST_TOKENS_A_VALUE) return spans;
    if (token === '"' || token === "'") tokens.lastIndex = endOfString(text, start);
    if (token === '\n' || token === '=' || token === ',') {
      keyDepth = 0;
      if (token === '=') isValue = true;
      else if (token === ',' || open.length === 0) isValue = open.at(-1) === '[';
    } else if (token === ']' || token === '}') {
      open.pop();
      isValue = false;
    } else if (!isValue) {
      if (token !== '[') countKeys(token, start);
    } else {
      if (open.at(-1) === '[') countValue(start);
      if (token === '[' || token === '{') {
        if (open.push(token) >= limits.depth) throw tooDeep(start);
      } else if (token !== '"' && token !== "'") spans.push({ start, end: tokens.lastIndex });
      isValue = token === '[';
    }
  }
  return spans;
}
