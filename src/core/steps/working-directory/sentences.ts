import { loadOnUse } from '../../util/load-on-use';
import { changeDirectory, enterTemporary, resetDirectory } from './directories';
import { useOwnTempDirectory, useTemporaryHome } from './home';
import { directory, flag, inFs } from '../fragments';
import { sentence } from '../sentence';
import { action, setup, type Topic } from '../step';

const { enterCopy } = loadOnUse(() => require('./copy') as typeof import('./copy'));
const { enterWithPackages } = loadOnUse(() => require('./packages') as typeof import('./packages'));

export const workingDirectory: Topic = {
  title: 'Working directory',
  steps: [
    action({
      id: 'temporary-directory',
      sentence: sentence`… current|working directory is temporary${inFs}`,
      summary: 'Enters a new, empty directory, which is removed after the scenario.',
      example: 'the working directory is temporary',
      run: enterTemporary,
    }),
    action({
      id: 'temporary-directory-with-packages',
      sentence: sentence`… current|working directory is temporary with the project's packages`,
      summary: "The same, and Node finds the project's packages from there, and the project by its own name.",
      example: "the working directory is temporary with the project's packages",
      run: enterWithPackages,
    }),
    setup({
      id: 'copied-directory',
      sentence: sentence`… current|working directory is a copy of ${directory}${flag(" with the project's packages")}`,
      summary: 'Enters a temporary directory that holds a copy of D.',
      example: 'the working directory is a copy of "dist"',
      instead: (text) => text.replace(/^.*? is a copy of (".*").*$/, 'directory "." should be the same as $1'),
      run: (workspace, path, withPackages) => enterCopy(workspace.locate(path), { withPackages }),
    }),
    action({
      id: 'temporary-home',
      sentence: sentence`the home directory is temporary`,
      summary: 'A new, empty directory is `~` in paths, `$TEMP_HOME`, and the home directory of commands.',
      example: 'the home directory is temporary',
      run: useTemporaryHome,
    }),
    action({
      id: 'temporary-temp',
      sentence: sentence`the temp directory is temporary`,
      summary: 'A new, empty directory is `$TEMP_DIR`, and TMPDIR, TMP and TEMP of commands.',
      example: 'the temp directory is temporary',
      run: useOwnTempDirectory,
    }),
    setup({
      id: 'directory-is',
      sentence: sentence`… current|working directory is ${directory}${inFs}`,
      summary: 'Enters D.',
      example: 'the working directory is "dist"',
      instead: (text) => text.replace(/^.*? directory is/, 'there should be a directory'),
      run: (workspace, path, fs) => changeDirectory(workspace.locate(path, fs)),
    }),
    action({
      id: 'change-directory',
      sentence: sentence`… change[s] current|working directory to ${directory}${inFs}`,
      summary: 'Enters D.',
      example: 'I change working directory to "dist"',
      run: (workspace, path, fs) => changeDirectory(workspace.locate(path, fs)),
    }),
    action({
      id: 'reset-directory',
      sentence: sentence`… reset[s] current|working directory${inFs}`,
      summary: 'Goes back to where the run started.',
      example: 'I reset working directory',
      run: resetDirectory,
    }),
  ],
};
