// Matches plain text in which only paths may be spelled in several ways. It needs no library, and takes a text of any length.
import { TRIVIAL_WORK, type Anchor, type Matcher, type Span } from './matcher';
import { showParts, type Part } from './placeholders';

export function plainMatcher(parts: readonly Part[]): Matcher {
  const pieces = parts
    .filter((part) => part !== '')
    .map((part) => (typeof part === 'string' ? part : new RegExp(part.expression, 'y')));
  const first = typeof pieces[0] === 'string' ? pieces[0] : new RegExp(pieces[0]!, 'g');

  function spanAt(text: string, start: number): Span | undefined {
    let end = start;
    for (const piece of pieces) {
      if (typeof piece === 'string') {
        if (!text.startsWith(piece, end)) return undefined;
        end += piece.length;
      } else {
        piece.lastIndex = end;
        if (!piece.test(text)) return undefined;
        end = piece.lastIndex;
      }
    }
    return { start, end };
  }

  function nextStart(text: string, from: number): number {
    if (typeof first === 'string') return text.indexOf(first, from);
    first.lastIndex = from;
    return first.exec(text)?.index ?? -1;
  }

  function spanFrom(text: string, from: number): Span | undefined {
    for (let at = nextStart(text, from); at >= 0; at = nextStart(text, at + 1)) {
      const span = spanAt(text, at);
      if (span) return span;
    }
    return undefined;
  }

  function locate(text: string, anchor: Anchor): Span | undefined {
    const span = anchor === 'anywhere' ? spanFrom(text, 0) : spanAt(text, 0);
    return anchor === 'whole' && span?.end !== text.length ? undefined : span;
  }

  const { length } = showParts(parts);
  return {
    isBriefOn: (textLength) => textLength * length < TRIVIAL_WORK,
    test: (text, anchor) => locate(text, anchor) !== undefined,
    locate,
    *all(text) {
      for (let span = spanFrom(text, 0); span; span = spanFrom(text, span.end)) yield span;
    },
  };
}
