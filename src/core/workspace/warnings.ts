// A warning says that a check or a set-up may not do what was meant, and shows a way to write it that does not warn.
import { FailedWarning, FsAssertionError } from '../util/errors';
import type { Settings } from './settings';

const titled = (message: string): string => `Warning: ${message}`;

const asFailure = (messages: string[]): FailedWarning =>
  new FailedWarning([...messages.map(titled), 'With failOnWarning, a warning fails.'].join('\n\n'));

export class Warnings {
  private readonly finders: ((hasFailed: boolean) => string[])[] = [];
  private readonly requirements: (() => string[])[] = [];

  constructor(private readonly settings: Pick<Settings, 'failOnWarning' | 'noteOnce'>) {}

  /** Fails the step, or is printed once in a run. */
  raise(message: string): void {
    if (this.settings.failOnWarning) throw asFailure([message]);
    this.settings.noteOnce(titled(message));
  }

  /** As `raise`, where none of our steps is running: it is the scenario that fails. */
  raiseBetweenSteps(message: string): void {
    if (this.settings.failOnWarning) this.atEnd(() => [message]);
    else this.raise(message);
  }

  /** For what a later step may still put right. */
  atEnd(find: (hasFailed: boolean) => string[]): void {
    this.finders.push(find);
  }

  /** As `atEnd`, for what fails the scenario whatever the options are. */
  failAtEnd(find: () => string[]): void {
    this.requirements.push(find);
  }

  /** The warnings of the scenario's end, as its failure or as notes. */
  finish(hasFailed: boolean): { notes: string[]; failure?: Error } {
    if (this.finders.length + this.requirements.length === 0) return { notes: [] };
    const messages = [...new Set(this.finders.flatMap((find) => find(hasFailed)))];
    const unmet = this.requirements.flatMap((find) => find());
    if (unmet.length > 0 && !hasFailed)
      return { notes: messages.map(titled), failure: new FsAssertionError(unmet.join('\n\n')) };
    const fails = messages.length > 0 && this.settings.failOnWarning && !hasFailed;
    return fails ? { notes: [], failure: asFailure(messages) } : { notes: [...unmet, ...messages.map(titled)] };
  }
}
