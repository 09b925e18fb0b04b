import type { WhichOutput } from '../output-views';
import { choice, flag, mapped, quoted } from '../../../core/steps/fragments';
import type { Fragment } from '../../../core/steps/sentence';

export const channel = choice('output', 'stdout', 'stderr');
export const fails = mapped(choice('pass', 'fail'), (word) => word === 'fail');
export const exactly = flag(' exactly');

const line = quoted('CMD');

export const ofOneCommand: Fragment<WhichOutput> = {
  source: `(?: of the last command| from ${line.source})`,
  shown: ` (of the last command|from ${line.shown})`,
  read: (raw, workspace) => (raw === undefined ? { last: true } : { from: line.read(raw, workspace) }),
};

/** Which commands' output a sentence is about. */
interface Scope {
  which: Fragment<WhichOutput>;
  /** Added to the step's id. */
  id: string;
  /** Goes after the channel in an example. */
  example: string;
}

export const SCOPES: Scope[] = [
  { which: { source: '()', shown: '', read: () => ({}) }, id: '', example: '' },
  { which: ofOneCommand, id: '-of-one', example: ' of the last command' },
];
