import type { Topic } from '../../../core/steps/step';
import { commandTopic } from '../../commands/sentences/topic';
import { arubaChanging } from './changing';
import { arubaChecking } from './checking';
import { arubaEnvironment } from './environment';
import { arubaOutput } from './output';
import { arubaRunning } from './running';
import { singleQuoted } from './single-quotes';

export function arubaTopics(): Topic[] {
  const aboutCommands = [arubaRunning, arubaEnvironment, arubaOutput];
  return [arubaChanging, arubaChecking, ...aboutCommands, singleQuoted([commandTopic, ...aboutCommands])];
}
