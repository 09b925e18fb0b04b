// Keeps this module in children and threads to which the program gives an environment of their own.
import childProcess = require('node:child_process');
import threads = require('node:worker_threads');
import type { Plan } from '../plan';
import type { SharedFiles } from './shared-files';
import { around } from './patching';

const NAME = 'NODE_OPTIONS';

export function followChildren({ option, sweep }: Plan, shared: SharedFiles): void {
  const withOption = (options = ''): string => (options.includes(option) ? options : `${option} ${options}`.trim());
  const withPreload = (env: NodeJS.ProcessEnv): NodeJS.ProcessEnv =>
    env[NAME]?.includes(option) ? env : { ...env, [NAME]: withOption(env[NAME]) };

  // Every asynchronous way to start a child ends here.
  around(childProcess.ChildProcess.prototype, 'spawn', (spawn, [given], child) => {
    const options = given as { envPairs?: string[]; detached?: boolean };
    const pairs = options.envPairs ?? [];
    const own = pairs.find((pair) => pair.startsWith(`${NAME}=`));
    const envPairs = [...pairs.filter((pair) => pair !== own), `${NAME}=${withOption(own?.slice(NAME.length + 1))}`];
    const result = spawn(Object.assign(options, { envPairs }));
    const { pid } = child as childProcess.ChildProcess;
    if (sweep && options.detached && pid) shared.log({ type: 'group', pid });
    return result;
  });

  for (const name of ['spawnSync', 'execSync', 'execFileSync'])
    around(childProcess, name, (run, args) => {
      const at = name !== 'execSync' && (Array.isArray(args[1]) || (args[1] == null && args.length > 2)) ? 2 : 1;
      const options = (args[at] ?? {}) as { env?: NodeJS.ProcessEnv };
      if (typeof options === 'object') args[at] = { ...options, env: withPreload(options.env ?? process.env) };
      return run(...args);
    });

  const Worker = new Proxy(threads.Worker, {
    construct(target, [file, options]: [unknown, threads.WorkerOptions?], subclass) {
      const own =
        options?.env && typeof options.env === 'object' ? { ...options, env: withPreload(options.env) } : options;
      return Reflect.construct(target, [file, own], subclass) as object;
    },
  });
  Object.assign(threads, { Worker });
}
