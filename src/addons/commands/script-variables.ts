// A script that assigns one of our names means its own value: `rm -r "$WORKING_DIR"` must never get ours in its place.
import type { Unexpanded } from '../../core/util/variables';
import { forCode } from './windows/backslashes';

const WORD = String.raw`(?:"[^"\n]*"|'[^'\n]*'|[^\s"';&|])`;
const KEYWORD = String.raw`\b(?:if|then|elif|else|while|until|do|time|command|builtin)[ \t]`;
const INNER_SHELL = String.raw`(?:\s-[a-z]*c|\beval|\btrap)[ \t]+['"]?`;
const COMMAND_START = String.raw`(?:^|[;&|(){!\x60]|${KEYWORD}|${INNER_SHELL})[ \t]*(?:\w+=${WORD}*[ \t]+)*`;
const TAKES_NAMES = 'export|local|readonly|declare|typeset|read|mapfile|readarray|getopts|let|unset|env';

function isAssignedInShell(name: string, script: string): boolean {
  const ways = [
    String.raw`${name}(?:\[[^\]\n]*\])?\+?=`,
    String.raw`(?:for|select|printf[ \t]+-v)[ \t]+${name}\b`,
    String.raw`(?:${TAKES_NAMES})[ \t]+(?:${WORD}+[ \t]+)*?["']?${name}(?:\+?=|["']?(?:$|[\s;&|<)]))`,
  ];
  const inExpansion = String.raw`\$\{${name}:?=|\(\([^)\n]*\b${name}[ \t]*(?:[-+*/%]?=(?!=)|\+\+|--)`;
  // `NAME=$NAME` only hands ours on.
  const handsOn = String.raw`\b${name}=(["']?)\$(?:${name}|\{${name}\})\1(?=$|[\s;])`;
  return new RegExp(`${COMMAND_START}(?:${ways.join('|')})|${inExpansion}`, 'm').test(
    script.replaceAll('\\\n', ' ').replace(new RegExp(handsOn, 'g'), '_=_'),
  );
}

/** As in `${NAME:-default}` and `[ -z "$NAME" ]`. */
function asksWhetherSet(name: string, script: string): boolean {
  return new RegExp(
    String.raw`\$\{${name}:?[-=+?]|(?:\[|\btest)[ !]+(?:-[nz] +)?"?\$\{?${name}\}?"? *(?:$|[\];&|])|\[[ !]+-v ${name}\b`,
    'm',
  ).test(script);
}

function namesIn({ typed, variables }: Unexpanded): string[] {
  return variables.names.filter((name) => new RegExp(String.raw`\$\{?${name}\b`).test(typed));
}

/** `own` are expressions for what follows the `$` of a reference that stays. */
function expandBut(own: string[], { typed, variables }: Unexpanded): string {
  if (own.length === 0) return variables.expand(typed, forCode);
  return variables.expand(typed.replace(new RegExp(String.raw`(?<!\\)\$(?=${own.join('|')})`, 'g'), '\\$&'), forCode);
}

const inBraces = (name: string): string => String.raw`\{${name}\}`;
const inEitherForm = (name: string): string => String.raw`${name}\b|${inBraces(name)}`;

/** Until the script assigns a name, it holds our value, so `NAME=$NAME/sub` works, and no earlier use is empty. */
export function expandInShellScript(script: Unexpanded): string {
  const own = namesIn(script).filter((name) => isAssignedInShell(name, script.typed));
  const firstValues = own
    .filter((name) => !asksWhetherSet(name, script.typed))
    .map((name) => `export ${name}='${script.variables.expand(`$${name}`, forCode).replaceAll("'", "'\\''")}'; `);
  // On a line that is there already, so that the shell's messages keep their line numbers.
  return expandBut(own.map(inEitherForm), script).replace(/^(?:#!.*\n)?/, (start) => start + firstValues.join(''));
}

/** For other languages: `$NAME = …` as in Perl and PHP, and `const NAME` for JavaScript's `${NAME}`. */
export function expandInProgram(script: Unexpanded): string {
  const has = (source: string): boolean => new RegExp(source, 'm').test(script.typed);
  const own = namesIn(script).flatMap((name) => {
    if (has(String.raw`(?:^|[;{])[ \t]*\$${name}[ \t]*=(?![=~])|\b(?:my|our|local)[ (]+\$${name}\b`))
      return inEitherForm(name);
    return has(String.raw`\b(?:const|let|var)\s+(?:[{[][^=]*?\b)?${name}\b`) ? inBraces(name) : [];
  });
  return expandBut(own, script);
}
