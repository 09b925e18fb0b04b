// Runs each project in examples/, or those that are named. test/package/examples.test.ts runs what is meant to fail.
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';

const cucumber = resolve('node_modules/@cucumber/cucumber/bin/cucumber.js');
const env = { ...process.env, CUCUMBER_FS_FAIL_ON_WARNING: '1' };
const canTrace = spawnSync('strace', ['-f', 'true']).status === 0;
const tags = `not @fails${canTrace ? '' : ' and not @traced'}`;
for (const name of process.argv.length > 2 ? process.argv.slice(2) : readdirSync('examples')) {
  console.log(`examples/${name}`);
  execFileSync(process.execPath, [cucumber, '--tags', tags], { cwd: `examples/${name}`, env, stdio: 'inherit' });
}
