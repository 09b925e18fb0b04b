import { visible } from '../base/words';
import { findLeftovers, restoreLeftover } from '../workspace/undo/recovery';

export function restore(): string[] {
  const results = findLeftovers().map(restoreLeftover);
  if (results.length === 0) return ['Nothing to restore for this project.'];
  if (results.some(({ problems }) => problems.length > 0)) process.exitCode = 1;
  return results.flatMap(({ restored, problems, displacedTo }) => [
    ...restored.map((path) => `Put back ${visible(path)}`),
    ...problems,
    ...(displacedTo ? [`What stood in the way is kept in ${displacedTo}`] : []),
  ]);
}
