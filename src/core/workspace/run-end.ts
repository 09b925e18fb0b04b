// For what a run's scenarios share, and nothing else would remove.
const tasks = new Set<() => void>();

/** The task runs once, after the last scenario. */
export function onRunEnd(task: () => void): void {
  tasks.add(task);
}

export function endRun(): void {
  for (const task of tasks) task();
  tasks.clear();
}
