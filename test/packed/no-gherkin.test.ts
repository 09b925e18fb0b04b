import fs from 'node:fs';
import { expect } from 'chai';
import { scriptsOf } from '../support/docs';
import { examples } from '../support/foreign-run';
import { bin, install, tarball } from '../support/packed';
import { node } from '../support/process';
import { read, sandbox, write } from '../support/sandbox';

/** A scenario's lines as the arguments of `step`. */
function callsOf(lines) {
  const calls = [];
  let docString;
  for (const line of lines) {
    if (line.trim() === '"""') {
      if (docString) calls.at(-1).push(docString.lines.join('\n'));
      docString = docString ? undefined : { indent: line.indexOf('"'), lines: [] };
    } else if (docString) docString.lines.push(line.slice(docString.indent));
    else if (/^ *\|/.test(line))
      (calls.at(-1)[1] ??= []).push(
        line
          .split('|')
          .slice(1, -1)
          .map((cell) => cell.trim()),
      );
    else calls.push([line]);
  }
  return calls;
}

// Each library loads on first use, so only every sentence shows that all of them load through Jest's `require`.
const EXAMPLES = Object.entries(examples({ commands: true, aruba: false }))
  .filter(([, lines]) => !lines.join().includes('terminal'))
  .map(([id, lines]) => [id, callsOf(lines)]);

const EVERY_SENTENCE = `
test('every sentence', async () => {
  for (const [id, calls] of ${JSON.stringify(EXAMPLES)})
    await using({ commands: true }, async (workspace) => { for (const call of calls) await workspace.step(...call); })
      .catch((error) => assert.fail(id + ': ' + error.stack));
}, 120000);
`;

const PASSING = `
const start = process.cwd();
const using = async (options, use) => { const workspace = createWorkspace(options); try { await use(workspace); } finally { await workspace.close(); } };
const shared = memoryFs();
let arrived = 0;
for (const n of [1, 2, 3]) concurrent('side by side ' + n, () => using({ commands: true, filesystems: { shared } }, async (workspace) => {
  await workspace.step('the working directory is temporary');
  await workspace.step('there is a file "own" with content:', 'test ' + n);
  arrived++;
  await within(workspace, 20, () => assert.equal(arrived, 3));
  await workspace.step('there is a file "$TEST_DIR/original" with content:', 'test ' + n);
  await workspace.step('there is a file "m" in "shared" fs with content:', 'test ' + n);
  await workspace.step('I successfully run \`cat own $TEST_DIR/original\`');
  assert.equal((await lastCommand(workspace)).stdout, ('test ' + n).repeat(2));
  await assertContent(workspace.locate('m', 'shared'), 'test ' + n);
  assert.equal(process.cwd(), start);
}), 30000);
test("within retries Node's own errors", () => using({ aruba: true, chdir: 'always' }, async (workspace) => {
  setTimeout(() => fs.writeFileSync('late', ''), 50);
  await within(workspace, 4, () => void fs.readFileSync(workspace.resolve('late')));
}));
test('never closed', async () => {
  const workspace = createWorkspace({ commands: true });
  await workspace.step('there is no file "left"');
  await workspace.step('the working directory is temporary');
  await workspace.step('I run \`sleep 60\` in the background');
});
`;

const FAILING = `
test('step', async () => { const workspace = createWorkspace();
  await workspace.step('within 0.1 seconds, there should be a file "by-step"'); // here
});
test('operation', async () => { const workspace = createWorkspace();
  await assertContent(workspace.locate('by-operation'), ''); // here
});
test('no await', async () => { const workspace = createWorkspace();
  workspace.step('there should be a file "not-awaited"'); // here
  await workspace.close();
});
`;

const NAMES = '{ assertContent, createWorkspace, lastCommand, memoryFs, within }';
const ESM = `import assert from 'node:assert'; import fs from 'node:fs'; import ${NAMES} from 'cucumber-fs';`;
const CJS = `const assert = require('node:assert'), fs = require('node:fs'), ${NAMES} = require('cucumber-fs');`;

async function expectSuitesToRun({ extension, head, example, more = '', run, passed }) {
  const [passing, failing] = ['passing', 'failing'].map((name) => `${name}.test.${extension}`);
  write({ [passing]: head + PASSING + more, [failing]: head + FAILING, original: 'original', left: 'left' });
  if (example) write({ [example]: scriptsOf('docs/how-to/other-runners.md')[example] });
  const { status, output } = await run(passing, failing, ...(example ? [example] : []));

  expect(output, output).to.match(passed);
  expect(status).to.equal(1);
  for (const name of ['by-step', 'by-operation', 'not-awaited']) expect(output).to.include(`"${name}" does not exist`);
  expect(output).to.include('After 0.1 seconds').and.include('Put "await" before it').and.not.include('bundle.js');
  for (const [i, line] of FAILING.split('\n').entries())
    if (line.endsWith('// here')) expect(output).to.include(`${failing}:${i + 1}:`);
  const leftovers = fs.readdirSync(sandbox.tmp).filter((name) => name.startsWith('cucumber-fs'));
  expect([read('original'), read('left'), leftovers]).to.deep.equal(['original', 'left', []]);
}

describe('without Gherkin', function () {
  this.timeout(600_000);

  it('runs under Vitest', async () => {
    install(tarball(), 'vitest@3');
    await expectSuitesToRun({
      extension: 'mjs',
      head: `${ESM} import { test } from 'vitest'; const { concurrent } = test;`,
      example: 'build.test.mjs',
      run: (...files) => bin('vitest', 'run', ...files),
      passed: /3 failed \| 6 passed/,
    });
  });

  it('runs under Jest', async () => {
    install(tarball(), 'jest@30');
    await expectSuitesToRun({
      extension: 'cjs',
      head: `${CJS} const { concurrent } = test;`,
      example: 'report.test.cjs',
      more: EVERY_SENTENCE,
      run: (...files) => bin('jest', '--maxWorkers', '2', ...files),
      passed: /3 failed, 7 passed/,
    });
  });

  it('runs under node:test', async () => {
    install(tarball());
    await expectSuitesToRun({
      extension: 'mjs',
      head:
        `${ESM} import { test } from 'node:test'; const group = []; const concurrent = (...args) => group.push(args);` +
        "test('group', { concurrency: true }, async (t) => { await null; await Promise.all(group.map(([name, run]) => t.test(name, run))); });",
      run: (...files) => node('--test', '--test-force-exit', '--test-reporter', 'spec', ...files),
      passed: /pass 7\n. fail 3/,
    });
  });
});
