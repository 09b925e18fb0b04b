import { FsUsageError } from '../../base/errors';
import { setEnvironmentVariable } from '../../operations/commands/environment';
import { mapped, quoted, table } from '../fragments';
import { sentence } from '../sentence';
import { action, type Step } from '../step';

/** Aruba's header row is optional, and may put the value first. */
const variables = mapped(table, (rows) => {
  if (rows[0]!.length !== 2) throw new FsUsageError('The table needs two columns: | variable | value |');
  const header = rows[0]!.join().toLowerCase();
  return header === 'value,variable'
    ? rows.slice(1).map((row) => row.toReversed())
    : rows.slice(/^(variable|name),value$/.test(header) ? 1 : 0);
});

export const environment: Step[] = [
  action({
    id: 'set-environment-variable',
    sentence: sentence`I set the environment variable ${quoted('K')} to ${quoted('V')}`,
    summary: "For this scenario's later commands.",
    example: 'I set the environment variable "NODE_ENV" to "production"',
    run: setEnvironmentVariable,
  }),
  action({
    id: 'set-environment-variables',
    sentence: sentence`I set the environment variable[s] to${variables}`,
    summary: 'The same, from a table.',
    example: 'I set the environment variables to:\n| variable | value |\n| CI       | true  |',
    run: (workspace, rows) => rows.forEach(([name, value]) => setEnvironmentVariable(workspace, name!, value!)),
  }),
];
