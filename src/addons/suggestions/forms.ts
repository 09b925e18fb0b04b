// Every way to write each step, from its line in the reference.
import { catalog } from '..';
import { lazy } from '../../core/util/lazy';
import type { Step } from '../../core/steps/step';
import { meaningOf, type Meaning } from './meaning';

export interface Form extends Meaning {
  step: Step;
  option?: string;
  /** With its slots, and `FS`, as the reference shows them. */
  text: string;
  slots: string[];
  /** The concepts in the step's id, summary and example. */
  described: Set<string>;
}

export const SLOT = /"[A-Z][A-Z\d:-]*"|`[A-Z]+`|\/RE\/|\bN UNIT\b|\b(?:N|MODE|KEY|CODE)\b/g;

/** Writes out the first choice of the notation each way, innermost first, until none is left. */
function spellingsOf(notation: string): string[] {
  const choice = /\[([^[\]]*)\]|\(([^()]*)\)|\w+(?:\|\w+)+/;
  const found = /\(([^()]*)\)/.exec(notation) ?? choice.exec(notation);
  if (!found) return [notation];
  const [whole] = found;
  const ways = whole.startsWith('[') ? ['', whole.slice(1, -1)] : whole.replace(/^\(|\)$/g, '').split('|');
  const [before, after] = [notation.slice(0, found.index), notation.slice(found.index + whole.length)];
  return [...new Set(ways.flatMap((way) => spellingsOf(before + way + after)))];
}

function formsOf(step: Step, option: Form['option']): Form[] {
  const { id, summary, example, sentence } = step;
  const described = meaningOf(`${id} ${summary} ${example.split('\n')[0]!.replace(/".*?"|`.*?`/g, '')}`).concepts;
  const notation = sentence.shown.replace('… ', `${example.split(' ')[0]} `).replace('(/RE/|%r<RE>)', '/RE/');
  return spellingsOf(notation).flatMap((text) => {
    const words = text.replace(SLOT, '§').replaceAll(' FS', '');
    // What is left in capitals or quotes is a slot that no argument can fill, such as a whole other step.
    if (/["`']\w*[A-Z]|\b(?:ASSERTION|RE)\b/.test(words)) return [];
    return [{ step, option, text, slots: text.match(SLOT) ?? [], described, ...meaningOf(words) }];
  });
}

export const allForms = lazy((): Form[] =>
  catalog.topics().flatMap(({ steps, option }) => steps.flatMap((step) => formsOf(step, option))),
);
