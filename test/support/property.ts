import fc from 'fast-check';

/**
 * A run takes a quarter of the cases, or the share PROPERTY_SHARE, or exactly PROPERTY_RUNS.
 * They are seeded, so that a failure repeats. PROPERTY_SEED asks for others.
 */
export function cases(all, fewest = 20) {
  const { PROPERTY_RUNS, PROPERTY_SHARE = 0.25, PROPERTY_SEED = 1 } = process.env;
  const share = Math.max(Math.ceil(all * Number(PROPERTY_SHARE)), Math.min(all, fewest));
  return { numRuns: Number(PROPERTY_RUNS ?? share), seed: Number(PROPERTY_SEED) };
}

const check = (settings, arbitrariesAndTest) =>
  fc.assert(fc.asyncProperty(...arbitrariesAndTest), { ...settings, includeErrorInReport: true });

export const holds = (all, ...arbitrariesAndTest) => check(cases(all), arbitrariesAndTest);

/** For a test that also checks what its cases have reached, and so needs them all. */
export const holdsInFull = (all, ...arbitrariesAndTest) => check(cases(all, all), arbitrariesAndTest);

/** Few names, so that steps often meet what earlier ones made. */
export function randomSteps(names, modes) {
  const path = fc.array(fc.constantFrom(...names), { minLength: 1, maxLength: 3 }).map((parts) => parts.join('/'));
  const text = fc.constantFrom('', 'x', 'y\n');
  const mode = fc.constantFrom(...modes);
  const step = (build, ...parts) => fc.tuple(...parts).map((values) => [build(...values)].flat());
  const changes = [
    step((p, t) => [`there is a file "${p}" with content:`, t], path, text),
    step((p, t) => [`I append to "${p}":`, t], path, text),
    step((p) => `there is a directory "${p}"`, path),
    step((p) => `there is no file "${p}"`, path),
    step((p, q) => `there is a symlink "${p}" to "${q}"`, path, path),
    step((p, m) => `I change "${p}" permission to ${m}`, path, mode),
    step((p) => `file "${p}" was modified at "2001-02-03"`, path),
    step((verb, p, q) => `I ${verb} "${p}" to "${q}"`, fc.constantFrom('copy', 'move'), path, path),
    step(
      (p, q, r, m) => [
        `there are these files in "${p}":`,
        `- ${JSON.stringify(`${q} 'perm:"${m}"'`)}: t\n- ${JSON.stringify(`l 'link:"${r}"'`)}`,
      ],
      path,
      path,
      path,
      mode,
    ),
  ];
  const checks = [
    step((kind, p) => `there should be ${kind} "${p}"`, fc.constantFrom('a file', 'a directory', 'no file'), path),
    step((p, t) => [`there should be a file "${p}" with content:`, t], path, text),
    step((p, m) => `file "${p}" permission should be ${m}`, path, mode),
    step((p, q) => `directory "${p}" should be the same as "${q}"`, path, path),
    step(
      (only, p, q) => [`there should be ${only}these files in "${p}":`, `- ${q}`],
      fc.constantFrom('only ', ''),
      path,
      path,
    ),
    step((p, n) => `there should be ${n} files matching "${p}/**"`, path, fc.nat(2)),
    step((p, n) => `directory "${p}" size should be ${n} B`, path, fc.nat(2)),
  ];
  return { path, change: fc.oneof(...changes), check: fc.oneof(...checks) };
}
