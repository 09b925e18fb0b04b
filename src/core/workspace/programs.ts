/** What the steps on files tell an add-on whose programs run beside them. */
export interface Programs {
  /** A program may be about to act on its input; or, which matters to a negative, on a step's change. */
  beforeCheck(isNegative: boolean): Promise<void> | undefined;
  /** A check passed because something is not there, as it would if a program had not done its work. */
  afterNegative(check: string): void;
  /** A step such as `within` has given the programs time. */
  noteWaited(): void;
  beforeChange(): void;
}
