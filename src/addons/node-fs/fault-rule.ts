// Which paths a fault hits, for `nodeFs` and for commands.
import { compileWith, type IgnoreLibrary } from '../../core/util/ignore-rules';
import { isWithin, relativeTo, rootOf } from '../../core/filesystem/paths';

export interface FaultRule {
  action: 'read' | 'write';
  /** In `.gitignore` syntax. */
  rule: string;
  /** The working directory when the fault was added. */
  cwd: string;
  code: string;
  times: number;
  /** As its step words it. */
  description: string;
}

export type PathTest = (path: string, isDirectory: boolean) => boolean;

/** From the working directory, and from the root for a rule that spells out an absolute path. */
export function pathTestOf({ rule, cwd }: Pick<FaultRule, 'rule' | 'cwd'>, library: IgnoreLibrary): PathTest {
  const matches = compileWith(library, [rule.replace(/^\.\//, '/')]);
  return (path, isDirectory) =>
    [cwd, rootOf(path)].some((base) => isWithin(base, path) && matches(relativeTo(base, path), isDirectory));
}
