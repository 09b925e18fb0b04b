import { now } from '../../../core/util/pacing';
import { withoutEscapeSequences } from '../escape-sequences';

// Sequences that draw nothing: colours, queries, titles, and modes other than the alternate screen.
const UNSEEN = /\x1b\[(?!\?(?:1049|1047|47)[hl])[0-?]*[ -/]*[chlmnpqtu]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)|\x1b[=>]/g;
const BLANK = /[ \t\r\n]/g;
const CONTROL = /[\x00-\x1f]/g;

const caretForm = (control: string): string => `^${String.fromCharCode(control.charCodeAt(0) + 0x40)}`;

/** What a program has done since the last key. The echo of a key says nothing about that, so it does not count. */
export class Activity {
  hasDrawn = false;
  hasReacted = false;
  lastInput = '';
  lastInputAt = now();
  lastOutputAt = -Infinity;
  private echoToCome = '';
  private isEchoEnough = false;

  noteInput(bytes: Buffer): void {
    this.lastInput = bytes.toString('latin1');
    this.lastInputAt = now();
    this.hasReacted = false;
    // Where a line is being typed, its echo is all that is to come.
    this.isEchoEnough = this.lastInput.search(CONTROL) < 0;
    this.echoToCome += this.lastInput.replace(BLANK, '').replace(CONTROL, caretForm);
  }

  noteOutput(chunk: Buffer): void {
    this.lastOutputAt = now();
    if (this.hasDrawn && this.hasReacted && this.echoToCome === '') return;
    const seen = chunk.toString('latin1').replace(UNSEEN, '').replace(BLANK, '');
    if (this.echoToCome.startsWith(seen)) {
      this.echoToCome = this.echoToCome.slice(seen.length);
      this.hasReacted ||= this.isEchoEnough;
      return;
    }
    this.echoToCome = '';
    this.hasReacted = true;
    this.hasDrawn ||= withoutEscapeSequences(chunk).some((byte) => byte > 0x20);
  }
}
