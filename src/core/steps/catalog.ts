import { lazy } from '../util/lazy';
import { arubaChanging } from '../../addons/aruba/sentences/changing';
import { arubaChecking } from '../../addons/aruba/sentences/checking';
import { arubaEnvironment } from '../../addons/aruba/sentences/environment';
import { arubaOutput } from '../../addons/aruba/sentences/output';
import { arubaRunning } from '../../addons/aruba/sentences/running';
import { singleQuoted } from '../../addons/aruba/sentences/single-quotes';
import { commands } from '../../addons/commands/sentences/topic';
import { comparing } from './comparing/sentences';
import { content } from './content/sentences';
import { creating } from './creating/sentences';
import { entries } from './entries/sentences';
import { filesystems } from '../../addons/node-fs/sentences';
import { manyFiles } from './many-files/sentences';
import { platform } from './platform/sentences';
import type { Step, Topic } from './step';
import { waiting } from './waiting/sentences';
import { workingDirectory } from './working-directory/sentences';

export interface Sets {
  commands: boolean;
  aruba: boolean;
}

/** A topic, and the option that turns it on where one is needed. */
export type Listed = Topic & { option?: keyof Sets };

export const EVERY_SET: Sets = { commands: true, aruba: true };

const arubaTopics = lazy((): Topic[] => {
  const aboutCommands = [arubaRunning, arubaEnvironment, arubaOutput];
  return [arubaChanging, arubaChecking, ...aboutCommands, singleQuoted([commands, ...aboutCommands])];
});

export function topicsOf(sets: Sets): Listed[] {
  const core = [workingDirectory, creating, entries, content, manyFiles, comparing, filesystems, platform];
  const optional: Listed[] = [
    ...(sets.commands ? [{ ...commands, option: 'commands' as const }] : []),
    ...(sets.aruba ? arubaTopics().map((topic) => ({ ...topic, option: 'aruba' as const })) : []),
  ];
  return [...core, waiting([...core, ...optional].flatMap(({ steps }) => steps)), ...optional];
}

export function stepsOf(sets: Sets): Step[] {
  return topicsOf(sets).flatMap(({ steps }) => steps);
}

/** The step's example as lines of a feature. */
export function exampleOf({ example, kind, sentence }: Step): string[] {
  const [first, ...block] = example.split('\n');
  const keyword = kind === 'assertion' ? 'Then' : first!.startsWith('I ') ? 'When' : 'Given';
  const body = sentence.block === 'doc string' ? ['"""', ...block, '"""'] : block;
  return [`${keyword} ${first}`, ...body.map((line) => `  ${line}`)];
}
