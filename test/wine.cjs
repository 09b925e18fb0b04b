// Mocha's settings for the short run under Wine: the tests of what Windows does otherwise.
const { existsSync } = require('node:fs');

const spec = [
  'test/addons/command-faults/sweep.test.ts',
  'test/addons/commands/command-words.test.ts',
  'test/addons/commands/starting-and-ending.test.ts',
  'test/addons/contract/contract.test.ts',
  'test/core/filesystem/in-use.test.ts',
  'test/core/filesystem/spelling.test.ts',
  'test/core/filesystem/windows.test.ts',
  'test/core/match/directory-paths.test.ts',
  'test/core/steps/entries/entries.test.ts',
  'test/core/steps/platform/platform.test.ts',
  'test/core/undo/undo.test.ts',
];
// Mocha would only warn.
for (const file of spec) if (!existsSync(file)) throw new Error(`${file} does not exist`);

module.exports = { ...require('../.mocharc.json'), spec };
