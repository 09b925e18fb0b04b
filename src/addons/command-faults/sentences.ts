import { loadOnUse } from '../../core/util/load-on-use';
import type { Unexpanded } from '../../core/util/variables';
import { choice, path, rule } from '../../core/steps/fragments';
import { prefix } from '../../core/steps/prefix';
import { sentence } from '../../core/steps/sentence';
import { action, assertion, type Topic } from '../../core/steps/step';
import { command } from '../commands/sentences/fragments';
import { code, times } from '../node-fs';

const { injectForCommands } = loadOnUse(() => require('./faults') as typeof import('./faults'));
const { sweep } = loadOnUse(() => require('./sweep') as typeof import('./sweep'));
const { assertBeforeOrAfter } = loadOnUse(() => require('./before-or-after') as typeof import('./before-or-after'));

const prefixes = [
  prefix<[Unexpanded]>({
    id: 'wherever-killed',
    name: 'wherever',
    sentence: (inner) => sentence`wherever ${command} is killed, ${inner}`,
    summary:
      'Kills CMD at each point between its changes to files, and in the middle of each write, and checks any assertion there.',
    examples: [
      'wherever `node save.js` is killed, file "notes.txt" should be as before or after',
      'wherever `node save.js` is killed, there should be these files:\n- notes.txt',
    ],
    run: (workspace, inner, line) => sweep(workspace, line, undefined, inner),
  }),
  prefix<[Unexpanded, string]>({
    id: 'wherever-fails',
    name: 'wherever',
    sentence: (inner) => sentence`wherever ${command} meets ${code}, ${inner}`,
    summary:
      'The same, but the call fails with CODE and CMD goes on. The status and output are those of that run alone.',
    examples: [
      'wherever `node save.js` meets EIO, the exit status should not be 0',
      'wherever `node save.js` meets EIO, the stderr should contain:\nEIO',
    ],
    run: (workspace, inner, line, code) => sweep(workspace, line, code, inner),
  }),
];

const steps = [
  assertion({
    id: 'before-or-after',
    sentence: sentence`file ${path} should be as before or after`,
    summary: 'Under `wherever`: its bytes, or its absence, are those from before CMD or from after a whole run.',
    example: 'wherever `node save.js` meets EIO, file "notes.txt" should be as before or after',
    run: (workspace, path) => assertBeforeOrAfter(workspace.locate(path)),
  }),
  action({
    id: 'fault-for-commands',
    sentence: sentence`${choice('reading', 'writing')} ${rule} fails${times} with ${code} for commands`,
    summary:
      'Such calls fail in the Node processes of later commands. The syntax is that of `.gitignore`. If none does, the scenario fails.',
    example: 'writing "*.txt" fails with ENOSPC for commands',
    run: (workspace, action, rule, times, code) =>
      injectForCommands(workspace, action === 'reading' ? 'read' : 'write', rule, code, times),
  }),
];

export const topics = (): Topic[] => [{ title: 'Kills and faults in commands', prefixes, steps }];
