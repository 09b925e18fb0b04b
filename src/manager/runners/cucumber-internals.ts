// The two things that Cucumber's public API does not offer. Both are tested on 11, 12 and 13,
// and where a later version has moved them, the rest still works.

interface HookConfig {
  options?: { name?: string };
}

interface Definition {
  pattern: string | RegExp;
  matchesStepName(text: string): boolean;
}

export interface Builder {
  beforeTestCaseHookDefinitionConfigs?: HookConfig[];
  afterTestCaseHookDefinitionConfigs?: HookConfig[];
  buildStepDefinitions?(): { stepDefinitions: Definition[] };
}

export function hasHookNamed(builder: Builder | undefined, name: string): boolean | undefined {
  return builder?.beforeTestCaseHookDefinitionConfigs?.some(({ options }) => options?.name === name);
}

/** Makes the hooks that were just added the outermost, whichever support file was loaded first. */
export function makeLastHooksOutermost(builder: Builder | undefined): void {
  for (const hooks of [builder?.beforeTestCaseHookDefinitionConfigs, builder?.afterTestCaseHookDefinitionConfigs])
    hooks?.unshift(hooks.pop()!);
}

export function definitionsOf(builder: Builder | undefined): Definition[] {
  return builder?.buildStepDefinitions?.().stepDefinitions ?? [];
}
