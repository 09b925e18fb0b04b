// Warns of a snapshot that passes here, and would fail in a fresh clone.
import { posix } from 'node:path';
import { count, quote, visible } from '../../core/util/words';
import { Pattern } from '../../core/match/text/pattern';
import { sourceOfFile } from '../../core/match/text/source';
import type { Place } from '../../core/filesystem/filesystem';
import { isWindows, isWithin, join, lineage, nameOf, parentOf } from '../../core/filesystem/paths';
import { walk, type WalkEntry } from '../../core/filesystem/traversal/walk';
import { isFoundIn } from '../../core/match/text/match-text';
import { indented } from '../../core/match/report/failure';
import { entriesOf, isExecutable, statBelow } from '../../core/match/tree/compare';
import type { Workspace } from '../../core/workspace/workspace';
import { ignoredIn } from '../../core/steps/comparing/ignoring';
import { askGit, type GitView } from './git-view';

const MOST_LISTED = 10;

/** Paths are from `parent`. */
interface Written {
  parent: Place;
  name: string;
  /** The files and links that are compared. */
  files: WalkEntry[];
  /** Each `.git` in it, ignored or not. */
  repositories: string[];
  foldLineEndings: boolean;
  git: GitView;
  /** The path from where the run started. */
  shown: (path: string) => string;
  /** A command to run there. */
  command: (words: string, ...paths: string[]) => string;
}

/** Gives the lines that say what would be lost and how to keep it, or none. */
type GitCheck = (written: Written) => string[] | Promise<string[]>;

function listed(lines: string[]): string[] {
  const more = lines.length - MOST_LISTED;
  return indented([
    ...lines.slice(0, MOST_LISTED).map(visible),
    ...(more > 0 ? [`… and ${count(more, 'other')}`] : []),
  ]);
}

function shellWord(word: string): string {
  if (/^[\w./@+=-]+$/.test(word)) return word;
  return isWindows ? `"${word}"` : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

const isRepository = (path: string): boolean => nameOf(path).toLowerCase() === '.git';

const nothingToKeep: GitCheck = ({ files }) =>
  files.length > 0
    ? []
    : [
        'It has no files, and git keeps no empty directory. In place of the snapshot, write:',
        '  Then there should be no files matching "DIRECTORY/**"',
      ];

const nestedRepositories: GitCheck = ({ repositories, shown }) =>
  repositories.length === 0
    ? []
    : [
        'Git keeps nothing named .git, and may keep no file beside one:',
        ...listed(repositories.map(shown)),
        'Delete that from the snapshot, and before the step write:',
        '  Given I ignore files matching ".git"',
      ];

const addedAsSubmodules: GitCheck = ({ git, shown, command }) => {
  const paths = [...git.entries].filter(([, { mode }]) => mode === '160000').map(([path]) => path);
  if (paths.length === 0) return [];
  return [
    'Git has these as submodules, without their files:',
    ...listed(paths.map(shown)),
    'Before you add the snapshot again, run:',
    command('update-index --force-remove', ...paths),
  ];
};

const ignoredFiles: GitCheck = ({ files, name, git, shown, command }) => {
  const paths = files
    .map(({ relative }) => relative)
    .filter((path) => git.ignoredBy.has(path) && !git.entries.get(path)?.mode && !lineage(path).some(isRepository));
  if (paths.length === 0) return [];
  return [
    'Git ignores:',
    ...listed(paths.map((path) => `${shown(path)}   (${git.ignoredBy.get(path)})`)),
    'Leave them out with "I ignore files matching", or keep them with:',
    command('add --force', ...(paths.length > MOST_LISTED ? [name] : paths)),
  ];
};

async function holds({ parent }: Written, path: string, text: string): Promise<boolean> {
  const place = { fs: parent.fs, path: join(parent.path, path) };
  return isFoundIn(sourceOfFile(place, 0, path), new Pattern([text]), false);
}

async function changesLineEndings(written: Written, path: string): Promise<boolean> {
  const { core, entries } = written.git;
  const { stored, onDisk, textAttribute } = entries.get(path) ?? {};
  const autocrlf = core.get('autocrlf') ?? 'false';
  const text = textAttribute || (autocrlf === 'false' ? '-text' : 'text=auto');
  if (text === '-text' || onDisk === undefined) return false;
  const isGuessed = text.includes('auto');
  const hasCrlf = (endings = ''): boolean => ['crlf', 'mixed'].includes(endings);
  // Where git guesses, it leaves alone what is binary, and what it has with CRLF already.
  if (isGuessed && (onDisk === '-text' || (hasCrlf(stored) && hasCrlf(onDisk)))) return false;
  const eol = core.get('eol') ?? 'native';
  const isCrlfHere = autocrlf === 'false' ? eol === 'crlf' || (eol === 'native' && isWindows) : autocrlf === 'true';
  const writesCrlf = text.includes('eol=') ? text.includes('eol=crlf') : isCrlfHere;
  if (onDisk === '-text') return holds(written, path, writesCrlf ? '\n' : '\r\n');
  if (written.foldLineEndings) return false;
  // CRLF that only this machine's settings bring back is lost on another.
  return (hasCrlf(onDisk) && !text.includes('eol=crlf')) || (writesCrlf && ['lf', 'mixed'].includes(onDisk));
}

const convertedFiles: GitCheck = async (written) => {
  const { files, name, git, shown, command } = written;
  const reasons = new Map<string, string>();
  for (const { relative: path } of files.filter(({ kind }) => kind === 'file')) {
    if (await changesLineEndings(written, path)) reasons.set(path, 'line endings');
    else if (git.expandsIdent.has(path) && (await holds(written, path, '$Id'))) reasons.set(path, '$Id$');
  }
  if (reasons.size === 0) return [];
  const paths = [...reasons.keys()];
  const hasOwnRules = files.some(
    ({ relative }) => nameOf(relative) === '.gitattributes' && paths.some((path) => isWithin(parentOf(relative), path)),
  );
  const advice = hasOwnRules
    ? [
        "The snapshot's own .gitattributes overrides yours. To store it under another name, write this, and update again:",
        '  Given I mask ".gitattributes" as "_gitattributes"',
      ]
    : [`Add this line to ${visible(shown('.gitattributes'))}:`, '  * -text -ident'];
  const isTracked = paths.some((path) => git.entries.get(path)?.mode);
  return [
    'Git would change the content of:',
    ...listed([...reasons].map(([path, reason]) => `${shown(path)}   (${reason})`)),
    ...advice,
    ...(isTracked ? ['Then run:', command('add --all', name), command('add --renormalize', name)] : []),
  ];
};

const executableBits: GitCheck = async ({ parent, files, git, shown, command }) => {
  if (git.core.get('filemode') !== 'false') return [];
  const [gained, lost]: [string[], string[]] = [[], []];
  for (const { relative } of files.filter(({ kind, relative }) => kind === 'file' && git.entries.has(relative))) {
    const { mode } = await statBelow(parent, relative);
    if (mode !== undefined && isExecutable(mode) !== (git.entries.get(relative)!.mode === '100755'))
      (isExecutable(mode) ? gained : lost).push(relative);
  }
  if (gained.length + lost.length === 0) return [];
  return [
    'With core.fileMode off, git does not see the executable bit of:',
    ...listed([...gained, ...lost].map(shown)),
    'Run:',
    ...(gained.length > 0 ? [command('add --force --chmod=+x', ...gained)] : []),
    ...(lost.length > 0 ? [command('add --force --chmod=-x', ...lost)] : []),
  ];
};

const renamedInCase: GitCheck = ({ files, git, shown, command }) => {
  if (git.core.get('ignorecase') !== 'true') return [];
  const names = new Set(files.map(({ relative }) => relative));
  const folded = new Set([...names].map((path) => path.toLowerCase()));
  const paths = [...git.entries.keys()].filter(
    (path) => git.entries.get(path)!.mode && !names.has(path) && folded.has(path.toLowerCase()),
  );
  if (paths.length === 0) return [];
  return [
    'With core.ignoreCase on, git keeps the old letter case of:',
    ...listed(paths.map(shown)),
    'Before you add the snapshot again, run:',
    command('update-index --force-remove', ...paths),
  ];
};

const CHECKS = [
  nothingToKeep,
  nestedRepositories,
  addedAsSubmodules,
  renamedInCase,
  ignoredFiles,
  convertedFiles,
  executableBits,
];

/** `project` is the real path of where the run started. */
export async function warnIfGitWouldLose(
  workspace: Workspace,
  place: Place,
  typed: string,
  project: string,
): Promise<void> {
  const { ignores, foldLineEndings } = ignoredIn(workspace);
  const [parent, name] = [{ fs: place.fs, path: parentOf(place.path) }, nameOf(place.path)];
  const { kind } = await statBelow(parent, name);
  const files = (await entriesOf({ ...place, kind }, { ignores }))
    .filter((entry) => entry.kind !== 'directory')
    .map((entry) => ({ ...entry, relative: join(name, entry.relative) }));
  const git = await askGit(
    parent.path,
    name,
    files.map(({ relative }) => relative),
  );
  if (!git) return;

  const all = kind === 'directory' ? await walk(place, (path) => isRepository(parentOf(path))) : [];
  const repositories = [name, ...all.map(({ relative }) => join(name, relative))].filter(isRepository);
  const from = (directory: string, path: string): string => posix.relative(`/${directory}`, `/${path}`);
  const shown = (path: string): string => from(project, join(parent.path, path));
  // The snapshots may be a repository of their own.
  const start = isWithin(project, git.top) ? git.top : project;
  const command = (words: string, ...paths: string[]): string =>
    [
      start === project ? '  git' : `  git -C ${shellWord(from(project, start))}`,
      words,
      ...paths.map((path) => visible(shellWord(from(start, join(parent.path, path)).replace(/^[-:]/, './$&')))),
    ].join(' ');

  const written: Written = { parent, name, files, repositories, foldLineEndings, git, shown, command };
  const sections: string[] = [];
  for (const check of CHECKS) {
    const lines = await check(written);
    if (lines.length > 0) sections.push(indented(lines).join('\n'));
  }
  if (sections.length === 0) return;
  const headline = `The snapshot ${quote(typed)} would fail in a fresh clone, since git would not keep it as it is.`;
  workspace.warn([headline, ...sections].join('\n\n'));
}
