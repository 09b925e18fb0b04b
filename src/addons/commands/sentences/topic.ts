import type { Step, Topic } from '../../../core/steps/step';
import { environment } from './environment';
import { input } from './input';
import { output } from './output';
import { running } from './running';
import { terminal } from './terminal';

export function waitingTopic(title: string, steps: Step[]): Topic {
  return { title, steps: steps.map((step) => ({ ...step, waits: true })) };
}

export const commandTopic = waitingTopic('Commands', [...running, ...input, ...environment, ...output, ...terminal]);

export const commandTopics = (): Topic[] => [commandTopic];
