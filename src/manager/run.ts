import { FsAssertionError, FsUsageError, type Attachment } from '../base/errors';
import { breathe, isOutOfBreath } from '../base/pacing';
import { warn } from '../base/warn';
import { enterHome } from '../operations/aruba/changes';
import type { Step } from '../steps/step';
import { isEnding } from '../workspace/interrupts';
import { Workspace } from '../workspace/workspace';
import type { Configuration } from './options';
import { putWorkspace, workspaceOf } from './world';

/** What a runner knows of the step that is running. */
export interface StepContext {
  text: string;
  /** Its doc string or table. */
  block: unknown;
  /** Its keyword is `Then`, or follows one. */
  isUnderThen: boolean;
  attach?: (attachment: Attachment) => unknown;
}

// With a parameter, because Cucumber prints plain "text/plain" in the terminal, under a message that has it already.
export const TEXT_MEDIA_TYPE = 'text/plain;charset=utf-8';

/** What happens around scenarios and steps, whatever the runner. */
export class Run {
  private readonly finished = new WeakSet<Workspace>();

  constructor(readonly configuration: Configuration) {}

  startScenario(world: object, scenarioId: string): Promise<void> | undefined {
    if (isEnding()) return new Promise(() => undefined);
    const workspace = new Workspace(this.configuration.settings, scenarioId);
    putWorkspace(world, workspace);
    return this.configuration.aruba ? enterHome(workspace) : undefined;
  }

  async runStep(step: Step, world: unknown, { text, block, isUnderThen, attach }: StepContext): Promise<void> {
    try {
      if (step.instead && isUnderThen && this.configuration.strictKeywords) {
        throw new FsUsageError(
          `This sentence sets something up, so under "Then" it could never fail. Nothing was changed.\n\n` +
            `To check, write:\n  Then ${step.instead(text)}\nTo set up, write:\n  Given ${text}`,
        );
      }
      if (block !== undefined && !step.sentence.block) {
        throw new FsUsageError(
          'This sentence takes no doc string or table, so the one below it would not count. ' +
            'A sentence that takes one ends in ":", as in: there should be a file "P" with content:',
        );
      }
      if (isOutOfBreath()) await breathe();
      const workspace = workspaceOf(world);
      await step.run(workspace, text, block);
      await workspace.processDirectory.returnIfPossible();
    } catch (error) {
      if (error instanceof FsAssertionError && attach) {
        for (const attachment of error.attachments) await attach(attachment);
        if (error.isCut) error.message += '\n\nThe whole is attached to the report.';
      }
      throw error;
    }
  }

  /** `log` adds a note to the runner's report. A second call does nothing. */
  async finishScenario(
    workspace: Workspace | undefined,
    failed: boolean,
    log?: (note: string) => unknown,
  ): Promise<void> {
    if (!workspace || this.finished.has(workspace)) return;
    this.finished.add(workspace);
    for (const note of await workspace.cleanUp.run(failed)) {
      warn(note);
      await log?.(note);
    }
  }

  /** An open connection would keep the process alive. */
  async closeShared(): Promise<void> {
    const { filesystems, defaultFilesystem } = this.configuration.settings;
    for (const source of new Set([defaultFilesystem, ...filesystems.values()]))
      if (typeof source !== 'function') await source.close?.();
  }
}

export function registeredTwice(): Error {
  return new FsUsageError(
    "cucumber-fs is registered twice in this run. Keep one: either import 'cucumber-fs/register', or call new FsManager(options).register().",
  );
}
