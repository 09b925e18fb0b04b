// Mocha's settings for the run on a disk that ignores case and normal form: the tests of the steps.
module.exports = {
  ...require('../.mocharc.json'),
  spec: [
    'test/core/steps/**/*.test.ts',
    'test/addons/{aruba,commands,commands/terminal,http,snapshots}/*.test.ts',
    'test/addons/update/accepting*.test.ts',
  ],
  ignore: [
    '**/sync-properties.test.ts',
    '**/{checked-operation,escape-sequences,every-negative,git,text,unreadable}.test.ts',
  ],
};
