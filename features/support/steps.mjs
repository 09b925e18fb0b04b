import assert from 'node:assert/strict';
import { Then, When } from '@cucumber/cucumber';
import { createWorkspace, workspaceOf } from 'cucumber-fs';

// Stands for code under test that takes an object like node:fs.
When('the program saves {string} to memory', function (name) {
  const fs = workspaceOf(this).nodeFs('mem');
  try {
    fs.writeFileSync(name, 'saved');
  } catch (error) {
    fs.writeFileSync('error.log', error.code);
  }
});

When('another scenario runs these steps here, and ends:', async function (steps) {
  const other = createWorkspace();
  try {
    await other.step(`the working directory is "${workspaceOf(this).cwd}"`);
    for (const step of steps.split('\n')) await other.step(step);
  } finally {
    await other.close();
  }
});

Then(/^`(.+)` fails with:$/, function (step, message) {
  return assert.rejects(workspaceOf(this).step(step), { message });
});
