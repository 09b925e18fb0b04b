// Aruba unescapes `\n` and the like anywhere in a command. Source code is exempt, since a real newline would break it.
import { readArubaEscapes } from './aruba-text';

const APOSTROPHE = /\w'(?:[dmst]|ll|re|ve)\b/;
const ESCAPE = /\\(?:033|01[67]|.)/;
const READS_ITS_OWN = {
  string: /(?<quote>['"`])(?:\\.|(?!\k<quote>)[^\\])*\k<quote>/,
  substitution: /(?<![A-Za-z./-])[sy](?<bar>[/|#,@!])(?:(?:\\.|(?!\k<bar>)[^\\])*\k<bar>){2}/,
  regularExpression: /(?<=[(,=>!~;{&|?] ?)\/(?:\\.|[^\\/])+\/(?=[a-z]{0,6}(?:$|[ ),.;{]))/,
  calledExpression: /\/(?:\\.|[^\\/])+\/[a-z]*\.(?:test|exec)\(/,
  windowsPath: /\b[A-Z]:(?:\\[\w .-]{2,})+/,
};
const TOKEN = new RegExp(
  [APOSTROPHE, ESCAPE, ...Object.values(READS_ITS_OWN)].map(({ source }) => source).join('|'),
  'gs',
);

/** Takes an argument after the shell quotes are removed. */
export function readEscapesInArgument(argument: string, previous = ''): string {
  if (!argument.includes('\\')) return argument;
  const isForShell = /^-[a-z]*c$/.test(previous);
  return argument.replace(TOKEN, (token) =>
    token.startsWith('\\') && !(isForShell && token === '\\"') ? readArubaEscapes(token) : token,
  );
}
