// Selects the output that an assertion is about, and gives its normalised forms, called views.
import { isAruba } from './options';
import { FsUsageError, type FsAssertionError } from '../../core/util/errors';
import { inMiB, limits } from '../../core/util/limits';
import { unexpanded, type Text } from '../../core/util/variables';
import { quote, shorten } from '../../core/util/words';
import { foldBytes } from '../../core/match/text/line-endings';
import { sourceOfBytes, type Source } from '../../core/match/text/source';
import { arubaBytes, arubaDialect, type ArubaOptions } from './aruba-text';
import { colourDialect, withBrokenEscapes, mentionsEscape } from './colours';
import type { Ambiguity } from '../../core/match/readings';
import { contains } from '../../core/match/text/match-text';
import { ExpectedText } from '../../core/match/text/expected-text';
import { indented, SHOWN_BYTES } from '../../core/match/report/failure';
import { lastLines } from './last-lines';
import type { Workspace } from '../../core/workspace/workspace';
import { ignoredIn } from '../../core/steps/comparing/ignoring';
import { retryDeadline } from '../../core/steps/waiting/within';
import type { Channel, Command } from './command';
import { commandFailure, showLine } from './failure';
import { awaitEnd } from './run';
import { Session, type Mark } from './session';
import { encodeRaw } from '../../core/util/raw-text';
import { withoutEscapeSequences } from './escape-sequences';
import { captureIn } from '../../core/steps/capturing';

export interface WhichOutput {
  /** Default: `output`, which is each command's stdout and then its stderr. */
  channel?: Channel;
  /** Only the command started last. Default: all of the scenario's. */
  last?: boolean;
  /** Only the last command that was started with this line. */
  from?: string;
}

/** @internal One normalised form of output. A check must hold in some view, and a negated check in all. */
export interface View {
  bytes: Buffer;
  /** Without a final newline. */
  trimmed: Buffer;
  ambiguities: Ambiguity[];
}

/** What a check finds in a view, if anything. */
type Search<Found> = (view: View) => Promise<Found | undefined> | Found | undefined;

const AS_ARUBA: Ambiguity = { readAs: 'in the output as Aruba sees it', ways: [] };
const WITH_COLOURS: Ambiguity = { readAs: 'in the output with its colour codes', ways: [] };
const RAW_LINES = { lines: 10, lineLength: limits.reportLineLength, characters: Infinity };

function without(ending: RegExp, bytes: Buffer): Buffer {
  const found = ending.exec(bytes.subarray(-2).toString('latin1'));
  return found ? bytes.subarray(0, bytes.length - found[0].length) : bytes;
}

const viewOf = (bytes: Buffer, ...ambiguities: Ambiguity[]): View => ({
  bytes,
  trimmed: without(/\r?\n$/, bytes),
  ambiguities,
});
const chomped = (bytes: Buffer): Buffer => without(/\r?\n$|\r$/, bytes);
const joined = (parts: Buffer[]): Buffer => (parts.length === 1 ? parts[0]! : Buffer.concat(parts));

/** @internal */
export class Output {
  readonly fold: boolean;
  readonly aruba: ArubaOptions | undefined;
  private readonly session: Session;
  /** Cached, since Aruba's view of very large output takes seconds, and a failure needs it again. */
  private seen?: { size: number; bytes: Buffer };

  private constructor(
    readonly workspace: Workspace,
    readonly commands: readonly Command[],
    readonly channel: Channel,
    /** For messages, as in "the stdout of the last command". */
    readonly name: string,
    private readonly isOfOne: boolean,
    /** Only what the one command wrote after this. */
    private readonly mark?: Mark,
  ) {
    this.session = workspace.state(Session);
    this.fold = ignoredIn(workspace).foldLineEndings;
    this.aruba = isAruba(workspace) ? { keepsColours: this.session.keepsColours } : undefined;
  }

  static of(workspace: Workspace, { channel = 'output', last, from }: WhichOutput): Output {
    if (!['output', 'stdout', 'stderr'].includes(channel))
      throw new FsUsageError(`${quote(String(channel))} is not a channel. Give 'output', 'stdout' or 'stderr'.`);
    const session = workspace.state(Session);
    const one = from === undefined ? session.last : session.named(from);
    const isOfOne = from !== undefined || last === true;
    const commands = isOfOne ? [one] : [...session.commands];
    for (const command of commands) {
      command.requireSeparateStderr(channel);
      session.noteOutputChecked(command);
    }
    const which = !isOfOne ? '' : from === undefined ? ' of the last command' : ` from ${quote(shorten(from, 120))}`;
    return new Output(workspace, commands, channel, channel + which, isOfOne);
  }

  after(mark: Mark | undefined): Output {
    return new Output(this.workspace, this.commands, this.channel, this.name, this.isOfOne, mark);
  }

  ofEachCommand(): Output[] {
    return this.commands.map((command) => new Output(this.workspace, [command], this.channel, this.name, true));
  }

  ofEachStream(): Output[] {
    const streams = this.channel === 'output' ? (['stdout', 'stderr'] as const) : [this.channel];
    return streams.map(
      (stream) => new Output(this.workspace, this.commands, stream, this.name, this.isOfOne, this.mark),
    );
  }

  get isRunning(): boolean {
    return this.commands.some(({ status, isHeldOpen }) => status === undefined || isHeldOpen);
  }

  /** Nothing more will come, and nothing was dropped. */
  get isComplete(): boolean {
    return !this.isRunning && !this.commands.some((command) => command.isTruncated(this.channel));
  }

  /** How many bytes have been kept so far. */
  get size(): number {
    return this.rawParts().reduce((sum, { length }) => sum + length, 0);
  }

  /** An earlier command may be a server, but the one started last is always waited for. */
  async settleLast(): Promise<void> {
    if (this.isRunning) await this.waitFor(this.commands.filter((command) => command === this.session.last));
    this.workspace.filesystems.forget();
  }

  /** Waits for every command to exit, and fails where some of the output was dropped. */
  async settle(): Promise<void> {
    await this.settleLast();
    if (this.isRunning) await this.waitFor(this.commands).then(() => this.waitForChildren());
    this.requireUntruncated();
  }

  requireUntruncated(): void {
    const cut = this.commands.filter((command) => command.isTruncated(this.channel));
    if (cut.length > 0)
      throw commandFailure(
        `The ${this.name} is past the limit of ${inMiB(limits.commandOutputBytes)} that is kept, so it cannot be checked`,
        cut,
      );
  }

  expected(text: Text, { whole = false } = {}): ExpectedText {
    const dialect = { ...colourDialect(this.session.keepsColours), ...(this.aruba && arubaDialect(this.aruba)) };
    return new ExpectedText(text, { alsoPlain: true, dropsFinalNewline: whole || !!this.aruba, whole, dialect });
  }

  source(bytes: Buffer): Source {
    return sourceOfBytes(bytes, `the ${this.name}`);
  }

  raw(): Buffer {
    return joined(this.rawParts());
  }

  /** With its CRs, whatever the scenario ignores. */
  unfolded(): Buffer {
    const parts = this.session.keepsColours
      ? this.rawParts()
      : this.mark
        ? this.rawParts().map(withoutEscapeSequences)
        : this.commands.flatMap((one) => one.written(this.channel));
    return joined(parts);
  }

  /** The view that the documentation describes. */
  plain(): View {
    return viewOf(this.folded(this.unfolded()));
  }

  /** Aruba puts the stdout of all commands before their stderr. */
  asArubaSees(options: ArubaOptions): View {
    const { size } = this;
    if (this.seen?.size !== size)
      this.seen = { size, bytes: arubaBytes(joined(this.ofEachStream().flatMap((one) => one.rawParts())), options) };
    const { bytes } = this.seen;
    return { bytes, trimmed: chomped(bytes), ambiguities: [AS_ARUBA] };
  }

  /** Each is made only when it is asked for. */
  *views(): Generator<View> {
    const plain = this.plain();
    yield plain;
    if (!this.aruba) return;
    const seen = this.asArubaSees(this.aruba);
    if (!seen.trimmed.equals(plain.trimmed)) yield seen;
    // Of one command, Aruba drops a second final newline.
    const trimmed = chomped(seen.trimmed);
    if (this.isOfOne && trimmed !== seen.trimmed) yield { ...seen, trimmed };
  }

  async find<Found>(search: Search<Found>): Promise<[Found, View] | undefined> {
    for (const view of this.views()) {
      const found = await search(view);
      if (found) return [found, view];
    }
    return undefined;
  }

  /** For a view that has passed. Without `occurrence`, the text is the whole of it. */
  async capture(expected: ExpectedText, bytes: Buffer, occurrence?: number): Promise<void> {
    if (expected.pattern.hasCaptures)
      await captureIn(this.workspace, expected, this.source(bytes), {
        where: `the ${this.name}`,
        occurrence,
        fold: this.fold,
      });
  }

  /** It captures from the first match. */
  async contains(expected: ExpectedText): Promise<boolean> {
    const { literal } = expected.pattern;
    if (literal && this.plain().bytes.includes(encodeRaw(literal))) return true;
    const [, view] = (await this.find(({ bytes }) => contains(this.source(bytes), expected, this.fold))) ?? [];
    if (view) await this.capture(expected, view.bytes, 1);
    return !!view;
  }

  /** As `find`, for a negated check. It also searches the raw output, or forbidden colour codes would never be found. */
  async findForbidden<Found>(
    text: Text,
    search: Search<Found>,
    { whole = false } = {},
  ): Promise<[Found, View] | undefined> {
    return (await this.find(search)) ?? this.findInColours(text, search, whole);
  }

  /** Hints for a failed check, since its message shows the output without colour codes. */
  async colourNotes(text: Text, search: Search<unknown>, { whole = false } = {}): Promise<string[]> {
    if (this.session.keepsColours) {
      if (!this.hasColours()) return [`The ${this.name} has no colour codes.`];
      return ['With its colour codes, it ends:', ...indented(lastLines(this.raw(), RAW_LINES))];
    }
    // A hint must not replace the failure.
    const isTheReason =
      mentionsEscape(unexpanded(text).typed) ||
      (this.size <= SHOWN_BYTES && (await this.findInColours(text, search, whole).catch(() => undefined)));
    return isTheReason
      ? ['Colour codes are left out of the output. To check them, first say "I keep colour codes".']
      : [];
  }

  /** `complaint` goes after the output's name. */
  failure(complaint: string, detail: string[] = [], commands = this.commands): FsAssertionError {
    const reworded = (line: string): string =>
      /^[-+ ] /.test(line) ? line : line.replace(/\b([Tt]he) file\b/g, `$1 ${this.channel}`);
    return commandFailure(`The ${this.name} ${complaint}`, commands, detail.map(reworded));
  }

  /** A match counts only if it needs an escape sequence: "31" or /\d/ is found in red text by chance. */
  private async findInColours<Found>(
    text: Text,
    search: Search<Found>,
    whole: boolean,
  ): Promise<[Found, View] | undefined> {
    if (this.session.keepsColours) return undefined;
    for (const part of whole ? [this] : this.ofEachCommand()) {
      if (!part.hasColours()) continue;
      const view = viewOf(this.folded(part.raw()), WITH_COLOURS);
      const found = await search(view);
      if (found && (mentionsEscape(unexpanded(text).typed) || !(await search(viewOf(withBrokenEscapes(view.bytes))))))
        return [found, view];
    }
    return undefined;
  }

  private hasColours(): boolean {
    const written = this.commands.flatMap((command) => command.written(this.channel));
    return written.reduce((sum, { length }) => sum + length, 0) < this.size;
  }

  private rawParts(): Buffer[] {
    const { mark, channel } = this;
    const starts = channel === 'output' ? [mark?.stdout, mark?.stderr] : [mark?.[channel]];
    return this.commands.flatMap((command) =>
      command.raw(channel).map((bytes, i) => (mark ? bytes.subarray(starts[i]) : bytes)),
    );
  }

  private folded(bytes: Buffer): Buffer {
    return this.fold ? foldBytes(bytes) : bytes;
  }

  private async waitForChildren(): Promise<void> {
    if (retryDeadline(this.workspace) !== undefined) return;
    const closed = await Promise.all(this.commands.map((command) => command.closesSoon()));
    for (const { line } of this.commands.filter((_, i) => !closed[i])) {
      this.workspace.warn(
        `${showLine(line)} has exited, and a process that it started still holds its output. A check sees only what that has written so far. ` +
          'If that is meant, start the step with "within 1 second, ".',
      );
    }
  }

  /** Under `within`, an assertion reads what there is so far. */
  private async waitFor(commands: readonly Command[]): Promise<void> {
    if (retryDeadline(this.workspace) !== undefined) return;
    for (const command of commands) {
      const from = command === this.session.last ? '' : ' from "CMD"';
      const advice = `A check of output waits for the command to exit. For a prompt, or while it runs, use: I wait for the ${this.channel}${from} to contain "TEXT"`;
      await awaitEnd(this.workspace, command, undefined, [advice]);
    }
  }
}
