// `wherever`: cuts a command short at each point in turn, and checks an assertion there.
import { FsAssertionError, FsUsageError, isError, setMessage } from '../../core/util/errors';
import { limits } from '../../core/util/limits';
import type { Unexpanded } from '../../core/util/variables';
import { count } from '../../core/util/words';
import type { Inner } from '../../core/steps/prefix';
import type { Workspace } from '../../core/workspace/workspace';
import { describeCommands } from '../commands/failed-commands';
import { commandFailure, showLine } from '../commands/failure';
import { Session } from '../commands/session';
import { requireErrorCode } from '../node-fs/faults';
import { RunningSweep } from './before-or-after';
import type { Target } from './plan';
import { changesIn, changesMadeIn, listChanges, Points, showChange } from './points';
import { Progress } from './progress';
import { Runs, type Run } from './runs';

const MOST_CALLS_SHOWN = 15;

const differing = ({ command }: Run, lines: string[]): Error =>
  commandFailure(
    "The command's changes to files differ from run to run, so not every point can be tried:",
    [command],
    lines,
  );

const noPoint = ({ command }: Run, code?: string): Error =>
  commandFailure(
    `No Node process of the command changed a file${code ? ` in a way that can meet ${code}` : ''}, so there is no point to check`,
    [command],
  );

/** Puts the point before the message of a failure, and what led to it after. */
function explain(error: unknown, headline: string, ...sections: string[]): never {
  if (error instanceof FsUsageError || !isError(error)) throw error;
  // One point's files are not what the step expects at all of them, so no update takes them.
  if (error instanceof FsAssertionError) error.accept = undefined;
  setMessage(error, [headline, error.message, ...sections.filter((one) => !error.message.includes(one))].join('\n\n'));
  throw error;
}

class Sweep {
  private readonly shown: string;

  constructor(
    private readonly workspace: Workspace,
    private readonly runs: Runs,
    { typed, variables }: Unexpanded,
    private readonly code: string | undefined,
    private readonly inner: Inner,
  ) {
    this.shown = showLine(variables.expand(typed));
  }

  async run(progress: Progress): Promise<void> {
    const { workspace, runs, code, shown } = this;
    const first = await runs.runWhole();
    const counted = new Points([first.log, first.log], code).targets.length;
    if (counted === 0) throw noPoint(first, code);
    if (counted >= limits.sweepPoints)
      throw commandFailure(
        `The command has ${count(counted + (code ? 0 : 1), 'point')}, and the limit is ${count(limits.sweepPoints, 'point')}. Give it less to do`,
        [first.command],
      );
    const firstDigests = runs.digestsOfWritten();
    runs.restore(runs.before);
    const whole = await runs.runWhole();
    const points = new Points([first.log, whole.log], code);
    const differences = points.differences(runs.show);
    if (differences.length > 0) throw differing(whole, differences);
    const after = runs.save('after');
    const digests = runs.digestsOfWritten();
    const isUnsteady = (path: string): boolean => firstDigests.get(path) !== digests.get(path);
    workspace.state(RunningSweep).files = { before: runs.before, after, isUnsteady };

    const total = points.targets.length + (code ? 0 : 1);
    for (const [i, target] of points.targets.entries()) {
      const position = `point ${i + 1} of ${total}`;
      progress.show(`${position} of ${shown}`);
      runs.restore(runs.before);
      await this.checkAt(target, points, position);
    }
    runs.restore(after);
    workspace.state(Session).commands.splice(0, Infinity, whole.command);
    if (!code) await this.check(whole, `${shown} ran to its end, point ${total} of ${total}:`);
    after.discard();
    runs.before.discard();
  }

  private async checkAt(target: Target, points: Points, position: string): Promise<void> {
    const { runs, code, shown } = this;
    const verb = code ? `met ${code}` : 'was killed';
    const run = await runs
      .run({ stablePaths: [...points.stablePaths], target })
      .catch((error: unknown) =>
        explain(error, `${shown} ${verb} in ${points.callOf(target, runs.show)}, ${position}:`),
      );
    const at = run.log.findIndex(({ type }) => type === 'hit');
    const hit = run.log[at];
    if (hit?.type !== 'hit')
      throw differing(run, [`  This run did not come to ${points.callOf(target, runs.show)}, ${position}.`]);
    const untilThen = run.log.slice(0, at);
    const surplus = points.surplusIn(untilThen, runs.show);
    if (surplus.length > 0) throw differing(run, surplus);

    this.workspace.state(Session).statusChecked.add(run.command);
    const change = changesIn(untilThen).find(({ id }) => id === hit.id)!;
    const { done } = change.stages[target.stage]!;
    const earlier = changesMadeIn(untilThen).filter((one) => one !== change);
    const lines = listChanges(earlier, runs.show);
    const more = lines.length > MOST_CALLS_SHOWN ? ['  …'] : [];
    const later = code ? [] : listChanges(changesMadeIn(run.log.slice(at)), runs.show).slice(0, MOST_CALLS_SHOWN);
    await this.check(
      run,
      `${shown} ${verb} ${code || done ? 'in' : 'just before'} ${showChange(change, runs.show)}, ${position}${done ? `, with ${done}` : ''}:`,
      earlier.length > 0
        ? ['Before that call it had made these:', ...more, ...lines.slice(-MOST_CALLS_SHOWN)].join('\n')
        : 'Before that call it had changed nothing.',
      ...(later.length > 0 ? [['Without waiting for that call, it went on to:', ...later].join('\n')] : []),
    );
  }

  private async check({ command }: Run, headline: string, ...sections: string[]): Promise<void> {
    try {
      await this.inner.run();
    } catch (error) {
      const saysSomething = this.code !== undefined || command.written('output').some(({ length }) => length > 0);
      explain(error, headline, ...sections, ...(saysSomething ? [describeCommands([command])] : []));
    }
  }
}

/** Without a code, the command is killed at each point. */
export async function sweep(
  workspace: Workspace,
  line: Unexpanded,
  code: string | undefined,
  inner: Inner,
): Promise<void> {
  if (code !== undefined) requireErrorCode(code);
  const running = workspace.state(RunningSweep);
  if (running.files) throw new FsUsageError('"wherever" does not take another "wherever". Write two steps.');
  await workspace.programs?.beforeCheck(false);
  const { commands } = workspace.state(Session);
  const earlier = [...commands];
  const progress = new Progress();
  try {
    await new Sweep(workspace, new Runs(workspace, line), line, code, inner).run(progress);
    if (running.vacuous) throw running.vacuous;
  } finally {
    progress.clear();
    running.files = running.vacuous = undefined;
    commands.unshift(...earlier.filter((command) => !commands.includes(command)));
  }
  // A command that crashes early leaves its files as they were, too.
  workspace.programs?.afterNegative(
    `wherever \`${line.typed}\` ${code ? `meets ${code}` : 'is killed'}, ${inner.texts[0]}`,
  );
}
