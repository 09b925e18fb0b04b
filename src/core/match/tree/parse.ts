import { FsUsageError, LibraryError } from '../../util/errors';
import { remembered, rememberedUpTo } from '../../util/lazy';
import { limits } from '../../util/limits';
import { unexpanded, type Text, type Variables } from '../../util/variables';
import { quote, shorten, visible } from '../../util/words';
import { expandText } from '../text/expected-paths';
import { expandParts, Pattern } from '../text/pattern';
import { LiftedText, unclosedError, type Part } from '../text/placeholders';
import { positionOf, SyntaxProblem, tooDeep, tooManyEntries } from '../data/syntax-problem';
import type { Tree, TreeEntry, TreeItem } from './model';
import { splitPath } from './names';
import { readSimpleItems } from './simple-syntax';
import { BIT_FLAGS, hasFlag, hasStrayTag, parseTags, splitTags, type Tags } from './tags';
import { loadOnUse } from '../../util/load-on-use';

const { readItems } = loadOnUse(() => require('./syntax') as typeof import('./syntax'));
const { contentMisreading, quotedSpelling } = loadOnUse(() => require('./quoting') as typeof import('./quoting'));

/** A tree to create takes its content as typed, and has no placeholders in names. */
type Purpose = 'assert' | 'create';

/** A tree, and how it was typed. */
export interface TypedTree {
  tree: Tree;
  lifted: LiftedText;
  /** For each item, from top to bottom: one entry for each name of its path. */
  entriesOfItems: TreeEntry[][];
}

class TreeBuilder {
  readonly entriesOfItems: TreeEntry[][] = [];
  readonly root: Tree = { entries: [], open: false };
  private readonly byName = new Map<Tree, Map<string, TreeEntry>>();
  // Equal patterns are one object, so that a matcher tries each of them once.
  private readonly patterns = new Map<string, Pattern>();
  private entries = 0;

  constructor(
    private readonly lifted: LiftedText,
    private readonly variables: Variables,
    private readonly purpose: Purpose,
  ) {}

  addAll(tree: Tree, items: TreeItem[], depth: number): void {
    for (const item of items) {
      try {
        this.add(tree, item, depth);
      } catch (error) {
        if (error instanceof LibraryError) throw error;
        throw error instanceof FsUsageError ? new Misuse(error.message, item.offset) : error;
      }
    }
  }

  private add(tree: Tree, item: TreeItem, depth: number): void {
    const way: TreeEntry[] = [];
    this.entriesOfItems.push(way);
    if (!item.isQuoted && /^(\.\.\.|…)$/.test(item.name)) return this.open(tree, item);
    const { name: spaced, tags: tagText } = splitTags(item.name);
    // Tags may be lined up with spaces; in quotes, every space is the name's own.
    const name = item.isQuoted ? spaced : spaced.replace(/(?<! ) +$/, '');
    if (tagText === undefined && hasStrayTag(name)) {
      const cause = /[“”‘’]/.test(name)
        ? 'This tag has typographic quotes; use straight ones.'
        : 'This tag is not quoted as tags are.';
      throw new FsUsageError(`${cause} Write it after the name and a space, as in: run.sh 'perm:"0755"'`);
    }
    const tags = tagText === undefined ? {} : parseTags(tagText, (text) => this.textPattern(text, 'target'));
    const isDirectory = item.children !== undefined || name.endsWith('/') || hasFlag(tags, 'Dir');
    if (item.content !== undefined && (isDirectory || tags.link))
      throw new FsUsageError(`A ${isDirectory ? 'directory' : 'link'} has no content.`);
    if (isDirectory && tags.link) throw new FsUsageError('A link is never entered, so it takes no ":" or "/".');
    if (this.purpose === 'create' && tagText !== undefined) checkCreatable(tags);

    const names = splitPath(expandParts(this.lifted.partsOf(name), this.variables));
    if (depth + names.length > limits.depth) throw tooDeep(item.offset);
    if ((this.entries += names.length) > limits.treeEntries * 10) throw tooManyEntries(item.offset);
    for (const parts of names)
      way.push(this.entryIn(way.at(-1)?.children ?? tree, parts, isDirectory || way.length < names.length - 1));
    const entry = way.at(-1)!;
    if (tagText !== undefined) entry.tags = mergeTags(entry.tags, tags);
    if (item.content !== undefined) entry.content = this.textPattern(item.content, 'content');
    if (item.children) this.addAll(entry.children!, item.children, depth + names.length);
  }

  private open(tree: Tree, item: TreeItem): void {
    if (item.name === '…') throw new FsUsageError('This is a typographic ellipsis. Type three dots.');
    if (this.purpose === 'create') throw new FsUsageError('"..." stands for anything, so it cannot be created.');
    if (item.children || item.content !== undefined)
      throw new FsUsageError('"..." takes no ":". Quote it if it is a name.');
    tree.open = true;
  }

  /** A directory listed twice is one entry. Each patterned name is an entry of its own, unless it only captures. */
  private entryIn(tree: Tree, parts: Part[], isDirectory: boolean): TreeEntry {
    const name = this.pattern(parts);
    if (name.literal === undefined && this.purpose === 'create') {
      throw new FsUsageError(`The name ${quote(name.source)} has a placeholder, so it cannot be created.`);
    }
    const siblings = remembered(this.byName, tree, () => new Map<string, TreeEntry>());
    const isOneName = name.literal !== undefined || parts.every((part) => typeof part === 'string' || part.capture);
    const known = isOneName ? siblings.get(name.source) : undefined;
    if (known?.children && isDirectory) return known;
    if (known)
      throw new FsUsageError(
        `${quote(name.source)} is listed twice${known.children || isDirectory ? ', as a file and as a directory' : ''}.`,
      );
    const entry: TreeEntry = { name, tags: {}, children: isDirectory ? { entries: [], open: false } : undefined };
    if (isOneName) siblings.set(name.source, entry);
    tree.entries.push(entry);
    return entry;
  }

  private textPattern(text: string, role: 'content' | 'target'): Pattern {
    const { lifted, variables } = this;
    if (this.purpose === 'assert') return this.pattern(expandText(lifted.partsOf(text), variables));
    const typed = lifted.restore(text);
    return this.pattern([role === 'content' ? variables.expandToWrite(typed) : variables.expand(typed)]);
  }

  private pattern(parts: Part[]): Pattern {
    return parts.length === 1
      ? new Pattern(parts)
      : remembered(this.patterns, JSON.stringify(parts), () => new Pattern(parts));
  }
}

/** An error in what an entry says, where its YAML is valid. */
class Misuse extends SyntaxProblem {}

function mergeTags(first: Tags, second: Tags): Tags {
  const clash = (['perm', 'mode', 'type'] as const).find(
    (tag) => tag in first && tag in second && first[tag] !== second[tag],
  );
  if (clash) throw new FsUsageError(`This directory is listed twice, with different "${clash}" tags.`);
  return { ...first, ...second };
}

function checkCreatable(tags: Tags): void {
  const creatable = ['', 'Dir', ...Object.keys(BIT_FLAGS), ...(tags.link ? ['Symlink'] : [])];
  const flag = `${tags.mode ?? ''}|${tags.type ?? ''}`.split('|').find((name) => !creatable.includes(name));
  if (flag)
    throw new FsUsageError(
      flag === 'Symlink'
        ? `A link needs a target, as in 'link:"a.txt"'.`
        : `An entry with the flag ${flag} cannot be created.`,
    );
  if (tags.link && tags.perm !== undefined) throw new FsUsageError('A link has no permission of its own.');
}

function explain(problem: SyntaxProblem, lifted: LiftedText): FsUsageError {
  const position = positionOf(lifted.text, Math.min(problem.offset, lifted.text.trimEnd().length));
  const line = lifted.restore(position.text);
  const isQuotable = !(problem instanceof Misuse) && line.length <= 1000;
  const spelling = isQuotable ? quotedSpelling(line) : undefined;
  const oddIndent = /^[ -]*([\t\u00a0])/.exec(line)?.[1];
  const cause =
    oddIndent && !(problem instanceof Misuse)
      ? `it is indented with ${oddIndent === '\t' ? 'a tab' : 'a no-break space'}; YAML needs plain spaces`
      : (isQuotable && contentMisreading(line)) || problem.message;
  return new FsUsageError(
    `Line ${position.line} of the tree: ${visible(lifted.restore(cause)).replace(/(?<![.?'])$/, '.')}\n\n  ${visible(shorten(line.trim(), 200))}` +
      (spelling ? `\n\nQuote it:\n\n  ${visible(spelling.trim())}` : ''),
  );
}

export function parseTree(text: Text, purpose: Purpose): Tree {
  return parseTypedTree(text, purpose).tree;
}

const [MOST_KEPT, LONGEST_KEPT] = [64, 4096];
// An escape, in YAML or in a tag, can spell "$".
const MAY_HAVE_VARIABLE = /\$|\\[xuU]/;
const kept = { assert: new Map<string, TypedTree>(), create: new Map<string, TypedTree>() };

/** A Background or an Outline gives the same text again and again, so the result is shared, and must not be changed. */
export function parseTypedTree(text: Text, purpose: Purpose): TypedTree {
  const { typed, variables } = unexpanded(text);
  const parse = (): TypedTree => parseAnew(typed, variables, purpose);
  const canKeep = typed.length <= LONGEST_KEPT && !MAY_HAVE_VARIABLE.test(typed);
  return canKeep ? rememberedUpTo(MOST_KEPT, kept[purpose], typed, parse) : parse();
}

function parseAnew(typed: string, variables: Variables, purpose: Purpose): TypedTree {
  const lifted = new LiftedText(`${typed.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n')}\n`);
  if (lifted.unclosed && purpose === 'assert') {
    throw new FsUsageError(`Line ${lifted.unclosed.line} of the tree: ${unclosedError(lifted.unclosed.rest).message}`);
  }
  try {
    const builder = new TreeBuilder(lifted, variables, purpose);
    builder.addAll(builder.root, readSimpleItems(lifted.text) ?? readItems(lifted.text).list, 0);
    return { tree: builder.root, lifted, entriesOfItems: builder.entriesOfItems };
  } catch (error) {
    throw error instanceof SyntaxProblem ? explain(error, lifted) : error;
  }
}
