// The readings of a key that is marked as absent. As in any negative check, the key must be absent in all of them.
import { Variables } from '../../util/variables';
import { expandText, withOtherSpellings } from '../text/expected-paths';
import { Pattern } from '../text/pattern';
import {
  joinPlaceholders,
  mapExpressions,
  mapLiterals,
  OPEN,
  splitPlaceholders,
  hasPlaceholder,
} from '../text/placeholders';
import { escapeRegExp } from '../text/regexp';
import { readingsOf, type Ambiguity, type Reading, type Rereader } from '../readings';
import { TYPOS } from '../typos';

const WILDCARD = /\*+|\{([^{}]*,[^{}]*)\}/g;

const asGlob: Rereader<string> = (typed) => {
  const spell = (_: string, choices?: string): string =>
    `${OPEN}${choices === undefined ? '.*' : choices.split(/ *, */).map(escapeRegExp).join('|')}/>`;
  const glob = mapLiterals(typed, (text) => text.replace(WILDCARD, spell));
  if (glob === typed) return undefined;
  const ways: Ambiguity['ways'] = [
    ['a pattern', glob],
    ['a key with these characters', mapLiterals(typed, (text) => text.replace(/[*{]/g, `${OPEN}\\$&/>`))],
  ];
  return { value: glob, ambiguity: { readAs: 'as a glob', ways } };
};

/** A pattern matches a whole key, so one that has only `^`, or only `$`, was meant for a part. */
const asPart: Rereader<string> = (typed) => {
  const open = mapExpressions(typed, (one) =>
    /^\^/.test(one) === /\$$/.test(one) ? one : /^\^/.test(one) ? `(?:${one}).*` : `.*(?:${one})`,
  );
  if (open === typed) return undefined;
  const ways: Ambiguity['ways'] = [
    ['part of a key', open],
    ['a whole key', mapExpressions(typed, (one) => one.replace(/^\^|\$$/g, ''))],
  ];
  return { value: open, ambiguity: { readAs: 'as part of a key', ways } };
};

export function keyReadings(key: Pattern): Reading<Pattern>[] {
  const { parts, variables } = key.written ?? { parts: key.parts, variables: new Variables() };
  // An escape of the format may have made it look like a placeholder.
  const isAsTyped = !parts.some((part) => typeof part === 'string' && hasPlaceholder(part));
  return readingsOf(joinPlaceholders(parts), isAsTyped ? [...TYPOS, asGlob, asPart] : []).flatMap(
    ({ value: typed, ambiguities }) => {
      const read = ambiguities.length === 0 ? parts : splitPlaceholders(typed);
      const value = ambiguities.length === 0 ? key : new Pattern(expandText(read, variables, { isData: true }));
      return withOtherSpellings(
        { value, ambiguities },
        typed,
        variables,
        (paths) => new Pattern(expandText(read, paths.variables, { ...paths.options, isData: true })),
      );
    },
  );
}

export function asKeyPath(names: string[]): Ambiguity {
  const ways: Ambiguity['ways'] = [
    ['one map in another', names.reduceRight((inner, name) => `{ "${name}": ${inner} }`, '"<absent/>"')],
    ['one key', names.join(`${OPEN}\\./>`)],
  ];
  return { readAs: 'as a path of keys', ways };
}
