// A path that ends in a slash must be a directory's. Where it is not, this gives Linux's errors.
import { fromNative, isRoot, parentOf } from '../../core/filesystem/paths';
import { fsError } from '../../core/filesystem/refusals/errors';
import { pathOf } from './arguments';
import type { Effect } from './effects';
import { systemError } from './errors';
import { inspect, type Probe } from './probes';
import type { Work } from './work';

const endsInSlash = (given: unknown): boolean => typeof given !== 'number' && fromNative(pathOf(given)).endsWith('/');

/** Throws, or gives the arguments to go on with. `args` has the paths of `given` made absolute, without the slash. */
export function* checkTrailingSlashes(
  probe: Probe,
  name: string,
  effects: Effect[],
  given: unknown[],
  args: unknown[],
): Work<unknown[]> {
  const slashed = (i: number): boolean => endsInSlash(given[i]) && !isRoot(args[i] as string);
  const concerned = effects.filter(({ argument }) => slashed(argument));
  if (concerned.length === 0 || name === 'mkdir' || name === 'mkdtemp') return args;
  // The call itself reports what is wrong with a parent directory.
  for (const { argument } of effects)
    if (!(yield* inspect(probe, parentOf(args[argument] as string), false)).stats?.isDirectory()) return args;
  const hasSource = effects.some(({ argument }) => argument === 0) && effects.some(({ argument }) => argument === 1);
  const source = hasSource ? (yield* inspect(probe, args[0] as string, name !== 'copyFile')).stats : undefined;
  if (hasSource && !source) return args;

  const shown = (i: number): string =>
    name === 'symlink' && i === 0 ? pathOf(given[0]) : `${args[i] as string}${slashed(i) ? '/' : ''}`;
  const fail = (code: string, { syscall }: Effect): Error =>
    hasSource || name === 'symlink' ? systemError(code, syscall, shown(0), shown(1)) : fsError(code, syscall, shown(0));
  const creating = concerned.find(({ opensToCreate }) => opensToCreate);
  if (creating && !(hasSource && slashed(0) && !source!.isDirectory())) throw fail('EISDIR', creating);

  const effect = concerned[0]!;
  const onEntry = /^(rename|unlink|rm|rmdir)$/.test(name) || effect.argument === 1;
  const { stats, realPath } = yield* inspect(probe, args[effect.argument] as string, onEntry);
  if (name === 'rename') {
    if (!source!.isDirectory()) throw fail('ENOTDIR', effect);
  } else if (effect.argument === 1) {
    if (!stats) throw fail('ENOENT', effect);
  } else if (stats && !stats.isDirectory()) throw fail('ENOTDIR', effect);
  // With a trailing slash, even `lstat` and `readlink` follow a link.
  return !onEntry && /^(l|readlink)/.test(name) ? args.with(0, realPath) : args;
}
