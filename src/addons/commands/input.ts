import { isAruba } from './options';
import { FsUsageError, isError, setMessage } from '../../core/util/errors';
import { now, sleep } from '../../core/util/pacing';
import { quote } from '../../core/util/words';
import { readWhole } from '../../core/match/text/source';
import { label, type Location } from '../../core/workspace/location';
import type { Workspace } from '../../core/workspace/workspace';
import { resolveOne } from '../../core/steps/finding/one';
import { contentOf } from '../../core/steps/finding/inspect';
import type { Command } from './command';
import { commandFailure } from './failure';
import { sequenceOf, type Key } from './keys';
import { Session } from './session';

const CTRL_C = '\x03';
const CTRL_D = '\x04';
const MOST_PRESSES = 1000;
const QUIET_MS = 15;
// How long to wait for a silent program. Node's readline takes half a second to tell Escape from Alt.
const MAX_WAIT_MS = { atStart: 2000, afterEnter: 500, afterEscape: 600, afterKey: 100 };

function maxWaitAfter(input: string): number {
  if (input === '') return MAX_WAIT_MS.atStart;
  return input === '\x1b' ? MAX_WAIT_MS.afterEscape : input === '\r' ? MAX_WAIT_MS.afterEnter : MAX_WAIT_MS.afterKey;
}

/**
 * On a terminal, waits as a person does before the next key. A prompt that is not up yet would get Enter as a newline,
 * and many programs take keys that come together for one, or for a paste.
 */
async function untilReady(command: Command): Promise<void> {
  if (!command.screen) return;
  const { activity } = command.screen;
  const deadline = activity.lastInputAt + maxWaitAfter(activity.lastInput);
  const isReady = (): boolean => activity.hasDrawn && activity.hasReacted && now() - activity.lastOutputAt >= QUIET_MS;
  while (command.acceptsInput && !isReady() && now() < deadline) await sleep(5);
  await command.screen.caughtUp();
}

function explainCtrlC(_: Workspace, error: unknown): void {
  const way = 'I send the signal "INT" to the command started last';
  if (isError(error))
    setMessage(error, `${error.message}\n\nWithout a terminal, Ctrl+C is only a byte. To interrupt, write: ${way}`);
}

/** Gives the command started last. */
function aboutToType(workspace: Workspace): Command {
  const session = workspace.state(Session);
  session.markOutput();
  return session.last;
}

function requireInput(command: Command, action: string): void {
  if (!command.acceptsInput)
    throw commandFailure(`Cannot ${action}: the command has ended, or its input is closed`, [command]);
}

/**
 * Writes the text and a newline to the command started last. On a terminal, each newline is Enter.
 *
 * @example
 * await startCommand(workspace, 'node echo.js');
 * typeLine(workspace, 'yes');
 */
export function typeLine(workspace: Workspace, text: string): void {
  const command = aboutToType(workspace);
  requireInput(command, `type ${quote(text)}`);
  command.write(command.screen ? `${text}\n`.replaceAll('\n', '\r') : `${text}\n`);
}

/**
 * Ends the input of the command started last.
 *
 * @example
 * await startCommand(workspace, 'node echo.js');
 * closeInput(workspace);
 */
export function closeInput(workspace: Workspace): void {
  workspace.state(Session).last.closeInput();
}

/** @internal As `closeInput`, at the pace of a person. */
export async function closeInputWhenReady(workspace: Workspace): Promise<void> {
  await untilReady(workspace.state(Session).last);
  closeInput(workspace);
}

/** @internal As `typeLine`, at the pace of a person. */
export async function typeWhenReady(workspace: Workspace, text: string): Promise<void> {
  if (text === CTRL_D && isAruba(workspace)) return closeInputWhenReady(workspace);
  const command = aboutToType(workspace);
  if (!command.screen) return typeLine(workspace, text);
  const strokes = text.split('\n').flatMap((line) => (line ? [line, '\r'] : ['\r']));
  for (const [i, stroke] of strokes.entries()) {
    await untilReady(command);
    // A program that reads one key may end before the last Enter.
    if (i === 0 || i < strokes.length - 1) requireInput(command, `type ${quote(text)}`);
    command.write(stroke);
  }
}

/** @internal */
export async function pressKey(workspace: Workspace, key: Key, times = 1): Promise<void> {
  if (times < 1 || times > MOST_PRESSES) throw new FsUsageError(`A key is pressed 1 to ${MOST_PRESSES} times.`);
  const command = aboutToType(workspace);
  for (let pressed = 0; pressed < times; pressed++) {
    await untilReady(command);
    const sequence = sequenceOf(key, command.screen);
    if (sequence === CTRL_C && !command.screen) workspace.onFailure(explainCtrlC);
    requireInput(command, `press ${'name' in key ? key.name : quote(key.character)}`);
    command.write(sequence);
    if (sequence === CTRL_C) workspace.state(Session).interrupted.add(command);
  }
}

/** @internal Writes the file's bytes to the command started last, and closes its input. */
export async function pipeInFile(given: Location): Promise<void> {
  const command = aboutToType(given.workspace);
  const at = await resolveOne(given);
  const bytes = await readWhole(await contentOf(at));
  await untilReady(command);
  requireInput(command, `pipe in ${label(at)}`);
  command.write(bytes);
  command.closeInput();
}
