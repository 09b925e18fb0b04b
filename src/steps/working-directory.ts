import { changeDirectory, enterTemporaryDirectory, resetDirectory } from '../operations/directories';
import { directory, inFs } from './fragments';
import { sentence } from './sentence';
import { action, setup, type Topic } from './step';

export const workingDirectory: Topic = {
  title: 'Working directory',
  steps: [
    action({
      id: 'temporary-directory',
      sentence: sentence`… current|working directory is temporary${inFs}`,
      summary: 'Enters a new, empty directory, which is removed after the scenario.',
      example: 'the working directory is temporary',
      run: enterTemporaryDirectory,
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
