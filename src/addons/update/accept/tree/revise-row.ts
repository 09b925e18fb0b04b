// Edits one row of a tree to match the actual entry, leaving its children to the caller.
import { octal, quote } from '../../../../core/util/words';
import { foldText } from '../../../../core/match/text/line-endings';
import { joinPlaceholders, LiftedText, type Part } from '../../../../core/match/text/placeholders';
import { sourceOfFile } from '../../../../core/match/text/source';
import type { DirectoryEntry, Place } from '../../../../core/filesystem/filesystem';
import { join } from '../../../../core/filesystem/paths';
import { requireCapability } from '../../../../core/filesystem/refusals/capabilities';
import { gatherFacts, kindProblem, problemsOf } from '../../../../core/match/tree/match-entry';
import type { TreeEntry } from '../../../../core/match/tree/model';
import { escapeValue, flagsOf, needsTypeTag, splitTags, unescapeValue } from '../../../../core/match/tree/tags';
import { textOf } from '../doc-string';
import { compact, escapeText, type Escaping } from '../escaping';
import { reviseText } from '../text';
import { newRow, type TreeRow } from './editable-tree';

export interface RowContext {
  root: Place;
  escaping: Escaping;
  foldLineEndings: boolean;
}

const placeOf = ({ root }: RowContext, relative: string): Place => ({ fs: root.fs, path: join(root.path, relative) });
const targetOf = ({ fs, path }: Place): Promise<string> => requireCapability(fs, 'readLink').readLink(path);
const asTagValue = (parts: Part[]): Part[] =>
  parts.map((part) => (typeof part === 'string' ? escapeValue(part) : part));

/** A name and its tags as text, with each placeholder as a token. */
export class Label {
  name: string;
  tags: string;
  private readonly lifted = new LiftedText('');

  constructor(parts: readonly Part[]) {
    ({ name: this.name, tags: this.tags = '' } = splitTags(this.lifted.lift(parts)));
  }

  get parts(): Part[] {
    const tags = this.tags.trim();
    return this.partsOf(tags === '' ? this.name : `${this.name} '${tags}'`);
  }

  partsOf(text: string): Part[] {
    return this.lifted.partsOf(text);
  }

  rename(parts: readonly Part[]): void {
    this.name = this.lifted.lift(parts);
  }

  get(tag: string): string | undefined {
    return this.find(tag)?.[2];
  }

  /** Without a value, it removes the tag. */
  set(tag: string, value?: Part[]): void {
    const found = this.find(tag);
    const text = value ? `${tag}:"${this.lifted.lift(value)}"` : '';
    if (found) this.tags = this.tags.slice(0, found.index) + text + this.tags.slice(found.index + found[0].length);
    else this.tags = `${this.tags} ${text}`.trim();
  }

  private find(tag: string): RegExpExecArray | undefined {
    return [...this.tags.matchAll(/([\w-]+):"((?:[^"\\]|\\.)*)"/gs)].find((found) => found[1] === tag);
  }
}

export function relabel(row: TreeRow, label: Label): void {
  const { parts } = label;
  if (joinPlaceholders(parts) === joinPlaceholders(row.name)) return;
  row.name = parts;
  row.typed.name = row.typed.whole = undefined;
}

/** It has no content and no permission, which nobody asked to check. `prefix` is a typed path that leads to it. */
export async function rowFor(
  context: RowContext,
  relative: string,
  { name, kind }: DirectoryEntry,
  indent: string,
  prefix: Part[] = [],
): Promise<TreeRow> {
  const { escaping } = context;
  const tag: Part[] =
    kind === 'symlink'
      ? [` 'link:"`, ...asTagValue(escapeText(await targetOf(placeOf(context, relative)), escaping)), `"'`]
      : needsTypeTag(name, kind)
        ? [` 'type:"${flagsOf(kind)}"'`]
        : [];
  return newRow(indent, compact([...prefix, escaping.variables.escape(name), ...tag]));
}

/** A file that has only moved keeps its check. The row that it is taken from leaves `lost`. */
export async function takeOverContent(
  context: RowContext,
  row: TreeRow,
  relative: string,
  lost: TreeRow[],
): Promise<void> {
  if (lost.length === 0) return;
  const checks = lost.map(({ entries }): TreeEntry => ({ ...entries.at(-1)!, tags: {} }));
  const facts = await gatherFacts(placeOf(context, relative), 'file', relative, checks, context.foldLineEndings);
  const at = checks.findIndex((check) => problemsOf(facts, check).length === 0);
  if (at < 0) return;
  const { content, contentStyle, comment } = lost.splice(at, 1)[0]!;
  Object.assign(row, { content, contentStyle, comment });
}

export async function reviseRow(
  context: RowContext,
  row: TreeRow,
  entry: TreeEntry,
  relative: string,
  { name, kind }: DirectoryEntry,
): Promise<void> {
  const { escaping, foldLineEndings } = context;
  const place = placeOf(context, relative);
  const label = new Label(row.name);
  const respell = (): void => void (row.typed.rest = row.typed.whole = undefined);

  const fitted: TreeEntry = {
    ...entry,
    children: kind === 'directory' ? (entry.children ?? { entries: [], open: false }) : undefined,
    content: kind === 'file' ? entry.content : undefined,
    tags: { ...entry.tags, link: kind === 'symlink' ? entry.tags.link : undefined },
  };
  const facts = await gatherFacts(place, kind, relative, [fitted], foldLineEndings);
  if (kindProblem(facts, entry)) {
    respell();
    row.content = undefined;
    row.children = kind === 'directory' ? [] : undefined;
    label.name = label.name.replace(/\/+( *)$/, '$1');
    label.set('link', kind === 'symlink' ? asTagValue(escapeText(await targetOf(place), escaping)) : undefined);
    if (kind !== 'symlink' && needsTypeTag(name, kind)) label.set('type', [flagsOf(kind)]);
  }

  for (const problem of problemsOf(facts, fitted)) {
    // A directory that is listed twice may have its tags on the other row.
    if (problem.type === 'permission' && label.get('perm') !== undefined) label.set('perm', [octal(problem.actual)]);
    if (problem.type === 'flags' && label.get(problem.tag) !== undefined) label.set(problem.tag, [problem.actual]);
    if (problem.type === 'link') {
      const typed = label.partsOf(unescapeValue(label.get('link')!));
      label.set('link', asTagValue(reviseText(typed, problem.actual, escaping)));
    }
    if (problem.type === 'content') {
      const text = await textOf(sourceOfFile(place, 0, relative), `The content of ${quote(relative)}`);
      row.content = reviseText(row.content!, foldLineEndings ? foldText(text) : text, escaping);
      respell();
    }
  }
  relabel(row, label);
}
