// Windows has neither signals nor process groups. Its taskkill finds the children of a process that still runs.
import { join } from 'node:path';
import { hasCode, messageOf } from '../../../core/util/errors';
import { childProcess } from '../../../core/util/libraries';

const TASKKILL_MS = 10_000;

/** Gives the reason where it fails. */
function taskkill(pid: number): string | undefined {
  // Not from PATH, which a suite may have changed. In a thread, the case of these names counts.
  const system = process.env.SystemRoot ?? process.env.SYSTEMROOT ?? 'C:\\Windows';
  const { status, error, stdout, stderr } = childProcess().spawnSync(
    join(system, 'System32', 'taskkill.exe'),
    ['/pid', String(pid), '/T', '/F'],
    { encoding: 'utf8', timeout: TASKKILL_MS, windowsHide: true },
  );
  if (status === 0) return undefined;
  return error ? messageOf(error) : (stderr + stdout).trim().split(/\r?\n/)[0] || `status ${status}`;
}

/** False where there is no such process any more. */
function reaches(pid: number, signal: 'SIGKILL' | 0): boolean {
  try {
    return process.kill(pid, signal);
  } catch (error) {
    return !hasCode(error, 'ESRCH');
  }
}

/** Undefined where it had ended already. With a `problem`, its children may still run. */
export function endWithChildren(pid: number): { problem?: string } | undefined {
  if (!reaches(pid, 0)) return undefined;
  const problem = taskkill(pid);
  // It also complains of a child that ends by itself meanwhile, and then has done its work.
  return problem !== undefined && reaches(pid, 'SIGKILL') ? { problem: `taskkill failed: ${problem}` } : {};
}
