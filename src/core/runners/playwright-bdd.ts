import type { Attachment } from '../util/errors';
import { wholeTextPattern } from '../steps/sentence';
import { registeredTwice, TEXT_MEDIA_TYPE, type Attaching, type Run } from './run';
import { findWorkspace, putWorkspace, workspaceOf } from './world';
import { endsUnderThen } from './keywords';
import type { LooseRunner } from './runner';

interface TestInfo {
  testId: string;
  tags?: string[];
  status?: string;
  skip(condition: boolean, reason: string): void;
  attach(name: string, options: { body: string; contentType: string }): Promise<void>;
}

interface Fixtures {
  $testInfo: TestInfo;
  $bddContext?: { stepIndex: number; bddTestData?: { steps: { keywordType?: string }[] } };
}

let isRegistered = false;

// playwright-bdd reads a function's source for the fixtures that it takes, so the parameters must stay as they are written.
export function registerWithPlaywrightBdd(runner: LooseRunner, run: Run): void {
  if (isRegistered) throw registeredTwice();
  isRegistered = true;
  const fixturesOf = new WeakMap<object, Fixtures>();
  const attachTo =
    (testInfo: TestInfo) =>
    ({ title, text }: Attachment) =>
      testInfo.attach(title, { body: text, contentType: TEXT_MEDIA_TYPE });
  const hooksOf = (testInfo: TestInfo): Attaching => ({
    attach: attachTo(testInfo),
    skip: (reason) => testInfo.skip(true, reason),
  });

  runner.Before({ name: 'cucumber-fs: start' }, async function (this: object, { $testInfo, $bddContext }: Fixtures) {
    fixturesOf.set(this, { $testInfo, $bddContext });
    await run.startScenario(this, $testInfo.testId, $testInfo.tags, hooksOf($testInfo));
    // For steps written as arrow functions, which have no World.
    putWorkspace($testInfo, workspaceOf(this));
  });
  runner.After({ name: 'cucumber-fs: clean up' }, function (this: object, { $testInfo }: Fixtures) {
    const failed = $testInfo.status !== 'passed' && $testInfo.status !== 'skipped';
    return run.finishScenario(findWorkspace(this), failed, (text) =>
      attachTo($testInfo)({ title: 'cucumber-fs', text }),
    );
  });
  runner.AfterAll?.(() => run.closeShared());

  for (const step of run.stepsToRegister({ usersCanWin: false })) {
    (runner.Step ?? runner.Given)(wholeTextPattern(step.sentence), { arityCheck: false }, function (this: object) {
      const { $testInfo, $bddContext: context } = fixturesOf.get(this)!;
      // eslint-disable-next-line prefer-rest-params
      const args: unknown[] = [...arguments];
      // Only steps in Playwright's style get the fixtures first.
      const [text, block] = args.slice(typeof args[0] === 'string' ? 0 : 1);
      const stepsSoFar = context?.bddTestData?.steps.slice(0, context.stepIndex + 1) ?? [];
      const isUnderThen = endsUnderThen(stepsSoFar.map(({ keywordType }) => keywordType));
      return run.runStep(step, this, { text: String(text), block, isUnderThen, ...hooksOf($testInfo) });
    });
  }
}
