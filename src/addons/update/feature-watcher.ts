// Updating under cucumber-js. Steps only agree on new blocks. The main process writes them once the run is over,
// when no later run of a step can object, no worker can race, and no undo can put an older file back.
import type { FeatureWatcher } from '../../core/runners/services';
import { lazy, remembered } from '../../core/util/lazy';
import { onProcessEnd } from '../../core/util/process-end';
import { collectWrittenSnapshots, isUpdatingFeatures } from './mode';
import { printNote } from '../../core/util/note';
import { coordinatorPid, isWorkerOf } from '../../core/util/workers';
import { runStart } from '../../core/filesystem/machine/run-start';
import { fromNative, resolve } from '../../core/filesystem/paths';
import { writeUpdates } from './write-updates';
import { FeatureFile } from './feature-file';
import { lineOfRun, loadGherkin, locateStep, type CompiledStep, type GherkinDocument } from './gherkin';
import { RunLog } from './run-log';
import type { StepSite } from './rewrite-step';

interface StartedScenario {
  gherkinDocument: GherkinDocument;
  pickle: { id: string; uri: string; astNodeIds: string[] };
}

/** Otherwise a program runs Cucumber through its API, and may live on for long. */
const isCommandLine = (): boolean => /[/\\]bin[/\\]cucumber(?:-js|\.js)$/.test(require.main?.filename ?? '');

let pending: RunLog | undefined;

/** Returns false if a step passed with a new block that could not be written. */
function writePending(): boolean {
  if (!pending) return true;
  const { text, failsRun } = writeUpdates(pending.take());
  if (text) printNote(text);
  return !failsRun;
}

// Last, so that an interrupted scenario is undone first. A signal cannot break into it, so no draft is left.
const writeAtExit = lazy(() =>
  onProcessEnd(
    (code) => {
      if (!writePending() && !code) process.exitCode = 1;
    },
    { alwaysLast: true },
  ),
);

class UpdatingWatcher implements FeatureWatcher {
  private readonly log = new RunLog(isWorkerOf('cucumber') ? coordinatorPid() : process.pid);
  private readonly files = new Map<string, FeatureFile>();
  private readonly gherkin = lazy(() => loadGherkin(this.builder));
  private readonly root: string;
  private running?: StartedScenario & { file: FeatureFile };

  constructor(private readonly builder: { cwd?: string } | undefined) {
    this.root = fromNative(builder?.cwd ?? runStart());
    if (isWorkerOf('cucumber')) return;
    writePending();
    // A killed process that had the same id may have left its log.
    this.log.take();
    pending = this.log;
    writeAtExit();
  }

  startScenario({ gherkinDocument, pickle }: StartedScenario): void {
    collectWrittenSnapshots((path) => this.log.noteSnapshot(path));
    if (!isUpdatingFeatures()) return;
    const path = resolve(this.root, fromNative(pickle.uri));
    const file = remembered(this.files, path, () => new FeatureFile(path, gherkinDocument, this.gherkin));
    this.running = { gherkinDocument, pickle, file };
  }

  siteOf(step: CompiledStep | undefined): StepSite | undefined {
    if (!this.running || !step?.argument) return undefined;
    const { gherkinDocument, pickle, file } = this.running;
    const { node, position, parameters } = locateStep(gherkinDocument, step);
    const { id: scenario, uri } = pickle;
    const where = `${uri}:${lineOfRun(gherkinDocument, pickle.astNodeIds)}`;
    return node && { log: this.log, file, uri, node, position, parameters, scenario, where };
  }

  /** In each worker, after its last scenario. */
  finish(): void {
    collectWrittenSnapshots(undefined);
    this.files.clear();
    this.log.noteEnd(isWorkerOf('cucumber') ? Number(process.env.CUCUMBER_TOTAL_WORKERS) : 1);
    if (!isWorkerOf('cucumber') && !isCommandLine() && !writePending())
      throw new Error('cucumber-fs could not update a failing step. The list above says why.');
  }
}

export const startUpdates = (builder: object | undefined): FeatureWatcher => new UpdatingWatcher(builder);
