// A program seldom says which of its requests failed, and never why.
import { isError, setMessage } from '../../core/util/errors';
import { limits } from '../../core/util/limits';
import { count, visibleStart } from '../../core/util/words';
import type { Workspace } from '../../core/workspace/workspace';

const MOST_SHOWN = 10;
const MOST_KEPT = 1000;
const TITLE = 'These HTTP requests went wrong:';

export interface FailedRequest {
  method: string;
  target: string;
  /** The status, or what became of the answer. */
  outcome: string;
  reason: string;
  isStoreError: boolean;
}

interface Tally {
  line: string;
  times: number;
  isStoreError: boolean;
  isReported: boolean;
}

function describe(tallies: Tally[]): string {
  // A flood of 404s must not hide an error of the store.
  const shown = new Set(tallies.toSorted((a, b) => Number(a.isStoreError) - Number(b.isStoreError)).slice(-MOST_SHOWN));
  const lines = tallies
    .filter((tally) => shown.has(tally))
    .map(({ line, times }) => `  ${line}${times > 1 ? ` (${count(times, 'time')})` : ''}`);
  const hidden = tallies.length - shown.size;
  return [TITLE, ...(hidden > 0 ? [`  … ${count(hidden, 'other')}`] : []), ...lines].join('\n');
}

/** The failed requests of all the servers in a scenario. */
export class FailedRequests {
  private readonly tallies = new Map<string, Tally>();

  add(variable: string, { method, target, outcome, reason, isStoreError }: FailedRequest): void {
    const [shownTarget, shownReason] = [target, reason].map((text) => visibleStart(text, limits.reportLineLength));
    const line = `${method} $${variable}${shownTarget}   ${outcome}: ${shownReason}`;
    const times = (this.tallies.get(line)?.times ?? 0) + 1;
    this.tallies.set(line, { line, times, isStoreError, isReported: false });
    if (this.tallies.size <= MOST_KEPT) return;
    const all = [...this.tallies.values()];
    this.tallies.delete((all.find((tally) => !tally.isStoreError) ?? all[0]!).line);
  }

  /** For a failure's message. */
  all(): string[] {
    return this.report([...this.tallies.values()]);
  }

  /** For the end of the scenario. If it passed, a 404 may have been intended, so only store errors are shown. */
  unreported(hasFailed: boolean): string[] {
    const tallies = [...this.tallies.values()].filter(
      ({ isReported, isStoreError }) => !isReported && (hasFailed || isStoreError),
    );
    return this.report(tallies);
  }

  private report(tallies: Tally[]): string[] {
    for (const tally of tallies) tally.isReported = true;
    return tallies.length > 0 ? [describe(tallies)] : [];
  }
}

/** @internal */
export function showFailedRequests(workspace: Workspace, error: unknown): void {
  if (!isError(error) || error.message.includes(TITLE)) return;
  for (const text of workspace.state(FailedRequests).all()) setMessage(error, `${error.message}\n\n${text}`);
}
