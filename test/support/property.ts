import fc from 'fast-check';

/** Seeded, so that a failure repeats. PROPERTY_RUNS and PROPERTY_SEED ask for more, or other, cases. */
export function holds(numRuns, ...arbitrariesAndTest) {
  const settings = {
    numRuns: Number(process.env.PROPERTY_RUNS ?? numRuns),
    seed: Number(process.env.PROPERTY_SEED ?? 1),
    includeErrorInReport: true,
  };
  return fc.assert(fc.asyncProperty(...arbitrariesAndTest), settings);
}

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
