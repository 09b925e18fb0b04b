// What a scan of many files looks for in their raw bytes.
import type { AbsenceCheck, Needle } from '../../filesystem/extras';
import { UTF8, WIDE_ENCODINGS } from './encodings';
import type { Pattern } from './pattern';
import { escapesPastAscii, isAscii, needlesOf, requiredLiteralsOf, type RequiredLiteral } from './prefilter';
import { COMPRESSED_STARTS, inBase64 } from './wrappings';

// What some writer of JSON escapes.
const MAY_BE_ESCAPED = /["\\/<>&'=+`]/;

/** The longest piece of a literal that is the same with JSON's escapes. */
function unescapedPiece({ text, next = '' }: RequiredLiteral): RequiredLiteral {
  const [longest = ''] = text.split(MAY_BE_ESCAPED).sort((a, b) => b.length - a.length);
  return longest === ''
    ? { text, next: next || undefined }
    : { text: longest, next: (text + next)[text.indexOf(longest) + longest.length] };
}

// Characters of source code, the most frequent first.
const FREQUENT = ' etrnoasiclpdum\nh.f,g()"y/b\'v=;:_-ACSE{}Tw*xI0k1RPDOMNL2F';

/** A search stops at each byte that equals its first, so it is several times faster from the rarest one. */
function fromRarestByte({ bytes, next }: Needle): Needle {
  const rank = (byte: number): number => (FREQUENT + String.fromCharCode(byte)).indexOf(String.fromCharCode(byte));
  const ranks = [...bytes.subarray(0, Math.max(bytes.length - 1, 1))].map(rank);
  const at = ranks.reduce((rarest, one, i) => (one > ranks[rarest]! ? i : rarest), 0);
  return { before: bytes.subarray(0, at), bytes: bytes.subarray(at), next };
}

/**
 * A quick check of raw bytes. A file that passes it has none of the patterns, wrapped or not, unless it is in brotli.
 * Any other needs a full `search`.
 */
export function absenceCheck(patterns: Pattern[]): AbsenceCheck | undefined {
  // For non-ASCII text `search` may answer "undecidable", so a file must not pass here.
  if (
    !patterns.every((pattern) => requiredLiteralsOf(pattern) && isAscii(pattern.source) && !escapesPastAscii(pattern))
  )
    return undefined;
  const pieces = patterns.flatMap((pattern) => requiredLiteralsOf(pattern)!).map(unescapedPiece);
  const literals = [...new Map(pieces.map((literal) => [JSON.stringify(literal), literal])).values()];
  const encoded = literals.flatMap(({ text, next = '' }) =>
    inBase64(Buffer.from(text + next.replace(MAY_BE_ESCAPED, ''))),
  );
  // ASCII is the same in Latin-1.
  return {
    lacks: needlesOf(literals, UTF8).map(fromRarestByte),
    lacksAtStart: COMPRESSED_STARTS,
    lacksBeside: [
      { mark: Buffer.of(0), needles: WIDE_ENCODINGS.flatMap((encoding) => needlesOf(literals, encoding)) },
      // The end of "base64,": a search is fastest where its first byte is rare.
      { mark: Buffer.from('64,'), needles: encoded.map((bytes) => ({ bytes })) },
    ],
  };
}
