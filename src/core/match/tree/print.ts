import type { Ignores } from '../../util/ignore-rules';
import { decodeRaw } from '../../util/raw-text';
import { Variables } from '../../util/variables';
import { octal, visible } from '../../util/words';
import { hasPlaceholder } from '../text/placeholders';
import type { DirectoryEntry, Place } from '../../filesystem/filesystem';
import { join } from '../../filesystem/paths';
import { requireCapability, modeOf } from '../../filesystem/refusals/capabilities';
import { collect } from '../../filesystem/traversal/chunks';
import { listBelow } from '../../filesystem/traversal/walk';
import { yamlString } from './quoting';
import { escapeValue, flagsOf, needsTypeTag } from './tags';

interface PrintOptions {
  ignores?: Ignores;
  /** Their names are escaped where an entry happens to hold one. */
  variables?: Variables;
  /** What to show of an entry besides its name. Content is left out where it is binary or long. */
  details(relative: string): { permission: boolean; content: boolean };
}

const INDENT = '    ';
const LONGEST_CONTENT = 64 * 1024;
// YAML's limit for a key that is not marked with "?" is 1,024.
const LONGEST_KEY = 1000;

function contentLines(text: string, indent: string): string[] {
  const lines = text.split('\n');
  const fitsBlock =
    lines.length > 1 &&
    /^\S/.test(text) &&
    !text.endsWith('\n\n') &&
    !hasPlaceholder(text) &&
    lines.every((line) => visible(line) === line && !/\s$|"""|```|\\["`]/.test(line));
  if (!fitsBlock) return [` ${yamlString(text)}`];
  const ends = lines.at(-1) === '';
  return [ends ? ' |' : ' |-', ...lines.slice(0, ends ? -1 : undefined).map((line) => line && indent + line)];
}

/** The directory as a tree that asserts it, whatever its names. */
export async function printTree(
  root: Place,
  { ignores, variables = new Variables(), details }: PrintOptions,
): Promise<string[]> {
  const { fs } = root;
  const lines: string[] = [];

  async function labelOf({ name, kind }: DirectoryEntry, path: string, permission: boolean): Promise<string> {
    const tags: string[] = [];
    const stat = permission && kind !== 'symlink' ? await fs.stat(path) : undefined;
    if (stat) tags.push(`perm:"${octal(modeOf(fs, stat))}"`);
    if (kind === 'symlink')
      tags.push(`link:"${escapeValue(variables.escape(await requireCapability(fs, 'readLink').readLink(path)))}"`);
    if (needsTypeTag(tags.length === 0 ? name : '', kind)) tags.push(`type:"${flagsOf(kind)}"`);
    return yamlString(variables.escape(name) + (tags.length > 0 ? ` '${tags.join(' ')}'` : ''));
  }

  async function printDirectory(directory: string, indent: string): Promise<void> {
    for (const entry of await listBelow(root, directory, ignores)) {
      const relative = join(directory, entry.name);
      const path = join(root.path, relative);
      const { permission, content } = details(relative);
      const label = await labelOf(entry, path, permission);
      const key = label.length > LONGEST_KEY ? [`${indent}- ? ${label}`, `${indent}  :`] : [`${indent}- ${label}:`];
      const bytes = content && entry.kind === 'file' ? await collect(fs.read(path), LONGEST_CONTENT + 1) : undefined;
      const text = bytes && bytes.length <= LONGEST_CONTENT ? decodeRaw(bytes) : undefined;
      if (entry.kind === 'directory') {
        lines.push(...key);
        await printDirectory(relative, indent + INDENT);
      } else if (text?.isWellFormed() && !text.includes('\0')) {
        const [first, ...rest] = contentLines(variables.escape(text), indent + INDENT);
        lines.push(...key.slice(0, -1), key.at(-1)! + first!, ...rest);
      } else lines.push(`${indent}- ${label}`);
    }
  }

  await printDirectory('', '');
  return lines.length > 0 ? lines : ['[]'];
}
