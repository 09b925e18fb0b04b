// The add-ons. Each `index.ts` only declares its own: the code behind it loads when a scenario needs it.
import { Catalog } from '../core/steps/catalog';
import { archives } from './archives';
import { aruba } from './aruba';
import { commandFaults } from './command-faults';
import { commands } from './commands';
import { FIRST_RELEASE } from './first-release';
import { git } from './git';
import { http } from './http';
import { memory } from './memory';
import { nodeFs } from './node-fs';
import { snapshots } from './snapshots';
import { references } from './references';
import { tracing } from './tracing';

export const catalog = new Catalog(
  [snapshots, references, archives, git, http, memory, nodeFs, commands, commandFaults, tracing, aruba],
  FIRST_RELEASE,
);
