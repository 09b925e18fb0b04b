import { configurationOf } from '../manager';
import { ignoredIn } from '../core/steps/comparing/ignoring';
import { existingDirectory } from '../core/steps/finding/inspect';
import { printTree } from '../core/match/tree/print';
import { Workspace } from '../core/workspace/workspace';

interface TreeFlags {
  permissions?: boolean;
  content?: boolean;
  ignore?: string[];
}

export async function tree(
  directory: string,
  { permissions = false, content = false, ignore }: TreeFlags,
): Promise<string[]> {
  const workspace = new Workspace(configurationOf({ ignore }).settings, 'tree');
  const at = workspace.locate(directory);
  await existingDirectory(at);
  return printTree(at, {
    ignores: ignoredIn(workspace).ignores,
    variables: workspace.variables,
    details: () => ({ permission: permissions, content }),
  });
}
