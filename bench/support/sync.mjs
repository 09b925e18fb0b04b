import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { After, Given, Then } from '@cucumber/cucumber';

Given('current directory is temporary', function () {
  this.directory = mkdtempSync(join(tmpdir(), 'bench-'));
});

Given('there is a file {string} with content:', function (name, content) {
  writeFileSync(join(this.directory, name), content);
});

Then('there should be a file {string} with content:', function (name, content) {
  assert.equal(readFileSync(join(this.directory, name), 'utf8'), content);
});

After(function () {
  rmSync(this.directory, { recursive: true });
});
