import { loadOnUse } from '../../util/load-on-use';
import type { Unexpanded } from '../../util/variables';
import { within } from './within';
import { glob, inFs, seconds } from '../fragments';
import { prefix } from '../prefix';
import { sentence } from '../sentence';
import type { Topic } from '../step';

const { throughout } = loadOnUse(() => require('./throughout') as typeof import('./throughout'));
const { forEveryFile } = loadOnUse(
  () => require('../many-files/for-every-file') as typeof import('../many-files/for-every-file'),
);

const prefixes = [
  prefix<[number]>({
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
  prefix<[number]>({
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
  prefix({
    id: 'for-every-file',
    name: 'for every file',
    sentence: (inner) => sentence`for every file matching ${glob}${inFs}, ${inner}`,
    summary: 'Runs any assertion with `$FILE` as each path, and reports all that fail. It fails where no file matches.',
    examples: [
      'for every file matching "dist/*.js", file "$FILE" size should be at most 1 kB',
      'for every file matching "dist/*.json", there should be a file "$FILE" with JSON containing:\n{ "hash": "<any/>" }',
    ],
    run: (workspace, { texts, run }, pattern: Unexpanded, fs: string | undefined) =>
      forEveryFile(workspace, pattern, fs, texts, run),
  }),
];

export const waiting: Topic = { title: 'Waiting and repeating', steps: [], prefixes };
