// Suggests a mask where two lines of a failure differ only in something that changes from run to run.

const VARYING: [what: string, expression: string, text: string][] = [
  ['a temporary name', String.raw`cucumber-fs-[\w-]+`, 'TEMPORARY'],
  ['a time', String.raw`\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d+)?`, 'TIME'],
  ['a time', String.raw`\b\d\d?:\d\d:\d\d(?:\.\d+)?`, 'TIME'],
  ['a time', String.raw`\b1\d{9}(?:\d{3}){0,3}\b`, 'TIME'],
  ['a duration', String.raw`\b\d+(?:\.\d+)? ?m?s\b`, 'DURATION'],
  ['a random id', String.raw`[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}`, 'UUID'],
  ['a hash', String.raw`\b[0-9a-f]{7,}\b`, 'HASH'],
];
const MOST_LINES = 200;
const LONGEST_LINE = 2000;

/** `lines` describe a comparison. */
export function maskHints(lines: string[]): string[] {
  const sideOf = (sign: string): string[] =>
    lines
      .slice(0, MOST_LINES)
      .map((line) => line.slice(0, LONGEST_LINE).trim())
      .filter((line) => line.startsWith(`${sign} `))
      .map((line) =>
        line
          .slice(2)
          .replace(/ {3}(?:missing|unexpected).*/, '')
          .trim(),
      );
  const [removed, added] = [sideOf('-'), sideOf('+')];
  const masked = (line: string, kinds: typeof VARYING): string =>
    kinds.reduce((text, [, expression], i) => text.replace(new RegExp(expression, 'g'), `\0${'!'.repeat(i)}\0`), line);
  const pairsWith = (kinds: typeof VARYING): number => {
    const wanted = new Set(removed.map((line) => masked(line, kinds)));
    return added.filter((line) => wanted.has(masked(line, kinds))).length;
  };
  // Each is dropped if the others explain as much, the broadest first.
  const most = pairsWith(VARYING);
  const needed = VARYING.reduceRight((kinds, kind) => {
    const others = kinds.filter((other) => other !== kind);
    return pairsWith(others) < most ? kinds : others;
  }, VARYING);
  if (needed.length === 0) return [];
  return [
    `This looks like ${[...new Set(needed.map(([what]) => what))].join(' and ')}. To mask what changes in every run, first write:`,
    ...needed.map(([, expression, text]) => `  Given I mask "<regexp:${expression}/>" as "${text}"`),
  ];
}
