// Runs first in each Node process and thread of a command. The build makes one small file of this folder.
import { syncBuiltinESMExports } from 'node:module';
import type { Plan } from '../plan';
import { followChildren } from './children';
import { composeCalls } from './composed';
import { Saboteur } from './saboteur';
import { SharedFiles } from './shared-files';
import { wrapFs } from './wrap-fs';

export function install(plan: Plan): void {
  const shared = new SharedFiles(plan);
  wrapFs(new Saboteur(plan, shared));
  composeCalls();
  followChildren(plan, shared);
  syncBuiltinESMExports();
}
