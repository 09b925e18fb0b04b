import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Given, Then } from '@cucumber/cucumber';
import './temporary.mjs';

Given('there is a file {string} with content:', function (name, content) {
  writeFileSync(join(this.directory, name), content);
});

Then('there should be a file {string} with content:', function (name, content) {
  assert.equal(readFileSync(join(this.directory, name), 'utf8'), content);
});
