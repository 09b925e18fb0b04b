// A script may assign a name that is also a workspace variable. `rm -r "$WORKING_DIR"` must then get the script's value.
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
  // `NAME=$NAME` only passes the workspace's value on, so it is no assignment.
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

/** Expands the variables, except where one of the patterns in `own` matches after the `$`. */
function expandBut(own: string[], { typed, variables }: Unexpanded): string {
  if (own.length === 0) return variables.expand(typed, forCode);
  return variables.expand(typed.replace(new RegExp(String.raw`(?<!\\)\$(?=${own.join('|')})`, 'g'), '\\$&'), forCode);
}

const inBraces = (name: string): string => String.raw`\{${name}\}`;
const inEitherForm = (name: string): string => String.raw`${name}\b|${inBraces(name)}`;

/** A name that the script assigns starts out with the workspace's value, so that `NAME=$NAME/sub` works. */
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
