// What is a program elsewhere, and on Windows a part of cmd.exe. Not `date` and `time`, which there set the clock.
const BUILT_IN =
  /^(?:cd|chdir|copy|del|dir|echo|erase|exit|md|mkdir|mklink|move|rd|ren|rename|rmdir|set|start|type|ver|vol)$/i;

const escaped = (text: string): string => text.replace(/[&|<>^()"%]/g, '^$&');

/** The arguments of cmd.exe, quoted, so that no word is its syntax. Undefined where it has no such command. */
export function builtInArguments(name: string, args: string[]): string[] | undefined {
  if (!BUILT_IN.test(name)) return undefined;
  if (/[\r\n]/.test(args.join('')))
    throw new Error('it is a part of cmd.exe, which takes no line break in an argument');
  // With the dot, echo takes no word for a setting of its own. It would print quotes, so it gets none.
  const line =
    name.toLowerCase() === 'echo'
      ? `echo.${args.join(' ')}`
      : [name, ...args.map((word) => (/^$|[\s&(),;=^]/.test(word) ? `"${word}"` : word))].join(' ');
  return ['/d', '/v:off', '/s', '/c', `"${escaped(line)}"`];
}
