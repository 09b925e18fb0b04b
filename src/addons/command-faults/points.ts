// The points of a sweep, from the logs of whole runs.
import { remembered } from '../../core/util/lazy';
import { count } from '../../core/util/words';
import { isAboutSpace, keyOf, type Change, type LogEntry, type Target } from './plan';

export const changesIn = (log: LogEntry[]): Change[] => log.filter((entry) => entry.type === 'change');

/** A call that fails by itself, such as the removal of a file that is not there, changes nothing. */
export function changesMadeIn(log: LogEntry[]): Change[] {
  const failed = new Set(log.flatMap((entry) => (entry.type === 'end' && entry.failed ? entry.id : [])));
  return changesIn(log).filter(({ id }) => !failed.has(id));
}

/** Words a path for a message. */
export type Show = (path: string) => string;

export const showChange = ({ name, paths }: Change, show: Show): string => `${name}(${paths.map(show).join(', ')})`;

/** One line for each, and for a run of equal ones. */
export function listChanges(changes: Change[], show: Show): string[] {
  const runs: [text: string, times: number][] = [];
  for (const text of changes.map((change) => showChange(change, show))) {
    if (runs.at(-1)?.[0] === text) runs.at(-1)![1]++;
    else runs.push([text, 1]);
  }
  return runs.map(([text, times]) => `  ${text}${times > 1 ? `, ${times} times` : ''}`);
}

export class Points {
  readonly stablePaths: Set<string>;
  readonly targets: Target[];

  /** A path that only one of the two runs has is taken for a temporary name. */
  constructor(
    private readonly logs: [first: LogEntry[], second: LogEntry[]],
    code: string | undefined,
  ) {
    const [first, second] = logs.map((log) => new Set(changesIn(log).flatMap(({ paths }) => paths)));
    this.stablePaths = new Set([...first!].filter((path) => second!.has(path)));
    const made = new Set(changesMadeIn(logs[1]));
    const counts = new Map<string, number>();
    this.targets = changesIn(logs[1]).flatMap((change) => {
      const key = keyOf(change, this.stablePaths);
      const nth = (counts.get(key) ?? 0) + 1;
      counts.set(key, nth);
      return (made.has(change) ? change.stages : []).flatMap(({ needsSpace }, stage) =>
        needsSpace || !isAboutSpace(code) ? { key, nth, stage, code } : [],
      );
    });
  }

  callOf({ key }: Target, show: Show): string {
    return showChange(
      changesIn(this.logs[1]).find((change) => keyOf(change, this.stablePaths) === key)!,
      show,
    );
  }

  /** One line for each call that the first run made more or less often than the second. */
  differences(show: Show): string[] {
    return this.compare(this.logs[0], show, (counted, made) => counted !== made);
  }

  /** As `differences`, for the log of a run that was cut short. */
  surplusIn(log: LogEntry[], show: Show): string[] {
    return this.compare(log, show, (counted, made) => made > counted);
  }

  private compare(log: LogEntry[], show: Show, differ: (counted: number, made: number) => boolean): string[] {
    const tallies = new Map<string, { change: Change; times: [number, number] }>();
    for (const [side, one] of [this.logs[1], log].entries())
      for (const change of changesIn(one))
        remembered(tallies, keyOf(change, this.stablePaths), () => ({ change, times: [0, 0] as [number, number] }))
          .times[side]!++;
    return [...tallies.values()]
      .filter(({ times }) => differ(...times))
      .map(
        ({ change, times }) =>
          `  ${showChange(change, show)}: ${count(times[0], 'time')} in one run, ${times[1]} in another`,
      );
  }
}
