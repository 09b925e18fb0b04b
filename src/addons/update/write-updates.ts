// The end of an updating run: writes the blocks that every run of their step agreed on, and lists what was written.
import { messageOf } from '../../core/util/errors';
import { remembered } from '../../core/util/lazy';
import { onRealDisk } from '../../core/util/mock-fs';
import { decodeRaw, encodeRaw } from '../../core/util/raw-text';
import { byCodeUnit, count, visible } from '../../core/util/words';
import { readBytes, replaceFile } from './replace-file';
import { applyEdits, linesOf } from './edits';
import { agree, hashOf, type RunLogContents, type Proposal } from './run-log';

interface UpdateSummary {
  /** Empty where there is nothing to say. */
  text: string;
  /** A step passed because its block was to be rewritten, but that did not happen, and no scenario has failed for it. */
  failsRun: boolean;
}

export const CHANGED = 'the feature file has changed since the run read it.';

function write(path: string, proposals: Proposal[]): void {
  const bytes = readBytes(path);
  const hash = hashOf(bytes);
  if (proposals.some((proposal) => proposal.hash !== hash)) throw new Error(CHANGED);
  const edits = proposals.map(({ edit }) => edit);
  replaceFile(path, encodeRaw(applyEdits(linesOf(decodeRaw(bytes)), edits)));
}

const growthOf = ({ edit }: Proposal): number => edit.lines.length - edit.count;

export function writeUpdates({ steps, snapshots, isComplete }: RunLogContents): UpdateSummary {
  const proposed = steps
    .flatMap(([first, ...others]) =>
      first?.proposal ? [{ proposal: first.proposal, conflict: others.find((other) => !agree(first, other)) }] : [],
    )
    .sort(({ proposal: a }, { proposal: b }) => byCodeUnit(a.uri, b.uri) || a.line - b.line);
  const reasons = new Map<Proposal, string>();
  const byFile = new Map<string, Proposal[]>();
  for (const { proposal, conflict } of proposed) {
    if (conflict) reasons.set(proposal, 'its runs disagree.');
    else if (!isComplete) reasons.set(proposal, 'the run was cut short.');
    else remembered(byFile, proposal.path, () => []).push(proposal);
  }
  for (const [path, proposals] of byFile) {
    try {
      onRealDisk(() => write(path, proposals));
    } catch (error) {
      for (const proposal of proposals) reasons.set(proposal, messageOf(error));
      byFile.delete(path);
    }
  }

  const describe = ({ path, uri, line, text }: Proposal): string => {
    const above = byFile.get(path)?.filter((other) => other.line < line) ?? [];
    return `  ${uri}:${above.reduce((now, other) => now + growthOf(other), line)}  ${visible(text)}`;
  };
  const [written, paths] = [[...byFile.values()].flat(), [...new Set(snapshots)].sort(byCodeUnit)];
  const amounts = [
    ...(written.length > 0 ? [count(written.length, 'step')] : []),
    ...(paths.length > 0 ? [count(paths.length, 'snapshot')] : []),
  ];
  const unwritten = proposed.map(({ proposal }) => proposal).filter((proposal) => reasons.has(proposal));
  const lines = [
    ...(amounts.length > 0 ? [`Updated ${amounts.join(' and ')}. Review the changes:`] : []),
    ...written.map(describe),
    ...paths.map((path) => `  ${visible(path)}`),
    ...(unwritten.length > 0 ? [`Did not update ${count(unwritten.length, 'failing step')}, so the run fails:`] : []),
    ...unwritten.map((proposal) => `${describe(proposal)}\n    ${reasons.get(proposal)}`),
  ];
  return {
    text: lines.join('\n'),
    failsRun: proposed.some(({ proposal, conflict }) => !conflict && reasons.has(proposal)),
  };
}
