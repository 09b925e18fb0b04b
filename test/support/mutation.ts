// Mapping stack traces to the source takes a third of the tests' time, and nobody reads a mutant's.
export const mochaHooks = {
  beforeAll() {
    Error.prepareStackTrace = undefined;
    process.env.PROPERTY_RUNS ??= '100';
  },
};
