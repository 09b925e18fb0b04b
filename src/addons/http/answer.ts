// What to send for a file: all of it, or ranges.
import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http';
import { posix } from 'node:path';
import { crypto, mrmime, rangeParser } from '../../core/util/libraries';
import { count } from '../../core/util/words';
import { chunksOf, type Chunks } from '../../core/filesystem/traversal/chunks';
import type { Served } from './lookup';

export interface Answer {
  status: number;
  headers: OutgoingHttpHeaders;
  /** A piece is valid until the next is asked for. Skipped bytes yield an empty one, so the sender can stop early. */
  body: Chunks;
  /** Why the request failed. */
  refusal?: string;
}

/** Both ends are included. */
interface Range {
  start: number;
  end: number;
}

interface Part extends Range {
  heading?: Buffer;
}

const UNSATISFIABLE = -1;

/** The reason is for the scenario's report, and the client gets only the status. */
export function emptyAnswer(status: number, headers: OutgoingHttpHeaders = {}, refusal?: string): Answer {
  return { status, headers: { ...headers, 'Content-Length': 0 }, body: chunksOf(new Uint8Array()), refusal };
}

function typeOf(name: string): string {
  const { mimes } = mrmime();
  const extension = posix.extname(name).slice(1).toLowerCase();
  const type = Object.hasOwn(mimes, extension) ? mimes[extension]! : 'application/octet-stream';
  return type.startsWith('text/') ? `${type}; charset=utf-8` : type;
}

/** Undefined for the whole file, and empty where no range can be satisfied. */
function rangesOf({ range, 'if-range': condition }: IncomingHttpHeaders, size: number): Range[] | undefined {
  // No validator is ever sent, so none can match.
  if (range === undefined || !/^bytes=/i.test(range) || condition !== undefined) return undefined;
  // A suffix that is longer than the file means all of it, which range-parser takes for unsatisfiable.
  const clamped = range.replace(
    /([=,]\s*-)(\d+)/g,
    (_, lead: string, length: string) => lead + Math.min(+length, size),
  );
  const ranges = rangeParser()(size, clamped, { combine: true });
  return ranges === UNSATISFIABLE ? [] : typeof ranges === 'number' ? undefined : ranges;
}

const resizedError = ({ size }: Served): Error =>
  new Error(`the file no longer has the ${count(size, 'byte')} that it had`);

async function* whole(file: Served): Chunks {
  let position = 0;
  for await (const chunk of file.fs.read(file.path)) {
    if ((position += chunk.length) > file.size) break;
    yield chunk;
  }
  if (position !== file.size) throw resizedError(file);
}

/** A filesystem reads only from the start, so one pass takes as many of the parts as are in order. */
async function* sliced(file: Served, parts: Part[], closing?: Buffer): Chunks {
  passes: for (let next = 0; next < parts.length;) {
    let position = 0;
    for await (const chunk of file.fs.read(file.path)) {
      const offset = position;
      position += chunk.length;
      if (parts[next]!.start >= position) yield chunk.subarray(0, 0);
      while (parts[next]!.start < position) {
        const { start, end, heading } = parts[next]!;
        if (heading && start >= offset) yield heading;
        yield chunk.subarray(Math.max(start - offset, 0), end + 1 - offset);
        if (end >= position) break;
        if (++next === parts.length || parts[next]!.start < offset) continue passes;
      }
    }
    throw resizedError(file);
  }
  if (closing) yield closing;
}

export function answerWith(file: Served, request: IncomingHttpHeaders): Answer {
  const { size } = file;
  const type = typeOf(file.name);
  const ranges = rangesOf(request, size);
  const contentRange = ({ start, end }: Range): string => `bytes ${start}-${end}/${size}`;
  const lengthOf = ({ start, end, heading }: Part): number => end - start + 1 + (heading?.length ?? 0);
  const described = (type: string, length: number): OutgoingHttpHeaders => ({
    'Accept-Ranges': 'bytes',
    'Content-Type': type,
    'Content-Length': length,
  });

  if (!ranges) return { status: 200, headers: described(type, size), body: whole(file) };
  const [first, second] = ranges;
  if (!first)
    return emptyAnswer(416, { 'Content-Range': `bytes */${size}` }, `${request.range} of ${count(size, 'byte')}`);
  if (!second) {
    const headers = { ...described(type, lengthOf(first)), 'Content-Range': contentRange(first) };
    return { status: 206, headers, body: sliced(file, ranges) };
  }

  const boundary = crypto().randomUUID();
  const parts = ranges.map((range) => ({
    ...range,
    heading: Buffer.from(`\r\n--${boundary}\r\nContent-Type: ${type}\r\nContent-Range: ${contentRange(range)}\r\n\r\n`),
  }));
  const closing = Buffer.from(`\r\n--${boundary}--\r\n`);
  const length = parts.reduce((sum, part) => sum + lengthOf(part), closing.length);
  const headers = described(`multipart/byteranges; boundary=${boundary}`, length);
  return { status: 206, headers, body: sliced(file, parts, closing) };
}
