/**
 * `types` are Gherkin's, for a scenario's steps up to the one in question. Gherkin gives no certain type to `*`, nor to
 * an `And` or `But` after it, so the last certain one counts.
 */
export function endsUnderThen(types: readonly (string | undefined)[]): boolean {
  return types.findLast((type) => type !== 'Unknown') === 'Outcome';
}
