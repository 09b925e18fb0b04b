// Puts revised data into the text that the old data was read from. What has not changed is copied.
import { type Data, membersOf } from '../../../../core/match/data/model';
import { isNested } from './revise';

/** How one data format is written. Placeholders in the data are tokens of a `LiftedText`. */
export interface FormatWriter {
  print(data: Data): string;
  /** Keeps the layout of the text, which ends in a newline. The result may not read back, and is checked. */
  splice(text: string, old: Data, revised: Data, origins: ReadonlyMap<Data, Data>): string;
}

/** Where a value is in the old text. */
export interface SourceRange {
  start: number;
  end: number;
  /** Between brackets and with commas, or else a line for each. */
  hasBrackets?: boolean;
  members?: Member[];
  /** How a string is quoted, in the format's own terms. */
  style?: string;
}

export interface Member {
  /** Where its key or dash is. */
  start: number;
  key?: string;
  value: SourceRange;
}

export interface Layout {
  /** The indentation of the member that holds the value. */
  indent: string;
  inBrackets: boolean;
  onOneLine: boolean;
}

export interface Printer {
  value(data: Data, layout: Layout, style?: string): string;
  member(key: string | number, data: Data, layout: Layout): string;
  /** For a member whose value cannot be swapped where it stands: all that follows its key or dash. */
  reprint?(member: Member, data: Data, layout: Layout): string | undefined;
}

const FIRST_COMMA = /^((?:\s|(?:#|\/\/).*(?=\n)|\/\*(?:(?!\*\/)[^])*\*\/)*),/;

/** What is between two members: the rest of the first one's line, and what leads to the second. */
function partGap(gap: string): { trail: string; lead: string } {
  const at = gap.replace(/\/\/.*|#.*|\/\*[^]*?\*\//g, (comment) => 'x'.repeat(comment.length)).indexOf('\n');
  return at < 0 ? { trail: '', lead: gap } : { trail: gap.slice(0, at), lead: gap.slice(at) };
}

export class DataSplicer {
  constructor(
    private readonly text: string,
    private readonly printer: Printer,
    private readonly origins: ReadonlyMap<Data, Data>,
  ) {}

  /** The new text for the value in this range. */
  value(sourceRange: SourceRange, old: Data, revised: Data, layout: Layout): string {
    if (revised === old) return this.text.slice(sourceRange.start, sourceRange.end);
    return this.canSplice(sourceRange, old, revised)
      ? this.members(sourceRange, old, revised)
      : this.printer.value(revised, layout, sourceRange.style);
  }

  private canSplice({ members }: SourceRange, old: Data, revised: Data): boolean {
    return !!members?.length && isNested(revised) && old.type === revised.type && old.tag === revised.tag;
  }

  private member(member: Member, old: Data, revised: Data, layout: Layout): string {
    const isSwapped = old !== revised && !this.canSplice(member.value, old, revised);
    return (
      (isSwapped && this.printer.reprint?.(member, revised, layout)) ||
      this.text.slice(member.start, member.value.start) + this.value(member.value, old, revised, layout)
    );
  }

  private members(sourceRange: SourceRange, old: Data, revised: Data): string {
    const { text } = this;
    const { hasBrackets = false } = sourceRange;
    const members = sourceRange.members!;
    const edge = hasBrackets ? 1 : 0;
    const between = [...members, { start: sourceRange.end - edge }].map(({ start }, i) =>
      text.slice(members[i - 1]?.value.end ?? sourceRange.start + edge, start),
    );
    const endsInComma = hasBrackets && FIRST_COMMA.test(between.at(-1)!);
    const gaps = between.map((gap) => partGap(hasBrackets ? gap.replace(FIRST_COMMA, '$1') : gap));
    if (!hasBrackets) gaps[members.length] = { trail: between.at(-1)!, lead: '' };
    const onOneLine = hasBrackets && !gaps.slice(0, -1).some(({ lead }) => lead.includes('\n'));
    const lineOf = ({ start }: Member): string => text.slice(text.lastIndexOf('\n', start) + 1, start);
    const indent = hasBrackets ? /^[ \t]*/.exec(lineOf(members.at(-1)!))![0] : ' '.repeat(lineOf(members[0]!).length);
    const layout = { indent, inBrackets: hasBrackets, onOneLine };
    const separator = onOneLine ? (members.length > 1 && gaps[1]!.lead === '' ? '' : ' ') : `\n${indent}`;

    const olds = new Map(membersOf(old));
    const oldOf = (i: number): Data | undefined => olds.get(members[i]!.key ?? i);
    const positionOf = new Map(members.map((_, i) => [oldOf(i), i]));
    const isListed = new Set(members.map(({ key }) => key));
    // A merge key is typed and is no data, and what it brings is data and is not typed.
    const merges = [...members.keys()].filter((i) => !oldOf(i));
    const pieces: { at?: number; text: string }[] = merges.map((at) => ({
      at,
      text: text.slice(members[at]!.start, members[at]!.value.end),
    }));
    for (const [key, value] of membersOf(revised)) {
      if (typeof key === 'string' && !isListed.has(key) && olds.get(key) === value) continue;
      const was = this.origins.get(value) ?? value;
      const at = positionOf.get(was);
      pieces.push({
        at,
        text:
          at === undefined ? this.printer.member(key, value, layout) : this.member(members[at]!, was, value, layout),
      });
    }

    const kept = new Set(pieces.map(({ at }) => at));
    const commentsAbove = (at: number): string => {
      let comments = '';
      for (let i = at - 1; i >= 0 && !kept.has(i); i--)
        comments = (onOneLine ? '' : gaps[i]!.lead.trimEnd()) + comments;
      return comments;
    };
    const body = pieces.map(({ at, text: piece }, i) => {
      const own = at === undefined ? '' : gaps[at]!.lead;
      const usual = i === 0 ? gaps[0]!.lead.replace(/^[^]*(?=\n)/, '') : at ? own : separator;
      const lead = own.trim() === '' || (i === 0 && !hasBrackets) ? usual : own;
      const above = at === undefined ? '' : commentsAbove(at) + (lead === own ? '' : own.trimEnd());
      const comma = hasBrackets && (i < pieces.length - 1 || endsInComma) ? ',' : '';
      const trail = at === undefined ? '' : gaps[at + 1]!.trail;
      const start =
        i === 0 && !hasBrackets && above.trim() !== ''
          ? above.trimStart() + separator
          : (i === 0 && above.trim() === '' ? '' : above) + lead;
      // After a block of text, a comment would be a part of it.
      return start + (hasBrackets ? piece + comma + trail : piece.replace(/\n|$/, (end) => trail + end));
    });
    const [open, close] = hasBrackets ? [text[sourceRange.start]!, text[sourceRange.end - 1]!] : ['', ''];
    return open + gaps[0]!.trail + body.join('') + commentsAbove(members.length) + gaps.at(-1)!.lead + close;
  }
}
