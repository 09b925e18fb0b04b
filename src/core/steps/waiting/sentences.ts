// The prefixes: words that go before any assertion, and run it several times.
import { FsUsageError } from '../../util/errors';
import { loadOnUse } from '../../util/load-on-use';
import type { Unexpanded } from '../../util/variables';
import { quote } from '../../util/words';
import { within } from './within';
import { fragment, glob, inFs, seconds, typedDocString } from '../fragments';
import { sentence, type Fragment, type Sentence } from '../sentence';
import { assertion, textsOf, type Retried, type Step, type Topic } from '../step';
import type { Workspace } from '../../workspace/workspace';

const { throughout } = loadOnUse(() => require('./throughout') as typeof import('./throughout'));
const { forEveryFile } = loadOnUse(
  () => require('../many-files/for-every-file') as typeof import('../many-files/for-every-file'),
);

/** The assertion after a prefix. */
interface Inner {
  /** Its sentence, and then its block. */
  texts: string[];
  run(): Promise<void> | void;
}

interface Prefix<Values extends unknown[]> {
  id: string;
  /** For messages. */
  name: string;
  sentence(inner: Fragment<string>): Sentence<[...Values, string]>;
  summary: string;
  /** Without a block, and with one. */
  examples: [string, string];
  run(workspace: Workspace, inner: Inner, ...values: Values): Promise<void>;
}

/** The prefixes run the other assertions, and each other, so they are made from them. */
export function prefixes(others: readonly Step[]): Topic {
  const stepFor = (text: string): Step | undefined => {
    const fits = ({ sentence }: Step): boolean => sentence.fits(text);
    return others.find(fits) ?? steps.find(fits);
  };

  function assertionFor(name: string, text: string): Step {
    const step = stepFor(text);
    if (step?.kind === 'assertion') return step;
    const why = step ? 'changes things, and checks nothing' : "is not one of this library's sentences";
    const instead = step?.instead?.(text);
    throw new FsUsageError(
      `"${name}" takes an assertion, and ${quote(text)} ${why}.${instead ? ` Did you mean: ${instead}` : ''}`,
    );
  }

  function stepsOf<Values extends unknown[]>({ id, name, summary, examples, ...prefix }: Prefix<Values>): Step[] {
    return [false, true].map((hasBlock) => {
      const own = prefix.sentence(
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
        const step = assertionFor(name, inner);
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
        run: prefix.run,
      });
    });
  }

  const steps: Step[] = [
    ...stepsOf<[number]>({
      id: 'within',
      name: 'within',
      sentence: (inner) => sentence`within ${seconds}, ${inner}`,
      summary: "Retries any assertion until it holds. Cucumber's step time limit does not cut it short.",
      examples: [
        'within 5 seconds, there should be a file "dist/app.js"',
        'within 5 seconds, there should be these files:\n- dist/app.js',
      ],
      run: (workspace, { run }, seconds) => within(workspace, seconds, run),
    }),
    ...stepsOf<[number]>({
      id: 'for-seconds',
      name: 'for N seconds',
      sentence: (inner) => sentence`for ${seconds}, ${inner}`,
      summary: 'Any assertion holds the whole time. It is checked every 10 ms.',
      examples: [
        'for 0.1 seconds, there should be a file "dist/app.js"',
        'for 0.1 seconds, there should be these files:\n- dist/app.js',
      ],
      run: (workspace, { run }, seconds) => throughout(workspace, seconds, run),
    }),
    ...stepsOf({
      id: 'for-every-file',
      name: 'for every file',
      sentence: (inner) => sentence`for every file matching ${glob}${inFs}, ${inner}`,
      summary:
        'Runs any assertion with `$FILE` as each path, and reports all that fail. It fails where no file matches.',
      examples: [
        'for every file matching "dist/*.js", file "$FILE" size should be at most 1 kB',
        'for every file matching "dist/*.json", there should be a file "$FILE" with JSON containing:\n{ "hash": "<any/>" }',
      ],
      run: (workspace, { texts, run }, pattern: Unexpanded, fs: string | undefined) =>
        forEveryFile(workspace, pattern, fs, texts, run),
    }),
  ];
  return { title: 'Waiting and repeating', steps };
}
