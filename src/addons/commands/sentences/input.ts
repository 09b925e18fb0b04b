import { loadOnUse } from '../../../core/util/load-on-use';
import { KEY_NAMES, type Key } from '../keys';
import { file } from './aruba-fragments';
import { fragment, optional } from '../../../core/steps/fragments';
import { sentence } from '../../../core/steps/sentence';
import { action, type Step } from '../../../core/steps/step';
import { inputText } from './fragments';

const { closeInputWhenReady, pipeInFile, pressKey, typeWhenReady } = loadOnUse(
  () => require('../input') as typeof import('../input'),
);

const inAnyCase = (word: string): string => word.replace(/[a-z]/g, (letter) => `[${letter.toUpperCase()}${letter}]`);

// Only one character may be quoted, since many browser suites define their own `I press "Save"`.
const ONE_CHARACTER = String.raw`"(?:\\"|[^"]|[^"][^\x00-\x7f]+)"`;
const key = fragment<Key>(
  `(${[...KEY_NAMES.map(inAnyCase), `${inAnyCase('ctrl')}\\+[A-Za-z]`, ONE_CHARACTER].join('|')})`,
  'KEY',
  (text) => (text.startsWith('"') ? { character: text.slice(1, -1).replace('\\"', '"') } : { name: text }),
);
const times = optional(' ', fragment('([0-9]+) times?', 'N times', Number));

export const input: Step[] = [
  action({
    id: 'type',
    sentence: sentence`I type ${inputText}`,
    summary: 'Writes TEXT and a newline to the command started last. In a terminal it ends with Enter.',
    example: 'I type "yes"',
    run: typeWhenReady,
  }),
  action({
    id: 'press',
    sentence: sentence`I press ${key}${times}`,
    summary:
      'KEY is Enter, Tab, Space, Escape, Backspace, Delete, Up, Down, Left, Right, Home, End or Ctrl+LETTER, in any letter case, or one character in quotes.',
    example: 'I press Down 2 times',
    run: pressKey,
  }),
  action({
    id: 'pipe-in-file',
    sentence: sentence`I pipe in a|the file[ named] ${file}`,
    summary: 'Writes the file to the command started last, and ends its input.',
    example: 'I pipe in the file "notes.txt"',
    run: (_workspace, at) => pipeInFile(at),
  }),
  action({
    id: 'close-stdin',
    sentence: sentence`I close the stdin stream`,
    summary: 'Ends the input of the command started last.',
    example: 'I close the stdin stream',
    run: closeInputWhenReady,
  }),
];
