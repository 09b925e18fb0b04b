import { settingsOf } from '../manager/options';
import { ignoredIn } from '../operations/ignoring';
import { existingDirectory } from '../operations/inspect';
import { printTree } from '../tree/print';
import { Workspace } from '../workspace/workspace';

export interface TreeFlags {
  permissions?: boolean;
  content?: boolean;
  ignore?: string[];
}

export async function tree(
  directory: string,
  { permissions = false, content = false, ignore }: TreeFlags,
): Promise<string[]> {
  const workspace = new Workspace(settingsOf({ ignore }), 'tree');
  const at = workspace.locate(directory);
  await existingDirectory(at);
  return printTree(at, {
    ignores: ignoredIn(workspace).ignores,
    variables: workspace.variables,
    details: () => ({ permission: permissions, content }),
  });
}
