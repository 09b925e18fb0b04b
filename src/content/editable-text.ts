// Text that is changed in places, and keeps every other byte.
import { declaredEncoding, UTF8, type Encoding } from './encodings';
import { foldText } from './line-endings';
import type { Span } from './matcher';
import type { Pattern } from './pattern';

const NAMES_A_RETURN = /\r|\\(?:r|x0d|x\{0*d\}|u000d|015)/i;

export interface EditableText {
  /** Without the byte-order mark. */
  text: string;
  encoding: Encoding;
  toBytes(text: string): Buffer;
}

/** Read as its byte-order mark declares. Otherwise as UTF-8, in which any other byte survives too. */
export function editableText(bytes: Buffer): EditableText {
  const declared = declaredEncoding(bytes);
  const isFaithful = declared?.encode(declared.decode(bytes))?.equals(bytes);
  const [encoding, mark] = declared && isFaithful ? [declared, declared.mark] : [UTF8, Buffer.alloc(0)];
  return {
    text: encoding.decode(bytes.subarray(mark.length)),
    encoding,
    toBytes: (text) => Buffer.concat([mark, encoding.encode(text)!]),
  };
}

export function namesCarriageReturn({ source }: Pattern): boolean {
  return NAMES_A_RETURN.test(source);
}

/** CRLF counts as LF, unless the pattern names a CR. So `.*` never takes half of a line ending. */
export function matchesIn(text: string, pattern: Pattern): Span[] {
  if (!text.includes('\r\n') || namesCarriageReturn(pattern)) return pattern.spans(text);
  let [returns, next] = [0, text.indexOf('\r\n')];
  const unfolded = (offset: number): number => {
    for (; next >= 0 && next - returns < offset; returns++) next = text.indexOf('\r\n', next + 2);
    return offset + returns;
  };
  return pattern.spans(foldText(text)).map(({ start, end }) => ({ start: unfolded(start), end: unfolded(end) }));
}

/** The spans are in order, and do not overlap. */
export function replaceSpans<S extends Span>(text: string, spans: readonly S[], by: (span: S) => string): string {
  let [result, at] = ['', 0];
  for (const span of spans) {
    result += text.slice(at, span.start) + by(span);
    at = span.end;
  }
  return result + text.slice(at);
}
