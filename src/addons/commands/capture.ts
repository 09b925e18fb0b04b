import { limits } from '../../core/util/limits';
import { now } from '../../core/util/pacing';
import { withoutEscapeSequences } from './escape-sequences';
import { foldBytes } from '../../core/match/text/line-endings';

/** What a command wrote to one stream. It stays bytes, which lie outside the heap and its limit. */
export class Capture {
  isTruncated = false;
  lastOutputAt = now();
  private chunks: Buffer[] = [];
  private size = 0;
  private whole?: Buffer;
  private plain?: Buffer;

  /** A terminal puts a carriage return before each newline, which the program did not write. */
  constructor(private readonly isOfTerminal = false) {}

  add(chunk: Buffer): void {
    const room = limits.commandOutputBytes - this.size;
    this.lastOutputAt = now();
    this.isTruncated ||= chunk.length > room;
    if (room === 0) return;
    this.chunks.push(chunk.subarray(0, room));
    this.size += Math.min(room, chunk.length);
    this.whole = this.plain = undefined;
  }

  raw(): Buffer {
    if (this.chunks.length !== 1) this.chunks = [Buffer.concat(this.chunks)];
    return (this.whole ??= this.isOfTerminal ? foldBytes(this.chunks[0]!) : this.chunks[0]!);
  }

  /** Without escape sequences, such as colour codes. */
  bytes(): Buffer {
    return (this.plain ??= withoutEscapeSequences(this.raw()));
  }
}
