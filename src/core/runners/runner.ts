type Define = (...args: never[]) => unknown;

/** `@cucumber/cucumber`, `quickpickle`, or what playwright-bdd's `createBdd()` returns. */
export interface Runner {
  Given: Define;
  Before: Define;
  After: Define;
  AfterAll?: Define;
  BeforeStep?: Define;
  AfterStep?: Define;
}

/** The same, as the adapters call it. Each runner's own types would tie this package to all three. */
export type LooseRunner = Record<'Given' | 'Before' | 'After', (...args: unknown[]) => unknown> &
  Partial<Record<'AfterAll' | 'BeforeStep' | 'AfterStep' | 'defineStep' | 'Step', (...args: unknown[]) => unknown>>;
