import { types } from 'node:util';
import { inMiB, limits } from './limits';

/** The files are not as asserted. */
export class FsAssertionError extends Error {
  override readonly name = 'FsAssertionError';

  /** @internal Uncut texts for the runner's report. */
  readonly attachments: Attachment[] = [];
  /** @internal The message leaves out some of what the attachments hold. */
  isCut = false;
  /** @internal Set by an exact check. It throws an FsUsageError that says why, where no block can describe what is there. */
  accept?: () => Promise<Accepted>;

  constructor(message?: string, options?: ErrorOptions) {
    super(message, options);
    // Vitest and node:test print every enumerable property below the message.
    for (const key of ['attachments', 'isCut', 'accept'])
      Object.defineProperty(this, key, { enumerable: false, writable: true });
  }

  /** @internal */
  attach(title: string, text: string): void {
    const most = limits.attachmentBytes;
    this.attachments.push({
      title,
      text: text.length > most ? `${text.slice(0, most)}\n… cut at ${inMiB(most)}` : text,
    });
  }
}

/** A warning under `failOnWarning`. The check itself held, so nothing may take this for its opposite. */
export class FailedWarning extends FsAssertionError {}

/** The step, tree, pattern or option is wrong, whatever the files hold. Waiting does not help. */
export class FsUsageError extends Error {
  override readonly name = 'FsUsageError';
}

/** A library would not load. That says nothing of the user's text or files, so no `catch` may reword it. */
export class LibraryError extends FsUsageError {}

/** @internal The block with which a check would pass, as its step would be given it: not yet escaped for Gherkin. */
export type Accepted = { docString: string } | { rows: string[][] };

export interface Attachment {
  title: string;
  text: string;
}

/** Under Jest, the errors of Node's own modules are no instances of the test's `Error`. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || types.isNativeError(value);
}

export function messageOf(error: unknown): string {
  return isError(error) ? error.message : String(error);
}

/** Some runners print the stack, which has its own copy. The error may be another's, and not let itself be changed. */
export function setMessage(error: Error, message: string): void {
  const stack = error.message ? error.stack?.replace(error.message, () => message) : error.stack;
  Reflect.set(error, 'stack', stack);
  Reflect.set(error, 'message', message);
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException | undefined)?.code ?? '');
}
