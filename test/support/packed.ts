// Installs the packed package as a user would, from the registry that npm is set up with.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { lazy } from '../../src/core/util/lazy';
import { start } from './process';
import { outsideEnvironment, REPOSITORY, sandbox } from './sandbox';

const packs = fs.mkdtempSync(`${os.tmpdir()}/packs-`);
process.on('exit', () => fs.rmSync(packs, { recursive: true }));

// Without what `npm run` adds, which would point npm back at this repository.
const npmEnvironment = () =>
  Object.fromEntries(
    Object.entries(outsideEnvironment()).filter(
      ([name]) => !/^npm_(package|lifecycle|config_(local_prefix|prefix))/.test(name),
    ),
  );

export const npm = (args, cwd = sandbox.project) =>
  execFileSync('npm', args, { cwd, env: npmEnvironment(), encoding: 'utf8', stdio: 'pipe' });

export const tarball = lazy(() => {
  npm(['pack', '--pack-destination', packs], REPOSITORY);
  return `${packs}/${fs.readdirSync(packs)[0]}`;
});

export const install = (...packages) =>
  npm([
    'install',
    '--save-dev',
    '--no-audit',
    '--no-fund',
    '--prefer-offline',
    '--prefix',
    sandbox.project,
    ...packages,
  ]);

/** Runs a program of the project, as npx would. */
export const bin = (name, ...args) => start(args, { program: `${sandbox.project}/node_modules/.bin/${name}` }).ended;
