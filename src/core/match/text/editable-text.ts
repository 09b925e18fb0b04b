// Text that is changed in places, and keeps every other byte.
import { declaredEncoding, UTF8, type Encoding } from './encodings';
import type { Pattern } from './pattern';
import { Splicer } from './splicer';

const NAMES_A_RETURN = /\r|\\(?:r|x0d|x\{0*d\}|u000d|015)/i;

interface EditableText {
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
export function forEachMatchIn(text: string, pattern: Pattern, visit: (start: number, end: number) => void): void {
  let [returns, next] = [0, text.indexOf('\r\n')];
  if (next < 0 || namesCarriageReturn(pattern)) return pattern.forEachMatch(text, visit);
  const folded = new Splicer(text);
  for (let at = next; at >= 0; at = text.indexOf('\r\n', at + 2)) folded.replace(at, at + 1, '');
  const unfolded = (offset: number): number => {
    for (; next >= 0 && next - returns < offset; returns++) next = text.indexOf('\r\n', next + 2);
    return offset + returns;
  };
  pattern.forEachMatch(folded.finish(), (start, end) => visit(unfolded(start), unfolded(end)));
}
