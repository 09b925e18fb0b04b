import { parseArgs } from 'node:util';
import { FsUsageError, hasCode, messageOf } from '../core/util/errors';
import { quote, suggest } from '../core/util/words';
import { init } from './init';
import { restore } from './restore';
import { listSteps } from './steps';
import { tree } from './tree';

const HELP = `Usage: cucumber-fs <command>

  init                  Write a support file and a first feature. Overwrites nothing.
  tree [dir]            Print a directory as a tree to paste into a feature.
    -p, --permissions     with permissions
    -c, --content         with the content of text files up to 64 KiB
    -i, --ignore <rule>   without what a .gitignore rule matches (repeatable)
  steps [words]         List the sentences: all, those that mean the words, or the nearest to a whole step.
  restore [folder]      Put back what a killed run left changed in this project, or what one backup folder holds.

  -h, --help            Show this.
  -v, --version         Show the version.`;

const OPTIONS = {
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
  permissions: { type: 'boolean', short: 'p' },
  content: { type: 'boolean', short: 'c' },
  ignore: { type: 'string', short: 'i', multiple: true },
} as const;

async function linesFor(args: string[]): Promise<string[]> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const [command, ...rest] = positionals;
  if (values.version) return [(require('cucumber-fs/package.json') as { version: string }).version];
  if (values.help || command === undefined) return [HELP];

  const commands: Record<string, [mostArguments: number, run: () => Promise<string[]> | string[]]> = {
    init: [0, init],
    tree: [1, () => tree(rest[0] ?? '.', values)],
    steps: [Infinity, () => listSteps(rest.join(' '))],
    restore: [1, () => restore(rest[0])],
  };
  if (!Object.hasOwn(commands, command))
    throw new FsUsageError(`${quote(command)} is not a command. ${suggest(command, Object.keys(commands))}`);
  const [mostArguments, run] = commands[command]!;
  const extra =
    rest[mostArguments] ?? (command === 'tree' ? undefined : Object.keys(values).map((name) => `--${name}`)[0]);
  if (extra !== undefined)
    throw new FsUsageError(`"${command}" does not take ${quote(extra)}. See cucumber-fs --help.`);
  return run();
}

// A reader such as `head` may leave early.
process.stdout.on('error', (error) => process.exit(hasCode(error, 'EPIPE') ? 0 : 1));

linesFor(process.argv.slice(2)).then(
  (lines) => process.stdout.write(`${lines.join('\n')}\n`),
  (error: unknown) => {
    process.stderr.write(`cucumber-fs: ${messageOf(error)}\n`);
    process.exitCode = 1;
  },
);
