// What the core needs done, and leaves to add-ons. `src/addons/services.ts` says which does what.
import type { Decompress } from '../match/text/wrappings';
import type { BlockWriter } from '../steps/accepting';
import type { Switches } from '../steps/catalog';
import type { Block } from '../steps/sentence';
import type { Step } from '../steps/step';
import type { OpenFilesystem } from '../workspace/open-filesystems';
import type { Workspace } from '../workspace/workspace';

/** What is known of a step that matches no sentence, beside its text. */
export interface Circumstances {
  /** Undefined where the keyword is not known. */
  isUnderThen?: boolean;
  block?: Block;
  /** The steps that are on. By default, all those of `switches`. */
  steps?: readonly Step[];
  switches?: Switches;
}

/** Follows a run of cucumber-js, whose own objects it is given. */
export interface FeatureWatcher {
  startScenario(hookArgument: { gherkinDocument: unknown; pickle: unknown }): void;
  /** Where the step is in its feature file, for `rewriteStep`. */
  siteOf(pickleStep: unknown): unknown;
  /** In each worker, after its last scenario. */
  finish(): void;
}

export interface RewritableCall {
  text: string;
  /** Its doc string or table. */
  block: unknown;
  /** From `FeatureWatcher.siteOf`. */
  site?: unknown;
}

export interface Services {
  /** For `workspace.nodeFs`, on another filesystem than the disk. */
  nodeFsOf(open: OpenFilesystem): object;
  /** One line for each sentence that the text was probably meant to be. */
  suggestSentences(text: string, known: Circumstances): string[];
  blockWriter: BlockWriter;
  decompress: Decompress;
  /** Undefined where the run updates nothing. */
  watchFeatures(cucumberBuilder: object | undefined): FeatureWatcher | undefined;
  /** While `blockWriter.isRewriting()`, runs an assertion and gives it a new block where it fails. */
  rewriteStep(step: Step, workspace: Workspace, call: RewritableCall): Promise<void>;
}
