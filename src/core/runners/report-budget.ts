// A runner keeps every message and attachment until the run ends, so all its failures share one budget.
import { setMessage } from '../util/errors';
import { inMiB, limits } from '../util/limits';
import { isWorkerOf } from '../util/workers';

const ADVICE = 'Run this scenario alone to see more.';

export const NOT_ATTACHED = `Not all is attached: this run's attachments are at their limit of ${inMiB(limits.runAttachmentBytes)}. ${ADVICE}`;
const CUT = `… cut: this run's failure messages are at their limit of ${inMiB(limits.runMessageBytes)}. ${ADVICE}`;

/** A slice of a string keeps the whole of that string alive. A copy does not. */
const copyOf = (text: string): string => structuredClone(text);

export class ReportBudget {
  // Cucumber's main process keeps what all its workers send.
  private readonly workers = (isWorkerOf('cucumber') && Number(process.env.CUCUMBER_TOTAL_WORKERS)) || 1;
  private readonly left = {
    attachments: limits.runAttachmentBytes / this.workers,
    messages: limits.runMessageBytes / this.workers,
  };

  /** The text to attach, or undefined where there is no room for it. */
  admit(text: string): string | undefined {
    return this.spend('attachments', text) ? copyOf(text) : undefined;
  }

  /** Without room, it keeps its start, which says what failed, and its end, where a command's last words are. */
  fitMessage(error: Error): void {
    const { message } = error;
    const half = limits.shortMessageLength / 2;
    const fits = message.length <= limits.shortMessageLength || this.spend('messages', message);
    setMessage(error, copyOf(fits ? message : `${message.slice(0, half)}\n${CUT}\n${message.slice(-half)}`));
  }

  private spend(kind: 'attachments' | 'messages', text: string): boolean {
    const size = Buffer.byteLength(text);
    if (size > this.left[kind]) return false;
    this.left[kind] -= size;
    return true;
  }
}
