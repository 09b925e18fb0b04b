import { ignore } from './libraries';

/** Says whether a relative path is left out. */
export type Ignores = (relative: string, isDirectory: boolean) => boolean;

export type IgnoreLibrary = typeof import('ignore');

/** For code that has a copy of the library of its own. */
export function compileWith(library: IgnoreLibrary, rules: readonly string[]): Ignores {
  const matcher = library({ ignoreCase: false, allowRelativePaths: true });
  for (const rule of rules) matcher.add(rule.normalize());
  return (relative, isDirectory) => relative !== '' && matcher.ignores(relative.normalize() + (isDirectory ? '/' : ''));
}

/** Rules in `.gitignore` syntax, or undefined where there are none. */
export function compileIgnoreRules(rules: readonly string[]): Ignores | undefined {
  return rules.length === 0 ? undefined : compileWith(ignore(), rules);
}
