import type { ContentMismatch } from '../text/equality';
import type { Kind } from '../../filesystem/filesystem';

export type Problem =
  | { type: 'missing'; similar?: string; ignored?: boolean; takenBy?: string }
  | { type: 'unexpected'; kind: Kind }
  | { type: 'kind'; actual: Kind; expected: Kind }
  | { type: 'permission'; actual: number; expected: number }
  | { type: 'unknown mode'; refusal?: Error }
  | { type: 'executable'; actual: boolean }
  | { type: 'flags'; tag: 'mode' | 'type'; actual: string; expected: string }
  | { type: 'link'; actual: string; expected: string }
  | { type: 'content'; mismatch?: ContentMismatch };

/** One way in which what is there is not what was expected: by a tree, a directory, a snapshot or remembered files. */
export type Difference = Problem & {
  /** Relative to the root compared, which itself is ''. */
  directory: string;
  /** Apart from the directory, because a placeholder may hold a slash. */
  name: string;
  isDirectory: boolean;
};

export interface Comparison {
  differences: Difference[];
  /** Entries that are as expected. */
  matched: number;
}
