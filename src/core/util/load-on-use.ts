import { lazy } from './lazy';
import { loadLibrary, OWN_CODE } from './libraries';

type Callable = (...args: never[]) => unknown;
type FunctionsOf<Module> = { [Name in keyof Module as Module[Name] extends Callable ? Name : never]: Module[Name] };

/**
 * Stands for the functions of a module, which is loaded when one of them is first called. The build puts what is
 * only reached in this way into files of its own.
 *
 * @example
 * const { serve } = loadOnUse(() => require('./serve') as typeof import('./serve'));
 */
export function loadOnUse<Module extends object>(load: () => Module): FunctionsOf<Module> {
  const loaded = lazy(() => loadLibrary(OWN_CODE, load) as Record<string, (...args: unknown[]) => unknown>);
  return new Proxy({} as FunctionsOf<Module>, {
    get: (_, name: string) =>
      Object.defineProperty((...args: unknown[]) => loaded()[name]!(...args), 'name', { value: name }),
  });
}
