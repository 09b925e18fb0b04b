import { sleep } from '../../util/pacing';
import { wallClock } from '../../util/real-time';
import { requireCapability } from '../../filesystem/refusals/capabilities';
import type { Location } from '../../workspace/location';
import { resolveOne } from '../finding/one';
import { createFile, setModifiedTime } from './create';
import { realPath } from '../../filesystem/paths/links';

// A disk's clock may lag behind the system's by a tick, which on Windows is 16 ms.
const TICK_MS = 20;

/** @internal Its time becomes later than that of all that was written before, and earlier than what is written next. */
export async function touch(given: Location): Promise<void> {
  const at = await resolveOne(given);
  requireCapability(at.fs, 'setModified');
  if (!(await at.fs.stat(at.path))) await createFile(at);
  const before = wallClock();
  await sleep(2);
  await setModifiedTime(at, new Date(wallClock()));
  const { modified = Infinity } = (await at.fs.stat(await realPath(at.fs, at.path))) ?? {};
  if (modified > before) return sleep(TICK_MS);
  // This store keeps whole seconds.
  await sleep(1000 - (wallClock() % 1000) + 1);
  await setModifiedTime(at, new Date(wallClock()));
}
