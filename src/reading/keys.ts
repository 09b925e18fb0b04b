// A key of expected data that must be absent.
import type { Pattern } from '../content/pattern';
import { isPath, joinPlaceholders, mapExpressions, mapLiterals, OPEN } from '../content/placeholders';
import { escapeRegExp } from '../content/regexp';
import { readingsOf, type Doubt, type Reading, type Rereader } from './doubts';
import { SLIPS } from './slips';
import { ExpectedText } from './text';

const WILDCARD = /\*+|\{([^{}]*,[^{}]*)\}/g;

const asGlob: Rereader<string> = (typed) => {
  const spell = (_: string, choices?: string): string =>
    `${OPEN}${choices === undefined ? '.*' : choices.split(/ *, */).map(escapeRegExp).join('|')}/>`;
  const glob = mapLiterals(typed, (text) => text.replace(WILDCARD, spell));
  if (glob === typed) return undefined;
  const ways: Doubt['ways'] = [
    ['a pattern', glob],
    ['a key with these characters', mapLiterals(typed, (text) => text.replace(/[*{]/g, `${OPEN}\\$&/>`))],
  ];
  return { value: glob, doubt: { readAs: 'as a glob', ways } };
};

/** A pattern matches a whole key, so one that has only `^`, or only `$`, was meant for a part. */
const asPart: Rereader<string> = (typed) => {
  const open = mapExpressions(typed, (one) =>
    /^\^/.test(one) === /\$$/.test(one) ? one : /^\^/.test(one) ? `(?:${one}).*` : `.*(?:${one})`,
  );
  if (open === typed) return undefined;
  const ways: Doubt['ways'] = [
    ['part of a key', open],
    ['a whole key', mapExpressions(typed, (one) => one.replace(/^\^|\$$/g, ''))],
  ];
  return { value: open, doubt: { readAs: 'as part of a key', ways } };
};

export function keyReadings(key: Pattern): Reading<Pattern>[] {
  // A variable's value may have made it look like a placeholder.
  const isAsTyped = key.literal === undefined || !key.literal.includes(OPEN);
  // A wildcard ends a path, but the key goes on.
  const withSeparators = (typed: string): string =>
    key.parts.some(isPath) ? mapLiterals(typed, (text) => text.replaceAll('/', `${OPEN}[\\x5c/]/>`)) : typed;
  return readingsOf(joinPlaceholders(key.parts), isAsTyped ? [...SLIPS, asGlob, asPart] : []).map(
    ({ value, doubts }) => ({
      value: doubts.length === 0 ? key : new ExpectedText(withSeparators(value)).pattern,
      doubts,
    }),
  );
}

export function asKeyPath(names: string[]): Doubt {
  const ways: Doubt['ways'] = [
    ['one map in another', names.reduceRight((inner, name) => `{ "${name}": ${inner} }`, '"<absent/>"')],
    ['one key', names.join(`${OPEN}\\./>`)],
  ];
  return { readAs: 'as a path of keys', ways };
}
