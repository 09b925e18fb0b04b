// For each kind of exact check, makes the block (doc string or table) with which it would pass.
import type { BlockWriter } from '../../core/steps/accepting';
import { unexpanded, type Text } from '../../core/util/variables';
import type { Workspace } from '../../core/workspace/workspace';
import { acceptBinary, acceptText } from './accept/doc-string';
import { acceptRows } from './accept/changes';
import { acceptData } from './accept/data';
import type { Escaping } from './accept/escaping';
import { acceptTree } from './accept/tree';

/** A plain string has no variables, so nothing in it is escaped or written as one. */
function escapingFor(workspace: Workspace, text: Text): Escaping {
  const { variables } = unexpanded(text);
  if (typeof text === 'string') return { variables, temporary: [] };
  const { temporary, cwd } = workspace;
  // A filesystem in memory may have one too, which is known by its name.
  const isTemporary = temporary.contain(workspace.locate('.')) || /\/cucumber-fs-[0-9a-f]{16}(\/|$)/.test(cwd);
  return {
    variables,
    directories: [
      ...(isTemporary ? [['CWD', cwd] as [string, string]] : []),
      ...workspace.variablesOfKind('directory'),
    ],
    urls: workspace.variablesOfKind('url'),
    temporary: temporary.onDisk(),
  };
}

export const forBytes = acceptBinary;

export const forText: BlockWriter['forText'] = (workspace, text, kept, actual, check) =>
  acceptText(kept, actual, escapingFor(workspace, text), check);

export const forData: BlockWriter['forData'] = (workspace, text, check) =>
  acceptData(check, escapingFor(workspace, text));

export const forTree: BlockWriter['forTree'] = (root, text, tree, mismatches, options) =>
  acceptTree(tree, mismatches, { ...options, root, escaping: escapingFor(root.workspace, text) });

export const forChanges: BlockWriter['forChanges'] = (workspace, text, rows, actual) =>
  acceptRows(rows, actual, escapingFor(workspace, text));
