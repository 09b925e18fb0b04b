// A command runs without a shell, so what only a shell would act on must not go unnoticed.
import { FsUsageError } from '../../core/util/errors';
import { quote, visible } from '../../core/util/words';
import type { Word } from './shell-words';

// A lone `&` inside a word is left out: it is most often part of a URL.
const OPERATOR = /&&|\|\||\|&?|;|&?>[>&]?|<[<&]*|&$|\$\(|^~(?=\/|$)|\$\{?[A-Z_]\w*\}?/;

function asScript(line: string): string {
  return `For a shell, write:\n  When I run the following commands:\n    """\n    ${visible(line)}\n    """`;
}

/** As a word of its own, `&&` or `||` can only be meant for a shell, and the command after it would never run. */
export function refuseShellLists(line: string, words: Word[]): void {
  const operator = words.find(({ bare }) => bare === '&&' || bare === '||')?.bare;
  if (!operator) return;
  throw new FsUsageError(
    `The command \`${visible(line)}\` has ${operator}, but runs without a shell, so what follows would not run.\n\n` +
      `${asScript(line)}\nTo pass it as an argument, quote it: '${operator}'`,
  );
}

/** As a shell does, for an unquoted `~` at the start of a word. */
export function withHome(words: Word[], home: string): Word[] {
  return words.map((word) =>
    /^~(\/|$)/.test(word.bare) ? { text: home + word.text.slice(1), bare: word.bare.slice(1) } : word,
  );
}

export function operatorWarning(line: string, words: Word[]): string | undefined {
  const found = new Set(words.flatMap(({ bare }) => OPERATOR.exec(bare)?.[0] ?? []));
  if (found.size === 0) return undefined;
  return (
    `\`${visible(line)}\` runs without a shell, so the program gets ${[...found].map(quote).join(' and ')} as plain text. ` +
    'For a shell, use "I run the following commands:". If that is what you mean, put it in quotes.'
  );
}

/** For a program that was not found. */
export function assignmentAdvice(line: string, [first]: Word[]): string | undefined {
  const name = /^([A-Za-z_]\w*)=/.exec(first!.bare)?.[1];
  if (!name) return undefined;
  return (
    `Only a shell reads ${name}=… before a command. Write:\n` +
    `  Given I set the environment variable "${name}" to ${quote(first!.text.slice(name.length + 1))}\n${asScript(line)}`
  );
}
