import { Given } from '@cucumber/cucumber';
import { FsManager, workspaceOf } from '../../src';

new FsManager({ commands: true }).register();

Given('the program tries to save {string} to memory', function (name) {
  const fs = workspaceOf(this).nodeFs('mem');
  try {
    fs.writeFileSync(name, 'saved');
  } catch (error) {
    fs.writeFileSync('error.log', error.code);
  }
});
