import { ignore } from './libraries';

/** Says whether a relative path is left out. */
export type Ignores = (relative: string, isDirectory: boolean) => boolean;

/** Rules in `.gitignore` syntax, or undefined where there are none. */
export function compileIgnoreRules(rules: readonly string[]): Ignores | undefined {
  if (rules.length === 0) return undefined;
  const matcher = ignore()({ ignoreCase: false, allowRelativePaths: true });
  for (const rule of rules) matcher.add(rule.normalize());
  return (relative, isDirectory) => relative !== '' && matcher.ignores(relative.normalize() + (isDirectory ? '/' : ''));
}
