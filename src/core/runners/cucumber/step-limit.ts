// The time limit of our steps. Cucumber would make and clear a timer for each, which takes longer than a small step.
import { limits } from '../../util/limits';
import { realSetTimeout } from '../../util/real-time';

/** For steps that run one after another, and so can share one timer. */
export class StepLimit {
  private failRunning?: (error: Error) => void;
  private readonly milliseconds = limits.stepMilliseconds;
  private readonly timer = realSetTimeout(() => {
    this.failRunning?.(new Error(`The step timed out after ${this.milliseconds} milliseconds.`));
  }, this.milliseconds).unref();

  /** Settles as the step does, or rejects when its time is up. */
  apply(step: Promise<void>): Promise<void> {
    return new Promise((resolve, reject) => {
      this.failRunning = reject;
      this.timer.refresh().ref();
      // A step that timed out may end while a later one runs.
      const stop = (): void => void (this.failRunning === reject && this.timer.unref());
      step.then(
        () => (stop(), resolve()),
        (error: Error) => (stop(), reject(error)),
      );
    });
  }
}
