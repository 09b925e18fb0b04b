// Mutation testing of the code that decides whether an assertion passes. It is slow, so CI does not run it.
export default {
  testRunner: 'mocha',
  mochaOptions: {
    spec: ['test/{unit,reading,steps}/*.test.ts'],
    require: ['ts-node/register', 'test/support/sandbox.ts', 'test/support/mutation.ts'],
    // These mostly wait, on code that is not mutated.
    grep: '^(?!.*(end with their children|stop-command))',
  },
  mutate: [
    'src/tree/**/*.ts',
    'src/content/**/*.ts',
    'src/reading/**/*.ts',
    'src/base/pairing.ts',
    'src/operations/{assert-*,changes,finding/*,inspect,waiting}.ts',
    'src/operations/{aruba/checks,aruba/content,commands/output*,commands/terminal/checks,snapshots/index}.ts',
  ],
  coverageAnalysis: 'perTest',
  // Constants that are set as a module loads need a new process for each mutant.
  ignoreStatic: true,
  concurrency: 2,
  timeoutMS: 4000,
  incremental: true,
  reporters: ['progress-append-only', 'json', 'clear-text'],
  clearTextReporter: { reportMutants: false, reportTests: false },
};
