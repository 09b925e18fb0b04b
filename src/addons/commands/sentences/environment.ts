import { loadOnUse } from '../../../core/util/load-on-use';
import { FsUsageError } from '../../../core/util/errors';
import type { Unexpanded } from '../../../core/util/variables';
import { choice, fragment, mapped, quoted, typed, unexpanded, unexpandedTable } from '../../../core/steps/fragments';
import { sentence } from '../../../core/steps/sentence';
import { action, type Step } from '../../../core/steps/step';

const { addToEnvironmentVariable, cleanEnvironment, setEnvironmentVariable, unsetEnvironmentVariable } = loadOnUse(
  () => require('../environment') as typeof import('../environment'),
);

/** Aruba's header row is optional. With it, the two columns may be anywhere among others. */
const variables = mapped(unexpandedTable, (rows, workspace): [string, Unexpanded][] => {
  const header = rows[0]!.map((cell) => cell.typed.toLowerCase());
  const named = [header.indexOf(header.join() === 'name,value' ? 'name' : 'variable'), header.indexOf('value')];
  const hasHeader = !named.includes(-1);
  if (!hasHeader && header.length !== 2) throw new FsUsageError('The table needs two columns: | variable | value |');
  const [name, value] = hasHeader ? named : [0, 1];
  return rows.slice(hasHeader ? 1 : 0).map((row) => [workspace.expand(row[name!]!.typed), row[value!]!]);
});

const usual = typed('V');
const USUAL = new RegExp(`^${usual.source}$`);

/** As in Aruba, it may hold bare quotes. Then every character is plain. */
const anyValue = unexpanded(
  fragment('"(.*)"', usual.shown, (text, workspace) => (USUAL.test(`"${text}"`) ? usual.read(text, workspace) : text)),
);
const end = choice('append', 'prepend');

export const environment: Step[] = [
  action({
    id: 'set-environment-variable',
    sentence: sentence`I set the environment variable ${quoted('K')} to ${unexpanded(usual)}`,
    summary: "For this scenario's later commands. In V, `$K` is its present value.",
    example: 'I set the environment variable "NODE_ENV" to "production"',
    run: setEnvironmentVariable,
  }),
  action({
    id: 'set-environment-variables',
    sentence: sentence`I set the environment variable[s] to${variables}`,
    summary: 'The same, from a table.',
    example: 'I set the environment variables to:\n| variable | value |\n| CI       | true  |',
    run: (workspace, rows) => rows.forEach(([name, value]) => setEnvironmentVariable(workspace, name, value)),
  }),
  action({
    id: 'add-to-environment-variable',
    sentence: sentence`I ${end} ${anyValue} to the environment variable ${quoted('K')}`,
    summary: 'Adds V to its present value, with nothing between them.',
    example: 'I append " --no-warnings" to the environment variable "NODE_OPTIONS"',
    run: (workspace, end, value, name) => addToEnvironmentVariable(workspace, end, name, value),
  }),
  action({
    id: 'add-to-environment-variables',
    sentence: sentence`I ${end} the value[s] to the environment variable[s]${variables}`,
    summary: 'The same, from a table.',
    example: 'I prepend the values to the environment variables:\n| variable | value  |\n| DEBUG    | app:*, |',
    run: (workspace, end, rows) =>
      rows.forEach(([name, value]) => addToEnvironmentVariable(workspace, end, name, value)),
  }),
  action({
    id: 'unset-environment-variable',
    sentence: sentence`I unset the environment variable ${quoted('K')}`,
    summary: "This scenario's later commands do not get it.",
    example: 'I unset the environment variable "CI"',
    run: unsetEnvironmentVariable,
  }),
  action({
    id: 'clean-environment',
    sentence: sentence`the environment is clean`,
    summary: 'Commands inherit only PATH, and what the platform needs to start a program.',
    example: 'the environment is clean',
    run: cleanEnvironment,
  }),
];
