// Typed text as a YAML scalar, in the style that was there where it can hold the text.
import type { Scalar } from 'yaml';
import { visible } from '../../../core/util/words';
import { joinPlaceholders, type Part, hasPlaceholder } from '../../../core/match/text/placeholders';
import { quotedYaml } from '../../../core/match/tree/quoting';
import { compact, typedText } from './escaping';

export type ScalarStyle = Scalar['type'];

export const isBlock = (style: ScalarStyle): boolean => style === 'BLOCK_LITERAL' || style === 'BLOCK_FOLDED';

/** Placeholders are lifted out before YAML is read, so they count as a letter. */
const lettersOf = (parts: readonly Part[]): string =>
  parts.map((part) => (typeof part === 'string' ? part : 'x')).join('');

const mapText = (parts: readonly Part[], change: (text: string) => string): string =>
  joinPlaceholders(compact(parts).map((part) => (typeof part === 'string' ? change(part) : part)));

export function oneLine(parts: readonly Part[], style: ScalarStyle, mayBePlain: (text: string) => boolean): string {
  const text = lettersOf(parts);
  const needsEscapes = visible(text) !== text || hasPlaceholder(text);
  if (!needsEscapes && style === 'QUOTE_SINGLE') return `'${mapText(parts, (one) => one.replaceAll("'", "''"))}'`;
  if (!needsEscapes && style !== 'QUOTE_DOUBLE' && mayBePlain(text)) return joinPlaceholders(parts);
  return `"${mapText(parts, (one) => quotedYaml(one).slice(1, -1))}"`;
}

/** Its header and its lines, if the text is to be a block. */
export function asBlock(parts: readonly Part[], style: ScalarStyle, indent: string): [string, ...string[]] | undefined {
  const text = lettersOf(parts);
  const withoutTabs = text.replace(/[\n\t]/g, '');
  if (!/^\n*\S/.test(text) || /\n[ \t]*\n$|\n[ \t]+$/.test(text) || visible(withoutTabs) !== withoutTabs)
    return undefined;
  // What would need care in a feature file is kept in a block, and does not start one.
  const isTidy = text.includes('\n') && !/[ \t]$|"""|```|\\["`]|<(?:regexp|capture):/m.test(text);
  if (!isBlock(style) && !(isTidy && (style ?? 'PLAIN') === 'PLAIN')) return undefined;
  const lines = typedText(parts).split('\n');
  const ends = lines.at(-1) === '';
  return [ends ? '|' : '|-', ...lines.slice(0, ends ? -1 : undefined).map((line) => line && indent + line)];
}
