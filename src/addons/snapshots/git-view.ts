// What git says of the files of a snapshot. Every path here is from the snapshot's parent directory.
import { decodeRaw } from '../../core/util/raw-text';
import { runGit } from '../git/filesystem';
import { fromNative } from '../../core/filesystem/paths';
import { collect } from '../../core/filesystem/traversal/chunks';

interface GitEntry {
  /** As the index has it, where it is tracked. */
  mode?: string;
  /** Line endings in the index and on the disk: lf, crlf, mixed, none, or -text for a binary file. */
  stored: string;
  onDisk: string;
  /** Such as "text=auto eol=lf". */
  textAttribute: string;
}

export interface GitView {
  top: string;
  /** Settings of the section "core", in lower case. */
  core: Map<string, string>;
  entries: Map<string, GitEntry>;
  /** For each file that a rule ignores, where that rule is and what it says. Tracked files too. */
  ignoredBy: Map<string, string>;
  expandsIdent: Set<string>;
}

function inGroupsOf(size: number, fields: string[]): string[][] {
  return Array.from({ length: Math.floor(fields.length / size) }, (_, i) => fields.slice(i * size, (i + 1) * size));
}

/** Undefined without git, or outside a repository. */
export async function askGit(directory: string, name: string, files: string[]): Promise<GitView | undefined> {
  // Several of these commands fail to say that they found nothing.
  const ask = (args: string[], input?: string): Promise<string[]> =>
    collect(runGit(directory, [], args, input)).then(
      (output) =>
        decodeRaw(output)
          .split('\0')
          .slice(0, args.includes('-z') ? -1 : undefined),
      () => [],
    );
  const [top] = await ask(['rev-parse', '--show-toplevel']);
  if (!top) return undefined;
  // With "./", a name that starts with a colon is not read as an instruction.
  const input = files.map((file) => `./${file}\0`).join('');
  const [settings, listing, ignored, ident] = await Promise.all([
    ask(['config', '-z', '--get-regexp', String.raw`^core\.(autocrlf|eol|filemode|ignorecase)$`]),
    ask(['--literal-pathspecs', 'ls-files', '-z', '--stage', '--others', '--eol', '--', name]),
    ask(['check-ignore', '-z', '--verbose', '--no-index', '--stdin'], input),
    ask(['check-attr', '-z', '--stdin', 'ident'], input),
  ]);
  const entries = new Map<string, GitEntry>();
  for (const line of listing) {
    const [, mode, stored = '', onDisk = '', attribute = '', path] =
      /^(?:(\d+) \w+ \d\t)?i\/(\S*) +w\/(\S*) +attr\/([^\t]*)\t(.*)$/s.exec(line) ?? [];
    if (path) entries.set(path, { mode, stored, onDisk, textAttribute: attribute.trim() });
  }
  return {
    top: fromNative(top.replace(/\r?\n$/, '')),
    core: new Map(
      settings.map((setting) => {
        const [key, value = 'true'] = setting.toLowerCase().split('\n');
        const plain = /^(yes|on|1)$/.test(value) ? 'true' : /^(no|off|0|)$/.test(value) ? 'false' : value;
        return [key!.slice('core.'.length), plain];
      }),
    ),
    entries,
    ignoredBy: new Map(
      inGroupsOf(4, ignored)
        .filter(([, , rule]) => !rule!.startsWith('!'))
        .map(([source, line, rule, path]) => [path!.slice(2), `${source}:${line}: ${rule}`]),
    ),
    expandsIdent: new Set(inGroupsOf(3, ident).flatMap(([path, , value]) => (value === 'set' ? path!.slice(2) : []))),
  };
}
