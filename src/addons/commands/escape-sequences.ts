// The control sequences of ECMA-48, which a terminal acts on and does not show.

const [BEL, CAN, SUB, ESC] = [0x07, 0x18, 0x1a, 0x1b];
// ESC and a byte from 0x40 to 0x5f also has a form of one character, U+0080 to U+009F. In UTF-8 it starts with this.
const C1_LEAD = 0xc2;
const C1_OFFSET = 0x40;

const byteOf = (character: string): number => character.charCodeAt(0);
const [CSI, OSC, ST] = [byteOf('['), byteOf(']'), byteOf('\\')];
// DCS, SOS, OSC, PM and APC.
const OPENS_STRING = new Set([...'PX]^_'].map(byteOf));

const isBetween = (byte: number | undefined, low: number, high: number): boolean =>
  byte !== undefined && byte >= low && byte <= high;

/** The byte that follows ESC, or its equivalent in a C1 control. Both forms take two bytes. */
function kindAt(bytes: Buffer, at: number): number | undefined {
  if (bytes[at] === ESC) return bytes[at + 1];
  return bytes[at] === C1_LEAD && isBetween(bytes[at + 1], 0x80, 0x9f) ? bytes[at + 1]! - C1_OFFSET : undefined;
}

/** Bytes from the space to `lastInner`, then a final one. A terminal drops one that is cancelled or started anew. */
function endOfControl(bytes: Buffer, from: number, lastInner: number): number | undefined {
  let at = from;
  while (isBetween(bytes[at], 0x20, lastInner)) at++;
  if (isBetween(bytes[at], lastInner + 1, 0x7e) || bytes[at] === CAN || bytes[at] === SUB) return at + 1;
  return bytes[at] === ESC ? at : undefined;
}

/** The search stops at the next sequence, so no byte is searched twice. */
function endOfString(bytes: Buffer, from: number, endsAtBell: boolean): number | undefined {
  for (let at = from; at < bytes.length; at++) {
    if (endsAtBell && bytes[at] === BEL) return at + 1;
    if (bytes[at] === CAN || bytes[at] === SUB) return undefined;
    const kind = kindAt(bytes, at);
    if (kind !== undefined) return kind === ST ? at + 2 : undefined;
  }
  return undefined;
}

function endOfSequence(bytes: Buffer, at: number): number | undefined {
  const kind = kindAt(bytes, at);
  if (kind === undefined) return undefined;
  if (kind === CSI) return endOfControl(bytes, at + 2, 0x3f);
  if (OPENS_STRING.has(kind)) return endOfString(bytes, at + 2, kind === OSC);
  return bytes[at] === ESC ? endOfControl(bytes, at + 1, 0x2f) : undefined;
}

/** A sequence that does not end stays as it is, because it cannot be told from the text after it. */
export function withoutEscapeSequences(bytes: Buffer): Buffer {
  if (!bytes.includes(ESC) && !bytes.includes(C1_LEAD)) return bytes;
  const plain = Buffer.alloc(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length;) {
    const byte = bytes[at]!;
    const end = byte === ESC || byte === C1_LEAD ? endOfSequence(bytes, at) : undefined;
    if (end === undefined) plain[length++] = byte;
    at = end ?? at + 1;
  }
  return length === bytes.length ? bytes : plain.subarray(0, length);
}
