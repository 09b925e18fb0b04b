/** What the steps on files tell an add-on whose programs run beside them. */
export interface Programs {
  /** A program may be about to act on its input. */
  beforeCheck(): Promise<void> | undefined;
  /** Before a check that nothing has changed: a watcher may be about to act on a step's change. */
  untilChangeIsSeen(): Promise<void>;
  /** A check passed because something is not there, as it would if a program had not done its work. */
  afterNegative(check: string): void;
  /** A step such as `within` has given the programs time. */
  noteWaited(): void;
  beforeChange(): void;
}
