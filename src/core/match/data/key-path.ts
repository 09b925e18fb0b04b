import { visibleStart } from '../../util/words';

const LONGEST_KEY = 160;

/** The keys and list positions that lead to a value. */
export type KeyPath = (string | number)[];

function showStep(step: string | number): string {
  if (typeof step === 'number') return `[${step}]`;
  return step.length <= LONGEST_KEY && /^[a-z_$][\w$]*$/i.test(step)
    ? `.${step}`
    : `["${visibleStart(step, LONGEST_KEY)}"]`;
}

export function keyPath(path: KeyPath): string {
  return `$${path.map(showStep).join('')}`;
}
