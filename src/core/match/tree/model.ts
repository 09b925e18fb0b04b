import type { Pattern } from '../text/pattern';
import type { Tags } from './tags';

/** One `- name`, `- name: content` or `- name:` with its children. */
export interface TreeItem {
  name: string;
  isQuoted: boolean;
  offset: number;
  content?: string;
  children?: TreeItem[];
}

/** Names to content or to subdirectories. A name may hold `/`. */
export interface TreeObject {
  [name: string]: string | Uint8Array | TreeObject;
}

/** The expected content of a directory. */
export interface Tree {
  entries: TreeEntry[];
  /** It has `...`: anything else may be there. */
  open: boolean;
}

export interface TreeEntry {
  name: Pattern;
  /** Present for a directory. */
  children?: Tree;
  content?: Pattern;
  tags: Tags;
}

export function countEntries(tree: Tree | undefined): number {
  return tree?.entries.reduce((sum, entry) => sum + 1 + countEntries(entry.children), 0) ?? 0;
}
