import { closeInput, typeLine } from '../../operations/commands/input';
import { escapedText } from '../aruba/fragments';
import { sentence } from '../sentence';
import { action, type Step } from '../step';

export const input: Step[] = [
  action({
    id: 'type',
    sentence: sentence`I type ${escapedText}`,
    summary: 'Writes TEXT and a newline to the command started last.',
    example: 'I type "yes"',
    run: typeLine,
  }),
  action({
    id: 'close-stdin',
    sentence: sentence`I close the stdin stream`,
    summary: 'Ends the input of the command started last.',
    example: 'I close the stdin stream',
    run: closeInput,
  }),
];
