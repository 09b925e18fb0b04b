// Where the headers, keys and values of a valid TOML text are.
import { toml } from '../../../../../../core/util/libraries';
import { endOfString } from '../../../../../../core/match/data/formats/toml/scan';
import type { Member, SourceRange } from '../../splice';

export type Path = (string | number)[];

/** A header, or a key and its value. */
export interface Statement {
  /** From the start of its first line to the end of its last. */
  start: number;
  end: number;
  path: Path;
  /** How much of the path is its header's. */
  depth: number;
  value?: SourceRange;
}

const BLANK = /(?:\s|#.*)*/y;
const KEY = /(?:"(?:[^"\\]|\\.)*"|'[^']*'|[^"'=\]])*/y;
const BARE = /[^\n#,\]}]*[^\s#,\]}]/y;

function namesIn(key: string): string[] {
  const names: string[] = [];
  for (let at: unknown = toml().parse(`${key} = 0`); typeof at === 'object'; at = Object.values(at as object)[0])
    names.push(Object.keys(at as object)[0]!);
  return names;
}

export function statementsOf(text: string): Statement[] {
  let at = 0;
  const take = (token: RegExp): string => {
    token.lastIndex = at;
    const found = token.exec(text)?.[0] ?? '';
    at += found.length;
    return found;
  };
  const takeKey = (): string[] => {
    const names = namesIn(take(KEY));
    take(/[=\]]+[ \t]*/y);
    return names;
  };

  function takeValue(): SourceRange {
    const [start, mark] = [at, text[at]!];
    if (mark === '"' || mark === "'") return { start, end: (at = endOfString(text, at)), style: mark };
    if (mark !== '[' && mark !== '{') return { start, end: start + take(BARE).length };
    const members: Member[] = [];
    let hasDottedKey = false;
    for (at++, take(BLANK); !']}'.includes(text[at]!); take(BLANK), take(/,/y), take(BLANK)) {
      const [from, names] = [at, mark === '{' ? takeKey() : []];
      hasDottedKey ||= names.length > 1;
      members.push({ start: from, key: names[0], value: takeValue() });
    }
    return { start, end: ++at, hasBrackets: true, members: hasDottedKey ? undefined : members };
  }

  const statements: Statement[] = [];
  const lastItems = new Map<string, number>();
  let table: Path = [];
  for (take(BLANK); at < text.length; take(BLANK)) {
    const start = text.lastIndexOf('\n', at) + 1;
    const brackets = take(/\[+/y);
    const names = takeKey();
    if (brackets) table = [];
    names.forEach((name, i) => {
      if (!brackets) return;
      const id = JSON.stringify((table = [...table, name]));
      if (brackets === '[[' && i === names.length - 1) lastItems.set(id, (lastItems.get(id) ?? -1) + 1);
      if (lastItems.has(id)) table.push(lastItems.get(id)!);
    });
    const value = brackets ? undefined : takeValue();
    take(/[^\n]*/y);
    statements.push({ start, end: at, path: brackets ? table : [...table, ...names], depth: table.length, value });
  }
  return statements;
}
