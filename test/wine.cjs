// Mocha's settings for the short run under Wine: the tests of what Windows does otherwise.
const { existsSync } = require('node:fs');

const spec = [
  'test/filesystems/contract.test.ts',
  'test/reading/directory-paths.test.ts',
  'test/safety/in-use.test.ts',
  'test/safety/spelling.test.ts',
  'test/safety/undo.test.ts',
  'test/safety/windows.test.ts',
  'test/steps/command-words.test.ts',
  'test/steps/entries.test.ts',
  'test/steps/platform.test.ts',
  'test/steps/starting-and-ending.test.ts',
];
// Mocha would only warn.
for (const file of spec) if (!existsSync(file)) throw new Error(`${file} does not exist`);

module.exports = { ...require('../.mocharc.json'), spec };
