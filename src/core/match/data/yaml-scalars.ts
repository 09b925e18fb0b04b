// YAML 1.2's core schema.
import { literal, type Data } from './model';
import { decimal, prefixed } from './numbers';

type Kind = [tag: string, spelling: RegExp, read: (text: string, offset: number) => Data];

const withoutPadding = (integer: string): string => integer.replace(/^\+?(-?)0*(?=\d)/, '$1').replace(/^-0$/, '0');

const KINDS: Kind[] = [
  ['null', /^(?:~|[Nn]ull|NULL)?$/, () => literal(null)],
  ['bool', /^(?:[Tt]rue|TRUE|[Ff]alse|FALSE)$/, (text) => literal(text.toLowerCase())],
  ['int', /^[-+]?\d+$/, (text, offset) => decimal(withoutPadding(text), offset)],
  ['int', /^0(?:o[0-7]+|x[\da-fA-F]+)$/, prefixed],
  ['float', /^[-+]?(?:(?:\.\d+|\d+\.\d*)(?:[eE][-+]?\d+)?|\d+[eE][-+]?\d+)$/, decimal],
  ['float', /^[-+]?\.(?:inf|Inf|INF)$/, (text) => literal(text.startsWith('-') ? -Infinity : Infinity)],
  ['float', /^\.(?:nan|NaN|NAN)$/, () => literal(NaN)],
];
const STARTS_AS_LITERAL = /^(?:[-+.\d~nNtTfF]|$)/;

/** A tag narrows what the text may be. Without one, only a plain scalar is anything but a string. */
export function resolveScalar(text: string, isPlain: boolean, tag: string | undefined, offset: number): Data {
  if ((isPlain || tag) && STARTS_AS_LITERAL.test(text)) {
    for (const [name, spelling, read] of KINDS)
      if ((!tag || tag === `tag:yaml.org,2002:${name}`) && spelling.test(text)) return read(text, offset);
  }
  return { type: 'string', value: text };
}
