// Reads the everyday part of YAML, one entry a line. The `yaml` library takes longer for a small tree than the disk does.
import { limits } from '../../util/limits';
import type { TreeItem } from './model';

// YAML's limit for a key is 1,024.
const LONGEST_LINE = 1000;

const PLAIN = String.raw`[\w$(+./<~\ue000](?:[^:#]|:(?! |$)|(?<! )#)*?(?<! )`;
const SCALAR = String.raw`${PLAIN}|'[^']*'|"(?:[^"\\]|\\["\\nt])*"`;
const ENTRY = new RegExp(`^( *)- (${SCALAR})(?:(:)(?: (${SCALAR}))?)?$`);
const UNUSUAL_CHARACTER = /[^\n -~\u00a1-\u2027\u202a-\ufefe]/;

const valueOf = (scalar: string): string =>
  scalar[0] === '"' ? (JSON.parse(scalar) as string) : scalar[0] === "'" ? scalar.slice(1, -1) : scalar;

/** The items that `readItems` would give. Undefined for any other text, mistakes included. */
export function readSimpleItems(text: string): TreeItem[] | undefined {
  // So short a text is within every limit that `readItems` checks.
  if (text.length > limits.treeEntries || UNUSUAL_CHARACTER.test(text)) return undefined;
  const levels = [{ indent: 0, items: [] as TreeItem[] }];
  let nextOffset = 0;
  for (const line of text.split('\n')) {
    const offset = nextOffset;
    nextOffset += line.length + 1;
    if (line === '') continue;
    const match = line.length <= LONGEST_LINE && ENTRY.exec(line);
    if (!match) return undefined;
    const [indent, name, colon, content] = [match[1]!.length, match[2]!, match[3], match[4]];

    const children = levels.at(-1)!.items.at(-1)?.children;
    if (children && indent >= levels.at(-1)!.indent + 2) levels.push({ indent, items: children });
    while (indent < levels.at(-1)!.indent) levels.pop();
    if (indent !== levels.at(-1)!.indent) return undefined;

    levels.at(-1)!.items.push({
      name: valueOf(name),
      isQuoted: name[0] === '"' || name[0] === "'",
      offset: offset + indent + 2,
      content: content && valueOf(content),
      children: colon && !content ? [] : undefined,
    });
  }
  return levels[0]!.items;
}
