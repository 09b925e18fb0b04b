// The least that steps do which can time a command out, or run one in the background.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Then, When } from '@cucumber/cucumber';
import './temporary.mjs';

When(/^I run `(.*)`$/, async function (line) {
  const [program, ...args] = line.split(' ');
  const child = spawn(program, args, { cwd: this.directory, detached: true });
  this.output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (this.output += chunk));
  await once(child, 'close');
});

Then('the output should contain {string}', function (text) {
  assert.ok(this.output.includes(text));
});
