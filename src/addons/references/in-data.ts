// References that stand at given keys of a data file.
import { FsUsageError } from '../../core/util/errors';
import type { Text } from '../../core/util/variables';
import { count, quote, shorten, suggest } from '../../core/util/words';
import { fromNative, isWithin, parentOf, relativeTo } from '../../core/filesystem/paths';
import { statFollowing } from '../../core/filesystem/paths/links';
import { walk } from '../../core/filesystem/traversal/walk';
import { keyPath, type KeyPath } from '../../core/match/data/key-path';
import { membersOf, type Data } from '../../core/match/data/model';
import { parseDataFile, type DataFormat } from '../../core/match/data/parse';
import { failure } from '../../core/match/report/failure';
import { escapeRegExp } from '../../core/match/text/regexp';
import { readWhole } from '../../core/match/text/source';
import { contentOf } from '../../core/steps/finding/inspect';
import { resolveOne, resolveDirectory } from '../../core/steps/finding/one';
import { label, type Location } from '../../core/workspace/location';
import { pathFrom, Targets } from './targets';

interface Value {
  data: Data;
  path: KeyPath;
}

const FORMATS = new Map<string, DataFormat>([
  ['yaml', 'YAML'],
  ['yml', 'YAML'],
  ['toml', 'TOML'],
  ['ndjson', 'NDJSON'],
  ['jsonl', 'NDJSON'],
]);

/** Any other name is taken for JSON, as `.map` is. Comments are allowed, since tsconfig.json has them. */
const formatOf = (path: string): DataFormat => FORMATS.get(path.split('.').at(-1)!.toLowerCase()) ?? 'JSONC';

function readKeys(keys: string): string[] {
  const list = keys.split(',').map((key) => key.trim().replace(/^\$\./, ''));
  if (list.includes(''))
    throw new FsUsageError(`The list of keys ${quote(keys)} has an empty one. Write it as in "main, exports, *.file".`);
  return list;
}

const childrenOf = ({ data, path }: Value): Value[] =>
  membersOf(data).map(([key, child]) => ({ data: child, path: [...path, key] }));

/** A key may have dots of its own, as "index.html" has. */
function valuesAt(value: Value, keys: string): Value[] {
  return childrenOf(value).flatMap((child) =>
    [...new Set(['*', String(child.path.at(-1))])].flatMap((key) =>
      keys === key ? child : keys.startsWith(`${key}.`) ? valuesAt(child, keys.slice(key.length + 1)) : [],
    ),
  );
}

const stringsBelow = (value: Value): [text: string, path: KeyPath][] =>
  value.data.type === 'string' ? [[value.data.value, value.path]] : childrenOf(value).flatMap(stringsBelow);

function describeMissingKey(top: Value, keys: string): string {
  const names = keys.split('.');
  const parents = names.map((_, depth) => (depth === 0 ? [top] : valuesAt(top, names.slice(0, depth).join('.'))));
  const depth = parents.findLastIndex(({ length }) => length > 0);
  const known = [...new Set(parents[depth]!.flatMap(childrenOf).map(({ path }) => String(path.at(-1))))];
  return `  ${quote(keys)} is not there. ${known.length > 0 ? suggest(names[depth]!, known.slice(0, 30)) : ''}`.trimEnd();
}

/** As in the `exports` of a package, `*` may span directories. */
async function hasFileMatching({ fs }: Location, path: string, start: string): Promise<boolean> {
  const directory = parentOf(path.slice(0, path.indexOf('*', isWithin(start, path) ? start.length : 0) + 1));
  if ((await statFollowing(fs, directory))?.kind !== 'directory') return false;
  const pieces = relativeTo(directory, path).split(/\*\*\/|\*+/);
  const regexp = new RegExp(`^${pieces.map(escapeRegExp).join('.*')}$`, 's');
  for (const { relative, kind } of await walk({ fs, path: directory }))
    if (
      kind !== 'directory' &&
      regexp.test(relative) &&
      (await statFollowing(fs, pathFrom(directory, relative)))?.kind === 'file'
    )
      return true;
  return false;
}

export async function assertPathsExist(given: Location, keys: string, directory?: Text): Promise<void> {
  const list = readKeys(keys);
  const at = await resolveOne(given);
  const { workspace, fsName } = at;
  const top = { data: parseDataFile(await readWhole(await contentOf(at)), formatOf(at.path), at.typed), path: [] };
  const start =
    directory === undefined ? parentOf(at.path) : (await resolveDirectory(workspace.locate(directory, fsName))).path;
  const targets = new Targets(at.fs, workspace.locate('.', fsName).path);

  async function problemWith(text: string): Promise<string | undefined> {
    const path = pathFrom(start, isWithin(start, fromNative(text)) ? relativeTo(start, fromNative(text)) : text);
    if (!text.includes('*')) return targets.problemWith(path, start);
    return (await hasFileMatching(at, path, start)) ? undefined : `no file matches ${targets.show(path)}`;
  }

  const problems: string[] = [];
  for (const one of list) {
    const values = valuesAt(top, one);
    const strings = values.flatMap(stringsBelow);
    if (strings.length === 0)
      problems.push(values.length === 0 ? describeMissingKey(top, one) : `  ${quote(one)} holds no path`);
    for (const [text, path] of strings) {
      const problem = await problemWith(text);
      if (problem) problems.push(`  ${keyPath(path)}: ${quote(shorten(text, 200))}: ${problem}`);
    }
  }
  if (problems.length > 0)
    throw failure(`Not every path in ${label(at)} exists (${count(problems.length, 'problem')})`, problems);
}
