// Large YAML, read from the events of `js-yaml`, which take a fraction of the time and memory of a syntax tree.
import type { AliasEvent, DocumentEvent, Event, MappingEvent, ScalarEvent, SequenceEvent } from 'js-yaml';
import { jsYaml } from '../../../../util/libraries';
import { limits } from '../../../../util/limits';
import { unanchored, LargeParserRefusal } from './source';
import { SyntaxProblem, tooDeep } from '../../syntax-problem';
import { valueCounter, type Data } from '../../model';
import { resolveScalar, MapBuilder, streamOf, tagged } from './values';
import { checkMarks } from '../size-limits';

// Each node and each escape needs one of these, so their number bounds the memory that the parser takes.
const MARKS = /[,:?[{\\]|''|(?:-|\.\.\.)(?!\S)/;
const LONG_DIRECTIVE = /^\ufeff?%[^\n]{1000}/m;

function parseEvents(text: string): Event[] {
  try {
    checkMarks(text, MARKS, 'YAML mark');
    checkMarks(text, /\n/, 'line break');
    const directive = text.includes('%') ? text.search(LONG_DIRECTIVE) : -1;
    if (directive >= 0) throw new SyntaxProblem('this directive is too long', directive);
    // Its own refusal takes each NUL for a line, and lists them all.
    if (text.includes('\0')) throw new SyntaxProblem('it has a NUL', text.indexOf('\0'));
    const mark = text.indexOf('\n\ufeff');
    if (mark >= 0) throw new SyntaxProblem('it has a byte-order mark after its start', mark + 1);
    // The parser looks one level ahead, for a key.
    return jsYaml().parseEvents(text, { maxDepth: limits.depth + 2 });
  } catch (error) {
    if (error instanceof SyntaxProblem) throw new LargeParserRefusal(error.message, error.offset);
    if (error instanceof RangeError) throw new LargeParserRefusal('a tag is too long', text.indexOf('!'));
    if (!(error instanceof jsYaml().YAMLException)) throw error;
    const offset = error.mark?.position ?? 0;
    throw error.reason.includes('maxDepth') ? tooDeep(offset) : new LargeParserRefusal(error.reason, offset);
  }
}

/** Counting is far quicker than making the values. */
function checkValues(events: Event[]): void {
  const { EVENT_ID } = jsYaml();
  const countValues = valueCounter();
  const open: { isMap: boolean; children: number }[] = [];
  let offset = 0;
  for (const event of events) {
    if (event.type === EVENT_ID.POP) {
      open.pop();
      continue;
    }
    if (event.type === EVENT_ID.SCALAR) offset = Math.max(offset, event.valueStart);
    const parent = open.at(-1);
    if (parent && !(parent.isMap && parent.children++ % 2 === 0)) countValues(offset);
    if (event.type !== EVENT_ID.SCALAR && event.type !== EVENT_ID.ALIAS)
      open.push({ isMap: event.type === EVENT_ID.MAPPING, children: 0 });
  }
}

function eventsOf(text: string): Event[] {
  const events = parseEvents(text);
  if (events.length > limits.dataValues) checkValues(events);
  return events;
}

type NodeEvent = ScalarEvent | SequenceEvent | MappingEvent;

/** An alias shares the data, but counts against the limits as a copy would. `data` is unset while the node is being read. */
interface AnchoredNode {
  data?: Data;
  inner: number;
  levels: number;
}

function tagOf(written: string, prefixes: Map<string, string>, offset: number): string {
  if (written === '!') return written;
  if (written.startsWith('!<')) return written.slice(2, -1);
  const handle = written.slice(0, written.lastIndexOf('!') + 1);
  const suffix = written.slice(handle.length);
  const prefix = prefixes.get(handle) ?? (handle === '!!' ? 'tag:yaml.org,2002:' : undefined);
  if (suffix === '') throw new SyntaxProblem(`the ${written} tag has no suffix`, offset);
  try {
    return prefix === undefined ? written : prefix + decodeURIComponent(suffix);
  } catch {
    throw new SyntaxProblem('this tag has a "%" that is no escape', offset);
  }
}

export function parseLargeYaml(text: string): Data {
  const { EVENT_ID, SCALAR_STYLE, getScalarValue } = jsYaml();
  // Taken from the end, so that each is freed as the data grows.
  const events = eventsOf(text).reverse();
  const anchors = new Map<string, AnchoredNode>();
  const countValues = valueCounter();
  const prefixes = new Map<string, string>();
  let [offset, deepest] = [0, 0];

  const isPlain = (event: Event): boolean => event.type === EVENT_ID.SCALAR && event.style === SCALAR_STYLE.PLAIN;
  const isEmpty = (event: Event): boolean =>
    event.type === EVENT_ID.SCALAR &&
    isPlain(event) &&
    Math.max(event.valueStart, event.tagStart, event.anchorStart) < 0;
  const takeEnd = (): boolean => events.at(-1)!.type === EVENT_ID.POP && events.pop() !== undefined;

  /** An empty scalar has no place of its own, and takes that of the node before it. */
  function offsetOf(event: NodeEvent | AliasEvent): number {
    if (event.type === EVENT_ID.ALIAS) return event.anchorStart - 1;
    if (event.type !== EVENT_ID.SCALAR) return event.start;
    const isQuoted = event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED;
    return event.valueStart < 0 ? offset : event.valueStart - (isQuoted ? 1 : 0);
  }

  function reach(depth: number): void {
    if (depth > limits.depth) throw tooDeep(offset);
    deepest = Math.max(deepest, depth);
  }

  function read(depth: number, isKey = false): Data {
    const event = events.pop() as NodeEvent | AliasEvent;
    offset = offsetOf(event);
    reach(depth);
    if (!isKey) countValues(offset);
    if (event.type === EVENT_ID.ALIAS) return readAlias(text.slice(event.anchorStart, event.anchorEnd), depth);
    return event.anchorStart < 0 ? readNode(event, depth) : readAnchored(event, depth);
  }

  function readAlias(name: string, depth: number): Data {
    const anchor = anchors.get(name);
    if (!anchor) throw unanchored(name, offset);
    if (!anchor.data) throw tooDeep(offset);
    reach(depth + anchor.levels);
    countValues(offset, anchor.inner);
    return anchor.data;
  }

  function readAnchored(event: NodeEvent, depth: number): Data {
    const anchor: AnchoredNode = { data: undefined, inner: 0, levels: 0 };
    anchors.set(text.slice(event.anchorStart, event.anchorEnd), anchor);
    const [valuesBefore, deepestBefore] = [countValues(offset, 0), deepest];
    deepest = depth;
    anchor.data = readNode(event, depth);
    anchor.inner = countValues(offset, 0) - valuesBefore;
    anchor.levels = deepest - depth;
    reach(deepestBefore);
    return anchor.data;
  }

  function readNode(event: NodeEvent, depth: number): Data {
    const tag = event.tagStart < 0 ? undefined : tagOf(text.slice(event.tagStart, event.tagEnd), prefixes, offset);
    if (event.type === EVENT_ID.SCALAR)
      return tagged(resolveScalar(getScalarValue(text, event), isPlain(event), tag, offset), tag);
    const data = event.type === EVENT_ID.SEQUENCE ? readList(depth + 1) : readMap(depth + 1);
    return tag === '!' ? data : tagged(data, tag);
  }

  function readList(depth: number): Data {
    const items: Data[] = [];
    while (!takeEnd()) items.push(read(depth));
    // A list that has grown keeps room for sixteen more.
    return { type: 'list', items: items.slice() };
  }

  function readMap(depth: number): Data {
    const map = new MapBuilder();
    while (!takeEnd()) {
      const key = events.at(-1) as NodeEvent | AliasEvent;
      const keyOffset = offsetOf(key);
      map.add(read(depth, true), isPlain(key), read(depth), keyOffset);
    }
    return map.finish();
  }

  const documents: Data[] = [];
  while (events.length > 0) {
    if (anchors.size > 0) anchors.clear();
    if (prefixes.size > 0) prefixes.clear();
    for (const directive of (events.pop() as DocumentEvent).directives)
      if (directive.kind === 'tag') prefixes.set(directive.handle, directive.prefix);
    if (isEmpty(events.at(-1)!)) events.pop();
    else documents.push(read(1));
    takeEnd();
  }
  return streamOf(documents);
}
