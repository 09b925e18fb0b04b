import type { Terminal, IUnicodeVersionProvider } from '@xterm/headless';
import { xterm } from '../../../core/util/libraries';
import { limits } from '../../../core/util/limits';
import { withRealTimers } from '../../../core/util/real-time';
import { Activity } from './activity';

export interface TerminalSize {
  columns: number;
  rows: number;
}

/** Without trailing spaces, and without the empty lines at the end. */
export interface ScreenText {
  /** A line that the terminal wrapped is one line. */
  lines: string;
  /** A line that the terminal wrapped is several rows. */
  rows: string;
}

// White text on black, by the number of the query.
const COLOURS = { 10: 'ffff/ffff/ffff', 11: '0000/0000/0000' };

// xterm.js has the widths of Unicode 6, where an emoji takes one column. Terminals and programs now give it two.
const NARROW_BELOW = 0x300;
const NO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u;
const EMOJI = /(?!\p{Regional_Indicator})\p{Emoji_Presentation}/u;
const EAST_ASIAN =
  /[\u1100-\u115f\u2329\u232a\u2e80-\u303e\u3040-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;

function wcwidth(codePoint: number): 0 | 1 | 2 {
  if (codePoint < NARROW_BELOW) return codePoint < 0x20 || (codePoint >= 0x7f && codePoint < 0xa0) ? 0 : 1;
  const character = String.fromCodePoint(codePoint);
  return NO_WIDTH.test(character) ? 0 : EMOJI.test(character) || EAST_ASIAN.test(character) ? 2 : 1;
}

const currentWidths: IUnicodeVersionProvider = {
  version: 'current',
  wcwidth,
  // The lowest bit says that it joins the cell before it, and the next two are the width of that cell.
  charProperties(codePoint, preceding) {
    const [width, widthBefore] = [wcwidth(codePoint), (preceding >> 1) & 3];
    return width === 0 && widthBefore > 0 ? (widthBefore << 1) | 1 : width << 1;
  },
};

function joined(lines: string[]): string {
  const trimmed = lines.map((line) => line.trimEnd());
  return trimmed.slice(0, trimmed.findLastIndex(Boolean) + 1).join('\n');
}

/** What a person would see of a command's output. */
export class Screen {
  readonly activity = new Activity();
  private readonly terminal: Terminal;
  private waiting: Buffer[] = [];
  private drawn = Promise.resolve();
  private bytesReceived = 0;
  private known?: ScreenText;

  constructor(readonly size: TerminalSize) {
    const { Terminal } = xterm();
    this.terminal = new Terminal({
      cols: size.columns,
      rows: size.rows,
      // One extra row, to detect an overflow.
      scrollback: limits.scrollbackRows + 1,
      allowProposedApi: true,
      logLevel: 'off',
      windowOptions: { getWinSizeChars: true },
    });
    this.terminal.unicode.register(currentWidths);
    this.terminal.unicode.activeVersion = currentWidths.version;
  }

  /** Part of what a person could scroll to is not kept. */
  get isTruncated(): boolean {
    return this.bytesReceived > limits.commandOutputBytes || this.terminal.buffer.active.baseY > limits.scrollbackRows;
  }

  get hasApplicationCursor(): boolean {
    return this.terminal.modes.applicationCursorKeysMode;
  }

  /** For the answers to a program that asks where the cursor is, or what kind of terminal it has. */
  onReply(send: (text: string) => void): void {
    this.terminal.onData(send);
    for (const [query, colour] of Object.entries(COLOURS)) {
      this.terminal.parser.registerOscHandler(Number(query), (text) => {
        if (text === '?') send(`\x1b]${query};rgb:${colour}\x1b\\`);
        return true;
      });
    }
  }

  show(chunk: Buffer): void {
    this.activity.noteOutput(chunk);
    this.bytesReceived += chunk.length;
    if (this.bytesReceived <= limits.commandOutputBytes && this.waiting.push(chunk) === 1)
      this.drawn = this.drawn.then(() => this.drawWaiting());
  }

  /** Resolves once all output so far is drawn. */
  caughtUp(): Promise<void> {
    return this.drawn;
  }

  /** The same object until more is drawn. The alternate screen hides the normal one, and nothing scrolls off it. */
  text(): ScreenText {
    if (this.known) return this.known;
    const { active } = this.terminal.buffer;
    const [lines, rows]: [string[], string[]] = [[], []];
    for (let y = 0; y < active.length; y++) {
      const row = active.getLine(y)!;
      // Trimming drops the empty cell before a wrapped wide character, and keeps the spaces that were written.
      const text = row.translateToString(true);
      rows.push(text);
      lines.push(row.isWrapped ? (lines.pop() ?? '') + text : text);
    }
    return (this.known = { lines: joined(lines), rows: joined(rows) });
  }

  /** One write at a time: with more in its queue, xterm.js goes on through a timer that may be fake by then. */
  private drawWaiting(): Promise<void> {
    const bytes = Buffer.concat(this.waiting);
    this.waiting = [];
    return new Promise((resolve) =>
      withRealTimers(() =>
        this.terminal.write(bytes, () => {
          this.known = undefined;
          resolve();
        }),
      ),
    );
  }
}
