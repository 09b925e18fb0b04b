// Checks of all of the output that are not about its text: data, lines, snapshots and size.
import { isUtf8 } from 'node:buffer';
import { FsAssertionError } from '../../core/util/errors';
import { now, sleep } from '../../core/util/pacing';
import { isUpdating } from '../update/mode';
import type { Text, Unexpanded } from '../../core/util/variables';
import { count } from '../../core/util/words';
import type { Data } from '../../core/match/data/model';
import { parseDataFile, type DataFormat } from '../../core/match/data/parse';
import { readWhole } from '../../core/match/text/source';
import type { Workspace } from '../../core/workspace/workspace';
import { dataFault, expectedDataOf, offeringData } from '../../core/steps/content/assert-data';
import { assertTextSnapshot } from '../snapshots/text';
import { retryDeadline } from '../../core/steps/waiting/within';
import { Output, type WhichOutput } from './output-views';
import { expectedLines, linesFault } from '../../core/steps/content/lines';

const QUIET_MS = 1000;

/** Hints for output that is not one document, because it mixes commands or streams. */
function mixedOutputNotes({ channel, commands }: Output): string[] {
  const writers = commands.filter((command) => command.raw(channel).some(({ length }) => length > 0));
  const hasStderr = channel === 'output' && writers.some((command) => command.raw('stderr')[0]!.length > 0);
  return [
    ...(writers.length > 1
      ? [`This is what ${writers.length} commands wrote. For one, say "the ${channel} of the last command".`]
      : []),
    ...(hasStderr ? ['The output includes stderr. To leave that out, say "the stdout".'] : []),
  ];
}

async function parsed(output: Output, format: DataFormat): Promise<Data> {
  const bytes = await readWhole(output.source(output.plain().bytes));
  try {
    return parseDataFile(bytes, format, output.channel);
  } catch (error) {
    if (!(error instanceof FsAssertionError)) throw error;
    const [complaint, , ...excerpt] = error.message.replace(/^"\w+" /, '').split('\n');
    throw output.failure(complaint!, [...excerpt, ...mixedOutputNotes(output)]);
  }
}

/** @internal As `assertData`. Aruba's view is left out, since it would read the escapes inside strings. */
export async function assertOutputData(
  workspace: Workspace,
  format: DataFormat,
  text: Text,
  { containing = false, ...which }: WhichOutput & { containing?: boolean },
): Promise<void> {
  const expected = expectedDataOf(workspace, text, format, containing);
  const output = Output.of(workspace, which);
  await output.settle();
  const actual = await parsed(output, format);
  const [complaint, ...sections] = dataFault(workspace, expected, actual, format, containing) ?? [];
  if (!complaint) return;
  const error = output.failure(complaint, [...mixedOutputNotes(output), ...sections.flat()]);
  const check = { subject: `The ${output.name}`, format, expected, actual, size: output.size };
  throw containing ? error : offeringData(error, workspace, text, check);
}

/** @internal Whole lines, in any order. */
export async function assertOutputHasLines(workspace: Workspace, text: Unexpanded, which: WhichOutput): Promise<void> {
  const expected = expectedLines(text);
  const output = Output.of(workspace, which);
  await output.settle();
  const fault = linesFault(
    workspace,
    expected,
    await readWhole(output.source(output.plain().bytes)),
    `the ${output.name}`,
  );
  if (fault) throw output.failure(...fault);
}

/** @internal As `assertSnapshot`. The final newline is part of the snapshot. */
export async function assertOutputSnapshot(workspace: Workspace, snapshot: string, which: WhichOutput): Promise<void> {
  const output = Output.of(workspace, which);
  await output.settle();
  const deadline = retryDeadline(workspace);
  if (deadline !== undefined && output.isRunning && isUpdating()) {
    const { size } = output;
    await sleep(Math.max(100, Math.min(QUIET_MS, (deadline - now()) / 2)));
    if (output.size > size) throw output.failure('is still changing, so the snapshot was not updated');
  }
  await assertTextSnapshot(workspace, output.plain().bytes, `The ${output.name}`, snapshot);
}

function countCharacters(bytes: Buffer): number {
  let characters = 0;
  for (let at = 0; at < bytes.length; at++) if ((bytes[at]! & 0xc0) !== 0x80) characters++;
  return characters;
}

/** @internal Of one command, with its colour codes and its final newline. Aruba counts characters, so either count holds. */
export async function assertOutputSize(workspace: Workspace, size: number, which: WhichOutput): Promise<void> {
  const output = Output.of(workspace, { ...which, last: true });
  await output.settle();
  const raw = output.raw();
  const characters = isUtf8(raw) ? countCharacters(raw) : raw.length;
  if (size === raw.length || size === characters) return;
  const inCharacters = characters === raw.length ? '' : ` (${count(characters, 'character')})`;
  throw output.failure(`is ${count(raw.length, 'byte')} long${inCharacters}, expected ${count(size, 'byte')}`);
}
