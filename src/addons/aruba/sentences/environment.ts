import { mockHome } from '../start';
import { lookForExecutablesIn, setEnvironmentVariable } from '../../commands/environment';
import { fragment, quoted, unexpanded } from '../../../core/steps/fragments';
import { sentence } from '../../../core/steps/sentence';
import { action, type Topic } from '../../../core/steps/step';
import { folder } from '../../commands/sentences/aruba-fragments';

/** Matches only a value with an unescaped quote, since `set-environment-variable` matches all others. */
const valueWithQuotes = unexpanded(fragment(String.raw`"(.*[^\\]".*|".*)"`, '"A "B" C"', String));

export const arubaEnvironment: Topic = {
  title: 'Aruba: the environment',
  steps: [
    action({
      id: 'aruba-mocked-home',
      sentence: sentence`a mocked home directory`,
      summary: 'The working directory is `~` and the home directory of commands from now on.',
      example: 'a mocked home directory',
      run: mockHome,
    }),
    action({
      id: 'aruba-set-environment-variable',
      sentence: sentence`I set the environment variable ${quoted('K')} to ${valueWithQuotes}`,
      summary: 'The value may hold quotes. Then a backslash in it is plain.',
      example: 'I set the environment variable "GREETING" to "say "hi" twice"',
      run: setEnvironmentVariable,
    }),
    action({
      id: 'aruba-look-for-executables',
      sentence: sentence`I look for executables in ${folder} within the current directory`,
      summary: 'Puts D first on PATH.',
      example: 'I look for executables in "bin" within the current directory',
      run: (_, at) => lookForExecutablesIn(at),
    }),
  ],
};
