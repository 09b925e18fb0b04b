import fs from 'node:fs';
import { expect } from 'chai';
import { createWorkspace, lastCommand, runCommand } from '../../../src/index';
import { closeSparePipes } from '../../../src/addons/commands/pipes';
import { needs } from '../../support/capabilities';

async function inTemporaryDirectory() {
  const workspace = createWorkspace({ commands: true });
  await workspace.step('the working directory is temporary');
  return workspace;
}

describe('commands that start together', () => {
  needs('sh', '/proc').it('all get real pipes, whatever the pool holds', async () => {
    closeSparePipes();
    for (const length of [1, 8, 8, 40]) {
      const workspaces = await Promise.all(Array.from({ length }, inTemporaryDirectory));
      try {
        await Promise.all(workspaces.map((workspace) => runCommand(workspace, "sh -c 'echo hi > /dev/stdout'")));
        const results = await Promise.all(workspaces.map((workspace) => lastCommand(workspace)));
        expect(results).to.deep.equal(Array(length).fill({ status: 0, stdout: 'hi\n', stderr: '' }));
      } finally {
        for (const workspace of workspaces) await workspace.close();
      }
    }
  });

  needs('sh', '/proc').it('leave no pipe open where the workspace closes before they start', async () => {
    const openAfterClosingEarly = async () => {
      const workspace = await inTemporaryDirectory();
      closeSparePipes();
      const outcomes = Promise.allSettled([1, 2].map(() => runCommand(workspace, 'sh -c :')));
      await new Promise(setImmediate);
      await workspace.close();
      await outcomes;
      closeSparePipes();
      return fs.readdirSync('/proc/self/fd').length;
    };
    expect(await openAfterClosingEarly()).to.equal(await openAfterClosingEarly());
  });
});
