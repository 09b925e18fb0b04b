import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { Given, Then } from '@cucumber/cucumber';

Given('current directory is {string}', function (directory) {
  this.directory = directory;
});

Then('no file matching "**" should contain {string}', function (text) {
  const expression = /^<regexp:(.*)\/>$/.exec(text)?.[1];
  const { status } = spawnSync('grep', ['-r', expression ? '-E' : '-F', expression ?? text, this.directory]);
  assert.equal(status, 1);
});
