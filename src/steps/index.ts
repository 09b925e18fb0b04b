import { lazy } from '../base/lazy';
import { arubaChanging } from './aruba/changing';
import { arubaChecking } from './aruba/checking';
import { arubaEnvironment } from './aruba/environment';
import { arubaOutput } from './aruba/output';
import { arubaRunning } from './aruba/running';
import { singleQuoted } from './aruba/single-quotes';
import { commands } from './commands';
import { comparing } from './comparing';
import { content } from './content';
import { creating } from './creating';
import { entries } from './entries';
import { filesystems } from './filesystems';
import { manyFiles } from './many-files';
import { platform } from './platform';
import type { Step, Topic } from './step';
import { waiting } from './waiting';
import { workingDirectory } from './working-directory';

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
