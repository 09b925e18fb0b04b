// An editor shows these comments, so they are docs too.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { S3Client } from '@aws-sdk/client-s3';
import { expect, use } from 'chai';
import { ScriptTarget, transpile } from 'typescript';
import { needs } from '../support/capabilities';
import { scenarios } from '../support/run';
import { read, REPOSITORY, write } from '../support/sandbox';

const ENTRY_POINTS = ['index', 'chai', 'conformance', 'rclone', 's3', 'sftp'];
const api = Object.assign({}, ...ENTRY_POINTS.map((name) => require(`../../src/${name}`)));
const SOURCE = fs
  .readdirSync(`${REPOSITORY}/src`, { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => read(`${REPOSITORY}/src/${name}`))
  .join('\n');
const EXAMPLE = /^ \* @example\n((?: \* .*\n)+) \*\/\nexport (?:async )?function (\w+)/gm;
const examples = new Map([...SOURCE.matchAll(EXAMPLE)].map(([, code, name]) => [name, code.replace(/^ \* /gm, '')]));

const BUILD = { 'app.js': '// version 1.2', 'app.css': '' };
const git = (...args) =>
  execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args]);

async function prepare(workspace, code) {
  write({
    'notes.txt': 'hello',
    'notes.txt.gz': gzipSync('hello'),
    'package.json': '{ "name": "demo", "private": true }',
    'hello.js': 'console.log("hello")',
    'echo.js': 'console.log("Ready"); process.stdin.pipe(process.stdout)',
  });
  fs.utimesSync('notes.txt', 1000, 1000);
  for (const [name, text] of Object.entries(BUILD)) write({ [`dist/${name}`]: text, [`snapshots/dist/${name}`]: text });
  await workspace.step('there are these files in "mem" fs:', `- run.sh 'perm:"0755"'\n- latest 'link:"run.sh"'`);
  if (code.includes('HEAD')) for (const line of ['init -q', 'add .', 'commit -m First']) git(...line.split(' '));
}

/** Runs it with the exports in scope, and what a user's own file would have. Gives what it calls `filesystems`. */
async function run(code, workspace) {
  const [tests, steps, builds] = [[], [], []];
  const scope = {
    ...api,
    workspace,
    require,
    S3Client,
    use,
    it: (_, test) => tests.push(test),
    When: (...definition) => steps.push(definition),
    build: ({ cwd }) => builds.push(cwd),
  };
  const example = `async function example() { ${code}\nreturn typeof filesystems === 'object' ? filesystems : {}; }`;
  // Node 20 has no `await using`.
  const body = `${transpile(example, { target: ScriptTarget.ES2022 })}\nreturn example();`;
  const filesystems = await new Function(...Object.keys(scope), body)(...Object.values(scope));
  // The contract has tests of its own, so one shows that the example is wired up.
  await tests[0]?.();
  for (const [text, step] of steps) {
    await scenarios({ after: ({ When }) => When(text, step) }).passes(`When ${text}`);
    expect(builds).to.deep.equal([process.cwd()]);
  }
  return filesystems;
}

describe('the example in the doc comment', () => {
  for (const name of Object.keys(api).filter((key) => /^[a-z]/.test(key))) {
    const code = examples.get(name);
    needs(...(code?.includes('HEAD') ? ['git'] : [])).it(`of ${name} runs`, async () => {
      expect(code, 'an @example').to.be.a('string').that.includes(name);
      const workspace = api.createWorkspace({ commands: true });
      try {
        await prepare(workspace, code);
        for (const source of Object.values(await run(code, workspace))) {
          const made = typeof source === 'function' ? source() : source;
          expect(await made.list(made.startDirectory ?? '/').finally(() => made.close?.())).to.be.an('array');
        }
      } finally {
        await workspace.close();
      }
    });
  }
});
