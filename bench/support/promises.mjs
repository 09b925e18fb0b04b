import assert from 'node:assert/strict';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { After, Given, Then } from '@cucumber/cucumber';

Given('current directory is temporary', async function () {
  this.directory = await mkdtemp(join(tmpdir(), 'bench-'));
});

Given('there is a file {string} with content:', async function (name, content) {
  await writeFile(join(this.directory, name), content);
});

Then('there should be a file {string} with content:', async function (name, content) {
  assert.equal(await readFile(join(this.directory, name), 'utf8'), content);
});

After(async function () {
  await rm(this.directory, { recursive: true });
});
