// Names the nearest sentences for a scenario's undefined steps.
import { messageOf } from '../../util/errors';
import { printNote } from '../../util/note';
import { visible } from '../../util/words';
import type { Step } from '../../steps/step';
import type { Configuration } from '../options';
import type { Pickle } from './expansion';
import type { Precedence } from './precedence';
import { endsUnderThen } from '../keywords';

export class WordingHelp {
  private readonly seen = new Set<string>();

  constructor(
    private readonly steps: readonly Step[],
    private readonly precedence: Precedence,
    private readonly configuration: Configuration,
  ) {}

  /** For a scenario that did not pass. It never throws, which would fail the hook and skip the clean-up. */
  offerFor(pickle: Pickle): void {
    try {
      this.answerUndefined(pickle);
    } catch (error) {
      printNote(`The nearest sentences cannot be found: ${messageOf(error)}`);
    }
  }

  /** Cucumber runs no hook for an undefined step, so each is matched again here. */
  private answerUndefined(pickle: Pickle): void {
    const { steps, precedence } = this;
    // Without the user's definitions, a step of theirs would look undefined.
    if (!precedence.usersCanWin) return;
    for (const [i, { text, argument }] of pickle.steps.entries()) {
      if (this.seen.has(text)) continue;
      this.seen.add(text);
      if (steps.some(({ sentence }) => sentence.fits(text)) || precedence.usersDefinitionOf(text)) continue;
      const suggestions = this.configuration.services.suggestSentences(text, {
        isUnderThen: endsUnderThen(pickle.steps.slice(0, i + 1).map(({ type }) => type)),
        block: argument?.docString ? 'doc string' : argument?.dataTable && 'table',
        steps,
        switches: this.configuration.switches,
      });
      if (suggestions.length > 0)
        printNote([`Undefined step: ${text}`, 'Nearest sentences:', ...suggestions].map(visible).join('\n'));
    }
  }
}
