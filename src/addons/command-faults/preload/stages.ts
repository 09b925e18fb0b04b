// The moments at which a call can be cut short, and how to get to each.
import { constants, mkdirSync, readFileSync, statSync, unlinkSync, writeFileSync, writeSync } from 'node:fs';
import { bytesOf, optionsOf, positionOf, spanOf } from '../../node-fs/arguments';
import type { Stage } from '../plan';

export interface ReachableStage extends Stage {
  /** Does what the call has done by then. It throws where the call would have. */
  reach?(): void;
  /** What Node does when the call fails then. */
  onFailure?(): void;
}

const TAKES_SPACE = /^(mkdtemp|mkstemp|link|symlink|rename)$/;

/** `write` writes so many of the bytes. A call that opens its file does that first, which may empty the file. */
function writing(size: number, write: (length: number) => void, opens: boolean): ReachableStage[] {
  const after = (length: number): ReachableStage => ({
    done: `${length} of ${size} bytes written`,
    needsSpace: true,
    reach: () => write(length),
  });
  return [{ needsSpace: !opens }, ...(opens && size > 0 ? [after(0)] : []), ...(size > 1 ? [after(size >> 1)] : [])];
}

function writingAt(descriptor: unknown, bytes: Buffer, position: number | null): ReachableStage[] {
  return writing(bytes.length, (length) => writeSync(descriptor as number, bytes, 0, length, position), false);
}

function writingWhole(name: string, [file, data, given]: unknown[]): ReachableStage[] {
  const { encoding, flag, mode } = optionsOf(given);
  const bytes = bytesOf(data, encoding);
  if (typeof file === 'number') return writingAt(file, bytes, null);
  const options = { mode, flag: (flag || (name === 'writeFile' ? 'w' : 'a')) as string };
  return writing(bytes.length, (length) => writeFileSync(file as string, bytes.subarray(0, length), options), true);
}

function copying([from, to, how]: unknown[]): ReachableStage[] {
  const [source, target] = [from, to].map((path) => statSync(path as string, { throwIfNoEntry: false }));
  if (!source?.isFile() || (source.ino === target?.ino && source.dev === target.dev)) return [{ needsSpace: false }];
  const options = { mode: source.mode, flag: (how as number) & constants.COPYFILE_EXCL ? 'wx' : 'w' };
  const write = (length: number): void =>
    writeFileSync(to as string, length > 0 ? readFileSync(from as string).subarray(0, length) : '', options);
  return writing(source.size, write, true).map((stage) =>
    stage.reach ? { ...stage, onFailure: () => unlinkSync(to as string) } : stage,
  );
}

/** `missing` are the directories that a recursive `mkdir` has to make, from the top. */
export function stagesOf(name: string, args: unknown[], missing: string[]): ReachableStage[] {
  const [first, second, ...rest] = args;
  if (name === 'writeFile' || name === 'appendFile') return writingWhole(name, args);
  if (name === 'copyFile') return copying(args);
  if (name === 'writev')
    return writingAt(first, Buffer.concat((second as unknown[]).map((one) => bytesOf(one))), positionOf(rest[0]));
  if (name === 'write' && typeof second === 'string')
    return writingAt(first, bytesOf(second, rest[1]), positionOf(rest[0]));
  if (name === 'write') {
    const [buffer, offset, length, position] = spanOf([second, ...rest]);
    return writingAt(first, bytesOf(buffer).subarray(offset, offset + length), position);
  }
  if (name !== 'mkdir') return [{ needsSpace: TAKES_SPACE.test(name) }];
  const partly = missing.slice(0, -1).map((path, i) => ({
    done: `${i + 1} of ${missing.length} directories made`,
    needsSpace: true,
    reach: () => void mkdirSync(path, second as object),
  }));
  return [{ needsSpace: true }, ...partly];
}
