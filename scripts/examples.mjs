// Runs each project in examples/, or those that are named.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';

const cucumber = resolve('node_modules/@cucumber/cucumber/bin/cucumber.js');
const env = { ...process.env, CUCUMBER_FS_FAIL_ON_WARNING: '1' };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : readdirSync('examples')) {
  console.log(`examples/${name}`);
  execFileSync(process.execPath, [cucumber], { cwd: `examples/${name}`, env, stdio: 'inherit' });
}
