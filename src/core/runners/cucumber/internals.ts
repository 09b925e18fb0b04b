// The things that Cucumber's public API does not offer. They are tested on 10, 11, 12 and 13,
// and where a later version has moved them, the rest still works.

interface HookConfig {
  options?: { name?: string };
}

export interface Definition {
  pattern: string | RegExp;
  /** Cucumber asks this to choose the definitions of a step. */
  matchesStepName(text: string): boolean;
  /** And this for its arguments, once to plan a step and once to run it. */
  expression?: { match?(text: string): unknown };
  /** As `setDefinitionFunctionWrapper` has made it, and as it was given. */
  code?: { length: number };
  unwrappedCode?: { length: number };
}

export interface Builder {
  beforeTestCaseHookDefinitionConfigs?: HookConfig[];
  afterTestCaseHookDefinitionConfigs?: HookConfig[];
  buildStepDefinitions?(...args: unknown[]): { stepDefinitions: Definition[] };
}

export function hasHookNamed(builder: Builder | undefined, name: string): boolean | undefined {
  return builder?.beforeTestCaseHookDefinitionConfigs?.some(({ options }) => options?.name === name);
}

/** Makes the hooks that were just added the outermost, whichever support file was loaded first. */
export function makeLastHooksOutermost(builder: Builder | undefined): void {
  for (const hooks of [builder?.beforeTestCaseHookDefinitionConfigs, builder?.afterTestCaseHookDefinitionConfigs])
    hooks?.unshift(hooks.pop()!);
}

/**
 * Tries the patch on a dummy builder with one definition, because the real definitions are built after we must
 * register.
 */
export function canOverrideMatching(builder: Builder | undefined): boolean {
  const pattern = /^trial$/;
  try {
    const standIn: Builder = Object.assign(Object.create(builder!), {
      stepDefinitionConfigs: [{ pattern, code: () => undefined, options: {} }],
      definitionFunctionWrapper: null,
      newId: () => '',
    });
    const [definition] = unwatched(builder!).call(standIn).stepDefinitions;
    return definition?.pattern === pattern && typeof definition.matchesStepName === 'function';
  } catch {
    return false;
  }
}

type Build = NonNullable<Builder['buildStepDefinitions']>;
const wrapped = new WeakMap<Build, Build>();

const unwatched = ({ buildStepDefinitions }: Builder): Build =>
  wrapped.get(buildStepDefinitions!) ?? buildStepDefinitions!;

/** One builder serves every run of a process, so a listener replaces the one before it. */
export function onDefinitionsBuilt(builder: Builder, listener: (definitions: Definition[]) => void): void {
  const build = unwatched(builder);
  builder.buildStepDefinitions = function (...args) {
    const built = build.apply(this, args);
    listener(built.stepDefinitions);
    return built;
  };
  wrapped.set(builder.buildStepDefinitions, build);
}

/** Our one argument is the whole text. Cucumber's way to find that out takes longer than a small step. */
export function passWholeText({ expression }: Definition, fits: (text: string) => boolean): void {
  if (!expression?.match) return;
  expression.match = (text) => {
    const group = { value: text, start: 0, end: text.length, values: [text] };
    return fits(text) ? [{ group, parameterType: {}, getValue: () => text }] : null;
  };
}

/** A user's wrapper copies our function's `length` once, but that value depends on the step that is running. */
export function passLengthThroughWrapper({ code, unwrappedCode }: Definition): void {
  if (code && unwrappedCode && code !== unwrappedCode)
    Object.defineProperty(code, 'length', { get: () => unwrappedCode.length });
}

interface Exception {
  type?: string;
  message?: string;
}

interface Envelope {
  testStepFinished?: { testStepResult: { exception?: Exception } };
}

/** Cucumber's `formatterHelpers`. */
export interface Helpers {
  EventDataCollector?: { prototype: { parseEnvelope?: (envelope: Envelope) => void } };
}

/**
 * Hears of each result in the main process, ahead of its formatters. Says whether this version of Cucumber allows that.
 */
export function onFailedStep(helpers: Helpers | undefined, listener: (exception: Exception) => unknown): boolean {
  const collector = helpers?.EventDataCollector?.prototype;
  const parse = collector?.parseEnvelope;
  if (!parse) return false;
  collector.parseEnvelope = function (envelope) {
    const exception = envelope.testStepFinished?.testStepResult.exception;
    if (exception) listener(exception);
    parse.call(this, envelope);
  };
  return true;
}
