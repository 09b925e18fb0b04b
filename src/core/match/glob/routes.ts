// What a glob, or a path with placeholders, comes down to: a directory to start from, and a rule for each name below it.

/** As `**`: any number of directories, or at the end, all that is below. */
export const ANY_DEPTH = Symbol('any depth');

/** `plain` is the name that it stands for, where it has no wildcard. */
export type NameRule = (((name: string) => boolean) & { plain?: string }) | typeof ANY_DEPTH;

export interface Route {
  /** A path in which every character is plain. */
  base: string;
  rules: NameRule[];
  /** A further test of the whole path from the base, for syntax that spans several names. */
  accepts?(relative: string): boolean;
  entersLinks?: boolean;
}

/** From the names before the first that is not plain. A lone "", "~" or "C:" means something else without its slash. */
export function baseOf(names: string[]): string {
  if (names.length === 0) return '.';
  return names.join('/') + (names.length === 1 && /^(|~|[a-z]:)$/i.test(names[0]!) ? '/' : '');
}

/** The indexes of the rules that the entries of a directory may match next. For the base, they are `START`. */
export type Positions = readonly number[];
export const START: Positions = [0];

/** Whether an entry matches, and the positions for its own entries. With none, nothing below it can match. */
export function advance({ rules }: Route, positions: Positions, name: string): { isMatch: boolean; next: Positions } {
  const next = new Set<number>();
  let isMatch = false;
  for (const position of positions) {
    for (let at = position; at < rules.length; at++) {
      const rule = rules[at]!;
      const isLast = at === rules.length - 1;
      if (rule === ANY_DEPTH) {
        next.add(at);
        isMatch ||= isLast;
        continue;
      }
      if (isLast) isMatch ||= rule(name);
      else if (rule(name)) next.add(at + 1);
      break;
    }
  }
  return { isMatch, next: [...next] };
}

/** The plain names that a directory is searched for, each with the rules that follow it. */
export function plainNamesAt({ rules }: Route, positions: Positions): { plain: string; rest: NameRule[] }[] {
  return positions.flatMap((position) => {
    const at = rules.findIndex((rule, i) => i >= position && rule !== ANY_DEPTH);
    const rule = rules[at];
    return typeof rule === 'function' && rule.plain ? { plain: rule.plain, rest: rules.slice(at + 1) } : [];
  });
}

/** For a path from the base, which need not exist. */
export function leadsTo(route: Route, relative: string): boolean {
  const { isMatch } = relative
    .split('/')
    .reduce(({ next }, name) => advance(route, next, name), { isMatch: false, next: START });
  return isMatch && (route.accepts?.(relative) ?? true);
}
