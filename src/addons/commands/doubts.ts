// What a scenario's commands mean for its checks of files: one that has not run, or not yet, makes any negative pass.
import { now } from '../../core/util/pacing';
import { quote, visible } from '../../core/util/words';
import * as calls from '../../core/filesystem/machine/calls';
import { isRestricted } from '../../core/match/values';
import { Environment } from '../../core/workspace/environment';
import type { Programs } from '../../core/workspace/programs';
import type { Workspace } from '../../core/workspace/workspace';
import type { Command } from './command';
import { describeCommands, endedBadly } from './failed-commands';
import { describeExit, showLine } from './failure';
import { Session } from './session';
import { retryDeadline } from '../../core/steps/waiting/within';

// After "no" to a prompt, a file that is still as it was proves nothing until the program has acted on the answer.
export const ANSWER_MS = 1000;

const shown = ({ line }: Command): string => showLine(line);

export class CommandDoubts implements Programs {
  private readonly session: Session;
  /** The first negative that came after each command. */
  private readonly negatives = new Map<Command, string>();
  /** When a step last changed a file, and how many commands had been started by then. */
  private changedAt = -Infinity;
  private commandsAtChange = 0;

  constructor(private readonly workspace: Workspace) {
    this.session = workspace.state(Session);
    let warnings: string[] = [];
    // Before the commands are stopped, which would make them all end badly.
    workspace.cleanUp.add({ stop: async () => void (warnings = this.uncheckedFailures()), kill: () => undefined });
    workspace.warnings.atEnd((hasFailed) => (hasFailed ? [] : warnings));
  }

  async beforeCheck(isNegative: boolean): Promise<void> {
    const { commands, awaited } = this.session;
    // A command that was started after the change has given the others some time.
    const mayWatch =
      isNegative && commands.length === this.commandsAtChange && retryDeadline(this.workspace) === undefined;
    for (const command of commands) {
      if (command.promptedAt > -Infinity) awaited.add(command);
      const left = Math.max(command.promptedAt, mayWatch ? this.changedAt : -Infinity) + ANSWER_MS - now();
      if (left > 0) await command.endsWithin(left / 1000);
    }
    this.workspace.filesystems.forget();
  }

  afterNegative(check: string): void {
    const { commands, awaited } = this.session;
    for (const command of commands) if (!this.negatives.has(command)) this.negatives.set(command, check);
    const unawaited = commands.find((command) => !awaited.has(command));
    if (!unawaited) return;
    this.workspace.warn(
      `this passed before ${shown(unawaited)} need have done anything, since no step has waited on it:\n  ${visible(check)}\n\n` +
        'First write one of these:\n  When I wait for the output to contain "…"\n  Then within 5 seconds, there should be a file "…"\n  Then the exit status should be 0\n' +
        'Or check that it stays so, by starting the step with "for 2 seconds, ".',
    );
  }

  noteWaited(): void {
    for (const command of this.session.commands) this.session.awaited.add(command);
  }

  beforeChange(): void {
    this.changedAt = now();
    this.commandsAtChange = this.session.commands.length;
    this.session.markOutput({ isChange: true });
  }

  private uncheckedFailures(): string[] {
    const { statusChecked, outputChecked } = this.session;
    return [...this.negatives]
      .filter(([command]) => endedBadly(this.workspace, command))
      .filter(([command]) => !statusChecked.has(command) && !outputChecked.has(command))
      .map(
        ([command, check]) =>
          `this passed after ${shown(command)} ${describeExit(command)}, and no step checks that command:\n  ${visible(check)}\n\n` +
          `${describeCommands([command])}\n\n${wayToCheck(command)}`,
      );
  }
}

const wayToCheck = ({ status }: Command): string =>
  `If it should pass, write "I successfully run". If not, write after it:\n  Then the exit status should be ${status}`;

/** For an update, which would record the output of a crash as what is expected. */
export function warnOfUncheckedFailure(workspace: Workspace, written: string): void {
  const { commands, statusChecked } = workspace.state(Session);
  const failed = commands.filter((command) => endedBadly(workspace, command));
  const describe = (command: Command): string =>
    `${written} was updated after ${shown(command)} ${describeExit(command)}, and no step checks that status.\n\n${wayToCheck(command)}`;
  workspace.warnings.atEnd(() => failed.filter((command) => !statusChecked.has(command)).map(describe));
}

/** "It should fail" is meant to be about the program's own answer. */
export function warnOfOtherFailure(workspace: Workspace, command: Command): void {
  const { status } = command;
  const why = workspace.state(Session).interrupted.has(command)
    ? 'a step ended it'
    : (status === 127 && 'that is how a shell says "not found"') ||
      (status === 126 && 'that is how a shell says "cannot run"');
  if (!why) return;
  workspace.warn(
    `${shown(command)} counts as failing, but it ${describeExit(command)}, and ${why}.\n\n${describeCommands([command])}\n\n` +
      `If that is meant, write:\n  Then the exit status should be ${status}`,
  );
}

/** Before a command starts. */
export function warnIfRoot(workspace: Workspace, line: string): void {
  const { restricted } = workspace.state(Environment);
  if (restricted.size === 0 || process.geteuid?.() !== 0) return;
  const path = [...restricted].find((one) => {
    const stat = calls.stat(one);
    return stat && isRestricted(stat.kind, stat.mode!);
  });
  if (path === undefined) return;
  workspace.warn(
    `${showLine(line)} runs as root, whom the permission of ${quote(path)} does not stop. Run the suite as another user. ` +
      'If the mode need not stop anyone, set it with a command: I successfully run `chmod …`',
  );
}
