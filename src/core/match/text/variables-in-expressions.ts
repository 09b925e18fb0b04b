// A variable's value is plain text wherever it stands in a regular expression. Escaping it is not always enough for that.
import type { Variables } from '../../util/variables';
import { escapeRegExp } from './regexp';

const REFERENCE = String.raw`\$(?:\{\w+\}|\w+\b)`;
const QUOTED = String.raw`\\Q(.*?)(?:\\E|$)`;
const CLASS = String.raw`\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]])*\]`;
const TOKEN = new RegExp(String.raw`${QUOTED}|\\.|${CLASS}|(${REFERENCE})(?=[?*+]|\{\d)`, 'gs');
const BETWEEN_REFERENCES = new RegExp(String.raw`(\\?${REFERENCE})`);

/** The same expression, with no variable inside `\Q…\E`, and a group around one that is repeated. */
export function readyForValues(expression: string, variables: Variables): string {
  const hasVariable = (text: string): boolean => variables.escape(text) !== text;
  if (!hasVariable(expression)) return expression;
  return expression.replace(TOKEN, (token, quoted?: string, repeated?: string) => {
    if (repeated && hasVariable(repeated)) return `(?:${repeated})`;
    if (!quoted || !hasVariable(quoted)) return token;
    const pieces = quoted.split(BETWEEN_REFERENCES);
    // Braces keep a name apart from what follows the quotes.
    return pieces
      .map((piece) => (hasVariable(piece) ? piece.replace(/^\$(\w+)$/, '$${$1}') : escapeRegExp(piece)))
      .join('');
  });
}
