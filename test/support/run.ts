// Real Cucumber runs in this process, on the source.
import fs from 'node:fs';
import path from 'node:path';
import { PassThrough } from 'node:stream';
import * as cucumber from '@cucumber/cucumber';
import { runCucumber } from '@cucumber/cucumber/api';
import { expect } from 'chai';
import { FsManager, memoryFs, workspaceOf } from '../../src/index';
import { sandbox, write } from './sandbox';
import { slowed } from './slowdown';

export const TEMPORARY = 'Given current directory is temporary';
export const files = (entries) => () => write(entries);

/** A step is a string, whose further lines are its doc string or table; or a function of the workspace. */
function gherkinOf(step, index) {
  // Under When, so that an And after it may set things up.
  if (typeof step === 'function') return `    When the test acts ${index}`;
  const [first, ...block] = step.split('\n');
  const body = block.length === 0 || block[0].startsWith('| ') ? block : ['"""', ...block, '"""'];
  return [`    ${first}`, ...body.map((line) => `      ${line}`)].join('\n');
}

/** Cucumber finds each definition's place in the stack of an empty error. Mapping hundreds of those takes longer than the run. */
function withShortStacks(register) {
  const { prepareStackTrace } = Error;
  const isOurs = (frame) => !frame.getFileName()?.includes('node_modules');
  Error.prepareStackTrace = (error, frames) =>
    error.message ? prepareStackTrace(error, frames) : `Error\n    at ${frames.find(isOurs)}`;
  try {
    register();
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
  }
}

export async function runFeature(
  feature,
  { options = {}, before = () => {}, after = () => {}, runtime = {}, runner } = {},
) {
  const file = path.join(sandbox.root, 'test.feature');
  fs.rmSync(file, { force: true });
  fs.writeFileSync(file, feature);
  let ids = 0;
  cucumber.supportCodeLibraryBuilder.reset(process.cwd(), () => `support-${ids++}`);
  before(cucumber);
  withShortStacks(() => new FsManager(options).register(runner?.(cucumber)));
  after(cucumber);

  const results = [];
  const attachments = [];
  const hookSteps = new Set();
  const warnings = [];
  const writeError = process.stderr.write;
  process.stderr.write = (text) => warnings.push(String(text)) > 0;
  try {
    await runCucumber(
      {
        sources: { defaultDialect: 'en', paths: [file], names: [], tagExpression: '', order: 'defined' },
        support: cucumber.supportCodeLibraryBuilder.finalize(),
        runtime: {
          dryRun: false,
          failFast: false,
          filterStacktraces: true,
          parallel: 0,
          retry: 0,
          retryTagFilter: '',
          strict: true,
          worldParameters: {},
          ...runtime,
        },
        formats: { stdout: 'summary', files: {}, publish: false, options: {} },
      },
      { cwd: process.cwd(), stdout: new PassThrough().resume() },
      ({ testCase, testStepFinished, attachment }) => {
        for (const step of testCase?.testSteps ?? []) if (step.hookId) hookSteps.add(step.id);
        if (attachment) attachments.push(attachment);
        if (testStepFinished)
          results.push({ ...testStepFinished.testStepResult, isHook: hookSteps.has(testStepFinished.testStepId) });
      },
    );
  } finally {
    process.stderr.write = writeError;
  }
  const problems = results.filter(({ status }) => status !== 'PASSED' && status !== 'SKIPPED');
  const message = problems.map((result) => result.message ?? result.status).join('\n');
  return {
    steps: results.filter(({ isHook }) => !isHook),
    problems,
    message,
    attachments,
    warnings: warnings.join(''),
  };
}

export function run(steps, setting = {}) {
  const after = (runner) => {
    runner.Given('the test acts {int}', { timeout: slowed(50_000) }, async function (index) {
      await steps[index](workspaceOf(this));
    });
    setting.after?.(runner);
  };
  return runFeature(`Feature: Test\n  Scenario: Test\n${steps.map(gherkinOf).join('\n')}\n`, { ...setting, after });
}

/** `fails` takes steps, of which only the last must fail, and then what its message must hold. */
export function scenarios(setting = {}, background = []) {
  const settle = () => (typeof setting === 'function' ? setting() : setting);
  return {
    async passes(...steps) {
      const result = await run([...background, ...steps], settle());
      expect(result.message).to.equal('');
      expect(result.steps.map(({ status }) => status)).to.deep.equal([...background, ...steps].map(() => 'PASSED'));
      return result;
    },
    async fails(given, ...phrases) {
      const steps = [...background, given].flat();
      const result = await run(steps, settle());
      const wanted = steps.map((_, i) => (i === steps.length - 1 ? 'FAILED' : 'PASSED'));
      expect(
        result.steps.map(({ status }) => status),
        `${steps.at(-1)}\n${result.message}`,
      ).to.deep.equal(wanted);
      expect(result.problems, result.message).to.have.length(1);
      expect(phrases, 'a failing test must check the message').not.to.have.length(0);
      for (const phrase of phrases)
        expect(result.message)[typeof phrase === 'string' ? 'include' : 'match'](phrase, result.message);
      return result;
    },
  };
}

export const { passes, fails } = scenarios();
export const inTemporary = scenarios({}, [TEMPORARY]);

export function onDiskAndInMemory(name, define) {
  describe(`${name}, on disk`, () => define(inTemporary));
  describe(`${name}, in memory`, () => define(scenarios({ options: { defaultFilesystem: memoryFs } }, [TEMPORARY])));
}

/** Writes as the code under test would, to whichever filesystem is the default. */
export const put = (entries) => (workspace) => {
  const nodeFs = workspace.nodeFs();
  for (const [name, content] of Object.entries(entries)) {
    const at = workspace.resolve(name);
    nodeFs.mkdirSync(name.endsWith('/') ? at : path.dirname(at), { recursive: true });
    if (!name.endsWith('/')) nodeFs.writeFileSync(at, content);
  }
};
