import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { Then, When } from '@cucumber/cucumber';
import './temporary.mjs';

When(/^I run `(.*)`$/, function (line) {
  const [program, ...args] = line.split(' ');
  this.result = spawnSync(program, args, { cwd: this.directory, encoding: 'utf8' });
});

Then('the output should contain {string}', function (text) {
  assert.ok((this.result.stdout + this.result.stderr).includes(text));
});
