// The events of `js-yaml`, which take a fraction of the time and memory of a document model.
import type { Event } from 'js-yaml';
import { jsYaml } from '../../util/libraries';
import { limits } from '../../util/limits';
import { SyntaxProblem, tooDeep } from './yaml-source';
import { checkMarks } from './bulk';
import { valueCounter } from './model';

// Each node needs one of these, and each escape.
const MARKS = /[,:?[{\\]|''|(?:-|\.\.\.)(?!\S)/;
const LONG_DIRECTIVE = /^\ufeff?%[^\n]{1000}/m;

/** The parser will not take the text, which a more lenient one might. */
export class Declined extends SyntaxProblem {}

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
    if (error instanceof SyntaxProblem) throw new Declined(error.message, error.offset);
    if (error instanceof RangeError) throw new Declined('a tag is too long', text.indexOf('!'));
    if (!(error instanceof jsYaml().YAMLException)) throw error;
    const offset = error.mark?.position ?? 0;
    throw error.reason.includes('maxDepth') ? tooDeep(offset) : new Declined(error.reason, offset);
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

export function eventsOf(text: string): Event[] {
  const events = parseEvents(text);
  if (events.length > limits.dataValues) checkValues(events);
  return events;
}
