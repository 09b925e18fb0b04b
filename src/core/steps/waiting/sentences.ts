import { FsUsageError } from '../../util/errors';
import { quote } from '../../util/words';
import { within } from './within';
import type { Workspace } from '../../workspace/workspace';
import { fragment, seconds, typedDocString } from '../fragments';
import { sentence, type Fragment } from '../sentence';
import { assertion, type Retried, type Step, type Topic } from '../step';

const anyBlock: Fragment<unknown> = { ...typedDocString, read: (raw) => raw };

/** `within` runs the other assertions, so it is made from them. */
export function waiting(steps: readonly Step[]): Topic {
  const stepFor = (text: string): Step | undefined => steps.find(({ sentence }) => sentence.fits(text));

  function retries(wholeText: string): Retried | undefined {
    const text = wholeText.replace(/^within .*?, /, '');
    const step = stepFor(text);
    return step?.kind === 'assertion' ? { step, text } : undefined;
  }

  function retry(workspace: Workspace, seconds: number, text: string, block?: unknown): Promise<void> {
    const step = stepFor(text);
    if (step?.kind !== 'assertion') {
      const why = step ? 'changes things, and checks nothing' : "is not one of this library's sentences";
      const instead = step?.instead?.(text);
      throw new FsUsageError(
        `"within" takes an assertion, and ${quote(text)} ${why}.${instead ? ` Did you mean: ${instead}` : ''}`,
      );
    }
    return within(workspace, seconds, () => step.run(workspace, text, block));
  }

  return {
    title: 'Waiting',
    steps: [
      assertion({
        id: 'within',
        sentence: sentence`within ${seconds}, ${fragment('(.*[^:])', 'ASSERTION', String)}`,
        summary: "Retries any assertion until it holds. Cucumber's step time limit does not cut it short.",
        example: 'within 5 seconds, there should be a file "dist/app.js"',
        waits: true,
        retries,
        run: retry,
      }),
      assertion({
        id: 'within-block',
        sentence: sentence`within ${seconds}, ${fragment('(.+)', 'ASSERTION', (text) => `${text}:`)}${anyBlock}`,
        summary: 'The same, for an assertion with a doc string or table.',
        example: 'within 5 seconds, there should be these files:\n- dist/app.js',
        waits: true,
        retries,
        run: retry,
      }),
    ],
  };
}
