import assert from 'node:assert/strict';
import { promisify } from 'node:util';
import { Then, When } from '@cucumber/cucumber';
import { workspaceOf } from 'cucumber-fs';
import 'cucumber-fs/register';
import webpack from 'webpack';

function compile(workspace) {
  const compiler = webpack({
    mode: 'none',
    context: workspace.cwd,
    entry: './main.js',
    output: { path: workspace.resolve('dist', 'mem'), filename: '[name].[contenthash:8].js' },
  });
  compiler.outputFileSystem = workspace.nodeFs('mem');
  return promisify(compiler.run).call(compiler);
}

When('webpack builds into memory', { timeout: 30_000 }, async function () {
  const stats = await compile(workspaceOf(this));
  assert.ok(!stats.hasErrors(), stats.toString());
});

Then('webpack should stop with {word}', { timeout: 30_000 }, async function (code) {
  await assert.rejects(compile(workspaceOf(this)), { code });
});
