// Keeps track of what a test asks of a workspace, so that a forgotten `await` cannot make it pass.
import { FsUsageError, isError } from '../util/errors';
import { yieldToEventLoop } from '../util/pacing';
import { inScopeOf } from '../util/scope';

const NOT_AWAITED = 'Nothing waited for this call. Put "await" before it.';

/** A promise that notices being awaited. It is a subclass, since `await` skips the `then` of a plain promise. */
class Watched<T> extends Promise<T> {
  static override readonly [Symbol.species] = Promise;
  isObserved = false;

  override then<A = T, B = never>(
    onPass?: ((value: T) => A | PromiseLike<A>) | null,
    onFail?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.isObserved = true;
    return super.then(onPass, onFail);
  }
}

interface Failure {
  call: Watched<unknown>;
  error: unknown;
  isRaised?: boolean;
}

function markedAsNotAwaited(error: unknown): unknown {
  if (!isError(error) || error.message.endsWith(NOT_AWAITED)) return error;
  const message = `${error.message}\n\n${NOT_AWAITED}`;
  const stack = error.stack?.replace(error.message, () => message);
  Reflect.set(error, 'stack', stack);
  Reflect.set(error, 'message', message);
  return error;
}

export class Calls {
  /** Set where no runner is around the workspace. Then operations are tracked as steps are. */
  isStandalone = false;
  /** Why operations cannot be called yet. */
  notReady?: string;
  private state: 'open' | 'ending' | 'ended' = 'open';
  private readonly underWay = new Set<Promise<void>>();
  private readonly failures: Failure[] = [];

  get hasFailed(): boolean {
    return this.failures.length > 0;
  }

  requireOpen(): void {
    if (this.state !== 'ended') return;
    throw new FsUsageError(
      this.isStandalone
        ? 'This workspace is closed, and its files are gone or put back. Make another with createWorkspace().'
        : "This workspace is closed, because its scenario has ended. Use the running scenario's: workspaceOf(this).",
    );
  }

  inScope<T>(work: () => T): T {
    return this.isStandalone ? inScopeOf(this, work) : work();
  }

  track<T>(work: () => Promise<T>): Promise<T> {
    if (this.state === 'ended') return work();
    const result = this.inScope(work);
    const call = new Watched<T>((resolve, reject) => void result.then(resolve, reject));
    // Through the base class, so that this handler does not count as awaiting it.
    void Promise.prototype.then.call(call, undefined, () => undefined);
    const settled: Promise<void> = result
      .catch((error: unknown) => this.failures.push({ call, error }))
      .then(() => {
        this.underWay.delete(settled);
        if (this.unobserved().length > 0) void yieldToEventLoop().then(() => this.raiseIfIdle());
      });
    this.underWay.add(settled);
    return call;
  }

  /** Takes no more calls once those under way have settled. Gives the failures that nothing waited for. */
  async end(): Promise<unknown[]> {
    this.state = 'ending';
    while (this.underWay.size > 0) await Promise.all(this.underWay);
    this.state = 'ended';
    // An `await` reaches `then` a moment after the call.
    if (this.hasFailed) await Promise.resolve();
    return this.unobserved().map(({ error }) => markedAsNotAwaited(error));
  }

  private unobserved(): Failure[] {
    return this.failures.filter(({ call }) => !call.isObserved);
  }

  /** The workspace may never be closed, so the failure also becomes the unhandled rejection that it would have been. */
  private raiseIfIdle(): void {
    const failure = this.unobserved().find(({ isRaised }) => !isRaised);
    if (!failure || this.state !== 'open' || this.underWay.size > 0) return;
    failure.isRaised = true;
    throw markedAsNotAwaited(failure.error);
  }
}
