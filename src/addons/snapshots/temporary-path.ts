// The spellings of a scenario's temporary directories, which differ in every run.
import { tmpdir } from 'node:os';
import { sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { escapeRegExp } from '../../core/match/text/regexp';
import { extrasOf } from '../../core/filesystem/extras';
import type { Place } from '../../core/filesystem/filesystem';
import { fromNative, isWithin, join, lineage, nameOf, relativeTo, toNative } from '../../core/filesystem/paths';
import { realPath } from '../../core/filesystem/paths/links';
import { underlyingPlace } from '../../core/filesystem/paths/underlying';
import type { Location } from '../../core/workspace/location';
import type { Workspace } from '../../core/workspace/workspace';
import { TEMPORARY_PREFIX } from '../../core/workspace/temporary';

// So that "app" is not found in "app2" or "app.old".
const END_OF_NAME = String.raw`(?![\p{L}\p{N}_-]|\.[\p{L}\p{N}])`;

export interface TemporaryPath {
  /** What every spelling holds: the directory's own name, or the start that their names share. */
  name: string;
  /** Visits each spelling in the text, with what it is masked as. */
  forEachIn(text: string, visit: (start: number, end: number, mask: string) => void): void;
}

/** The directory and those above it, as far as they are temporary. */
async function temporaryLineage({ temporary }: Workspace, { fs, path }: Place): Promise<string[]> {
  const paths: string[] = [];
  for (const at of lineage(path)) {
    if (!temporary.contain(await underlyingPlace(fs, at))) break;
    paths.push(at);
  }
  return paths;
}

/** The path through the system's directory as it is configured, which on macOS is a link. */
async function throughSystemLink({ fs, path }: Place): Promise<string[]> {
  const configured = fromNative(tmpdir());
  const real = await realPath(fs, configured).catch(() => configured);
  return real !== configured && isWithin(real, path) ? [join(configured, relativeTo(real, path))] : [];
}

const inJson = (text: string): string => JSON.stringify(text).slice(1, -1);

/** In JSON, which may itself be in JSON or in an evaluated string, and in a URL. */
function escapedForms(path: string): string[] {
  const json = inJson(path);
  const ascii = json.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const once = [json, ascii].flatMap((form) => [form, form.replaceAll('/', '\\/')]);
  const twice = once.map(inJson);
  // These throw on half a surrogate pair.
  const encoded = [encodeURI, encodeURIComponent].map((encode) => encode(Buffer.from(path).toString()));
  return [path, ...once, ...twice, ...twice.map(inJson), ...encoded];
}

async function spellingsOf(place: Place): Promise<string[]> {
  const underlying = await underlyingPlace(place.fs, place.path);
  const onDisk = extrasOf(underlying.fs).native ? [underlying.path, ...(await throughSystemLink(underlying))] : [];
  const forms = onDisk.flatMap((path) => [path, toNative(path), pathToFileURL(toNative(path)).pathname]);
  // A program joins paths in its system's way, whatever filesystem they are on.
  const all = [place.path, place.path.replaceAll('/', sep), ...forms];
  const withSmallDrive = all.map((path) => path.replace(/^\/?[A-Z]:/, (drive) => drive.toLowerCase()));
  return [...new Set([...all, ...withSmallDrive])].flatMap(escapedForms);
}

type Named = [variable: string, path: string][];

async function temporaryPathOn(
  workspace: Workspace,
  fsName: string | undefined,
  named: Named,
): Promise<TemporaryPath | undefined> {
  const { fs, cwd } = workspace.filesystems.get(fsName);
  const masks = new Map<string, { text: string; isRoot: boolean }>();
  let name: string | undefined;
  // A working directory that has gone has no real path.
  for (const path of new Set([await realPath(fs, cwd).catch(() => cwd), cwd])) {
    const paths = await temporaryLineage(workspace, { fs, path });
    for (const [depth, at] of paths.entries()) {
      const mask = { text: `$CWD${'/..'.repeat(depth)}`, isRoot: depth === paths.length - 1 };
      for (const spelling of await spellingsOf({ fs, path: at })) if (!masks.has(spelling)) masks.set(spelling, mask);
      if (mask.isRoot) name ??= nameOf(at);
    }
  }
  for (const [variable, path] of named) {
    for (const spelling of await spellingsOf(workspace.locateLiterally(path)))
      if (!masks.has(spelling)) masks.set(spelling, { text: `$${variable}`, isRoot: true });
    name = TEMPORARY_PREFIX;
  }
  if (name === undefined) return undefined;
  const alternatives = [...masks]
    .sort(([a], [b]) => b.length - a.length)
    .map(([spelling, { isRoot }]) => escapeRegExp(spelling) + (isRoot ? '' : END_OF_NAME));
  const anySpelling = new RegExp(alternatives.join('|'), 'gu');
  return {
    name,
    forEachIn(text, visit) {
      for (const { 0: found, index } of text.matchAll(anySpelling))
        visit(index, index + found.length, masks.get(found)!.text);
    },
  };
}

/** The named ones, and the working directory: the default filesystem's, or else the location's. Above it is `$CWD/..`. */
export async function temporaryPathOf(
  { workspace, fsName }: Location,
  named: Named,
): Promise<TemporaryPath | undefined> {
  const isUsual = fsName === undefined || (await temporaryPathOn(workspace, undefined, []));
  return temporaryPathOn(workspace, isUsual ? undefined : fsName, named);
}
