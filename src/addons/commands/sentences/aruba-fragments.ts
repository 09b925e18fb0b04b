import type { Unexpanded } from '../../../core/util/variables';
import { parseMode } from '../../../core/match/values';
import { readColourEscapes } from '../aruba-text';
import { readEscapes } from '../../../core/match/text/escapes';
import {
  docString,
  fragment,
  mapped,
  quoted,
  typed,
  typedDocString,
  unexpanded,
  written,
} from '../../../core/steps/fragments';
import type { Fragment } from '../../../core/steps/sentence';

const spaced = <T>(base: Fragment<T>): Fragment<T> => ({ ...base, source: ` ${base.source}`, shown: ` ${base.shown}` });

export const quotedMode = mapped(quoted('MODE'), parseMode);

const located = (name: string) => mapped(unexpanded(typed(name)), (path, workspace) => workspace.locate(path));
export const file = located('P');
export const otherFile = located('Q');
export const folder = located('D');

/** One of the ways in which a sentence can end. */
interface Ending<T> {
  value: Fragment<T>;
  /** Added to the step's id. */
  suffix: string;
  /** Ends an example with this text. */
  show(text: string): string;
}

const asBlock = { suffix: '-block', show: (text: string) => `:\n${text}` };

const writtenText = written(mapped(typed('TEXT'), (text) => readColourEscapes(readEscapes(text))));

export const TEXT_ENDINGS: Ending<string>[] = [
  { value: spaced(writtenText), suffix: '', show: (text) => ` "${text}"` },
  { value: docString, ...asBlock },
];

export const EXPECTED_ENDINGS: Ending<Unexpanded>[] = [
  { ...TEXT_ENDINGS[0]!, value: spaced(unexpanded(typed('TEXT'), 'read')) },
  { value: unexpanded(typedDocString), ...asBlock },
];

export const regExpLiteral = unexpanded(
  fragment('(/.*/|%r<.*>)', '(/RE/|%r<RE>)', (text) => text.slice(text.startsWith('/') ? 1 : 3, -1)),
);

export const REGEXP_ENDINGS = [
  { value: spaced(regExpLiteral), suffix: '', show: (text: string) => ` /${text}/` },
  { value: unexpanded(typedDocString), ...asBlock },
];
