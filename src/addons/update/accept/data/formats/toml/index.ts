import { type Data, membersOf } from '../../../../../../core/match/data/model';
import { DataSplicer, type FormatWriter, type Printer, type Layout } from '../../splice';
import { jsonString } from '../json';
import { isNested } from '../../revise';
import { statementsOf, type Path, type Statement } from './statements';

const LAYOUT: Layout = { indent: '', inBrackets: true, onOneLine: true };

const keyOf = (path: Path): string =>
  path.flatMap((name) => (typeof name === 'number' ? [] : /^[\w-]+$/.test(name) ? name : jsonString(name))).join('.');

const printer: Printer = {
  value(data, _layout, style) {
    if (data.type === 'literal') return data.shown;
    if (data.type === 'string')
      return style === "'" && !/['\p{Cc}]|<(?:regexp|capture):/u.test(data.value)
        ? `'${data.value}'`
        : jsonString(data.value);
    const inner = membersOf(data)
      .map(([key, one]) => printer.member(key, one, LAYOUT))
      .join(', ');
    return data.type === 'list' ? `[${inner}]` : inner ? `{ ${inner} }` : '{}';
  },
  member: (key, data) => (typeof key === 'string' ? `${keyOf([key])} = ` : '') + printer.value(data, LAYOUT),
};

const isTableList = (data: Data): boolean =>
  data.type === 'list' && isNested(data) && data.items.every(({ type }) => type === 'map');
// Each placeholder is a key of its own, so one cannot be repeated in headers.
const takesHeaders = (key: string | number, data: Data): boolean =>
  !String(key).includes('\ue000') && (data.type === 'map' || isTableList(data));
const lineOf = (path: Path, data: Data): string => `${keyOf(path)} = ${printer.value(data, LAYOUT)}`;

function tableLines(path: Path, data: Data): string[] {
  if (data.type === 'list') return data.items.flatMap((item, i) => tableLines([...path, i], item));
  const members = membersOf(data);
  const own = members.flatMap(([key, one]) => (takesHeaders(key, one) ? [] : lineOf([key], one)));
  const header = typeof path.at(-1) === 'number' ? `[[${keyOf(path)}]]` : `[${keyOf(path)}]`;
  const isImplied = path.length === 0 || (own.length === 0 && members.length > 0 && typeof path.at(-1) === 'string');
  const below = members.flatMap(([key, one]) => (takesHeaders(key, one) ? tableLines([...path, key], one) : []));
  return [...(isImplied ? [] : ['', header]), ...own, ...below];
}

function splice(text: string, old: Data, revised: Data, origins: ReadonlyMap<Data, Data>): string {
  const statements = statementsOf(text);
  const splicer = new DataSplicer(text, printer, origins);
  const changed = new Map<Statement, string | undefined>();
  const added = new Map<Statement | undefined, { keys: string[]; tables: string[] }>();
  const after = (statement?: Statement): { keys: string[]; tables: string[] } =>
    added.get(statement) ?? added.set(statement, { keys: [], tables: [] }).get(statement)!;
  const endOfSection = (statement?: Statement): Statement | undefined => {
    let at = statement ? statements.indexOf(statement) : -1;
    while (statements[at + 1]?.value) at++;
    return statements[at];
  };

  /** `own` are the statements at and below the path. */
  function visit(path: Path, was: Data, now: Data, own: Statement[]): void {
    const single = own.find((one) => one.value && one.path.length === path.length);
    if (single) {
      const { start, end, value } = single;
      changed.set(
        single,
        text.slice(start, value!.start) + splicer.value(value!, was, now, LAYOUT) + text.slice(value!.end, end),
      );
      return;
    }
    const keysOf = new Map(membersOf(was).map(([key, one]) => [one, key]));
    const under = (key: string | number): Statement[] => own.filter((one) => one.path[path.length] === key);
    const header = own.find((one) => one.path.length === path.length);
    const dotted = own.findLast((one) => one.value && one.depth < path.length);
    let previous: Statement | undefined;
    let previousKey = header;
    const loose: string[] = [];
    for (const [key, one] of membersOf(now)) {
      const origin = origins.get(one) ?? one;
      const oldKey = keysOf.get(origin);
      const typed = oldKey === undefined ? [] : under(oldKey);
      const isValue = typed.length === 1 && typed[0]!.value && typed[0]!.path.length === path.length + 1;
      if (
        oldKey !== undefined &&
        (isValue || one === origin || (one.type === origin.type && takesHeaders('', one) && isNested(one)))
      ) {
        keysOf.delete(origin);
        if (one !== origin) visit([...path, oldKey], origin, one, typed);
        previous = typed.at(-1);
        previousKey = typed.findLast(({ value, depth }) => value && depth <= path.length) ?? previousKey;
      } else if (typeof key === 'number') {
        after(previous ?? statements[statements.indexOf(own[0]!) - 1]).tables.push(...tableLines([...path, key], one));
      } else if (dotted) after(previousKey ?? dotted).keys.push(lineOf([...path.slice(dotted.depth), key], one));
      else if (takesHeaders(key, one)) after(endOfSection(own.at(-1))).tables.push(...tableLines([...path, key], one));
      else (header || path.length === 0 ? after(previousKey).keys : loose).push(lineOf([key], one));
    }
    if (loose.length > 0) after(endOfSection(own.at(-1))).tables.unshift('', `[${keyOf(path)}]`, ...loose);
    for (const key of keysOf.values()) for (const one of under(key)) changed.set(one, undefined);
  }
  visit([], old, revised, statements);

  const linesAfter = (statement?: Statement): string =>
    [...after(statement).keys, ...after(statement).tables].map((line) => `${line}\n`).join('');
  const pieces = statements.map((statement, i) => {
    const above = text.slice((statements[i - 1]?.end ?? -1) + 1, statement.start);
    const own = changed.has(statement) ? changed.get(statement) : text.slice(statement.start, statement.end);
    return (own === undefined ? (above.trim() ? above : '') : `${above}${own}\n`) + linesAfter(statement);
  });
  const rest = text.slice((statements.at(-1)?.end ?? -1) + 1);
  const whole = statements.length === 0 ? rest.trimStart() + linesAfter() : linesAfter() + pieces.join('') + rest;
  return text.startsWith('\n') && statements.length > 0 ? whole : whole.replace(/^\n/, '');
}

export const toml: FormatWriter = { print: (data) => tableLines([], data).join('\n').trimStart(), splice };
