// Most programs send even a request for this machine to the proxy that their environment names.
import { variableName } from '../../core/workspace/environment';
import type { Workspace } from '../../core/workspace/workspace';

export const HOST = '127.0.0.1';

const PROXY = /^(?:(?:https?|all)_proxy|npm_config_(?:https[_-])?proxy)$/i;
const EXCEPTIONS = ['no_proxy', 'NO_PROXY'];

class Serving {
  hasBegun = false;
}

export function bypassProxies(workspace: Workspace): void {
  workspace.state(Serving).hasBegun = true;
}

/** What to add to a command's environment. A scenario that has chosen its own exceptions keeps them. */
export function proxyExceptions(
  workspace: Workspace,
  env: NodeJS.ProcessEnv,
  chosen: ReadonlyMap<string, unknown>,
): Record<string, string> {
  const names = EXCEPTIONS.map(variableName);
  if (!workspace.state(Serving).hasBegun || names.some((name) => chosen.has(name))) return {};
  if (!Object.entries(env).some(([name, value]) => value && PROXY.test(name))) return {};
  // Programs differ in which spelling they prefer, so a new one must not hide the other's hosts.
  const either = names.map((name) => env[name]).find(Boolean);
  const withHost = (hosts?: string): string => (!hosts ? HOST : hosts.trim() === '*' ? hosts : `${hosts},${HOST}`);
  return Object.fromEntries(names.map((name) => [name, withHost(env[name] || either)]));
}
