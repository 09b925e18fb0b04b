import type { Data } from '../../../../core/match/data/model';

/** Writes data whose placeholders are tokens. */
export interface Format {
  print(data: Data): string;
  /** Keeps the layout of the text, which ends in a newline. The result may not read back, and is checked. */
  splice(text: string, old: Data, revised: Data, origins: ReadonlyMap<Data, Data>): string;
}
