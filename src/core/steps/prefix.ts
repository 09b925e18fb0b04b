// A prefix is words that go before any assertion, and run it several times.
import { FsUsageError } from '../util/errors';
import { quote } from '../util/words';
import type { Workspace } from '../workspace/workspace';
import { fragment, typedDocString } from './fragments';
import type { Fragment, Sentence } from './sentence';
import { assertion, textsOf, type Prefix, type Retried, type Step } from './step';

/** The assertion after a prefix. */
export interface Inner {
  /** Its sentence, and then its block. */
  texts: string[];
  run(): Promise<void> | void;
}

interface Definition<Values extends unknown[]> {
  id: string;
  /** For messages. */
  name: string;
  sentence(inner: Fragment<string>): Sentence<[...Values, string]>;
  summary: string;
  /** Without a block, and with one. */
  examples: [string, string];
  run(workspace: Workspace, inner: Inner, ...values: Values): Promise<void>;
}

function requireAssertion(step: Step | undefined, name: string, text: string): Step {
  if (step?.kind === 'assertion') return step;
  const why = step ? 'changes things, and checks nothing' : "is not one of this library's sentences";
  const instead = step?.instead?.(text);
  throw new FsUsageError(
    `"${name}" takes an assertion, and ${quote(text)} ${why}.${instead ? ` Did you mean: ${instead}` : ''}`,
  );
}

/** It has two steps: for an assertion without a block, and for one with a block. */
export function prefix<Values extends unknown[]>({
  id,
  name,
  summary,
  examples,
  sentence,
  run,
}: Definition<Values>): Prefix {
  return (stepFor) =>
    [false, true].map((hasBlock) => {
      const own = sentence(
        hasBlock ? fragment('(.+):', 'ASSERTION:', (text) => `${text}:`) : fragment('(.*[^:])', 'ASSERTION', String),
      );
      function retries(wholeText: string): Retried | undefined {
        const text = own.pattern.exec(wholeText)!.at(-1)! + (hasBlock ? ':' : '');
        const step = stepFor(text);
        return step?.kind === 'assertion' ? { step, text, ...step.retries?.(text), prefix: name } : undefined;
      }
      const read = (text: string, block: unknown, workspace: Workspace): [Inner, ...Values] => {
        const values = own.read(text, block, workspace);
        const inner = values.pop() as string;
        const step = requireAssertion(stepFor(inner), name, inner);
        return [
          { texts: textsOf(inner, block), run: () => step.run(workspace, inner, block) },
          ...(values as unknown as Values),
        ];
      };
      return assertion({
        id: hasBlock ? `${id}-block` : id,
        sentence: { ...own, block: hasBlock ? typedDocString.block : undefined, read },
        summary: hasBlock ? 'The same, for an assertion with a doc string or table.' : summary,
        example: examples[hasBlock ? 1 : 0],
        waits: true,
        retries,
        run,
      });
    });
}
