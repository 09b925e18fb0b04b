// A process that takes steps as they are sent, so that a test decides how two of them interleave.
import { limits } from '../../src/core/util/limits';
import { markRunStart } from '../../src/core/filesystem/machine/run-start';
import { configurationOf } from '../../src/manager';
import { Workspace } from '../../src/core/workspace/workspace';
import { attempt } from './direct';
import { build } from './random-project';

// Random scenarios often wait for each other in a ring.
limits.lockWaitMilliseconds = 100;
process.chdir(process.argv[2]);
markRunStart();

let workspace;
let queue = Promise.resolve();

async function take({ step, builds }) {
  workspace ??= new Workspace(configurationOf({}).settings, 'test');
  if (step) return (await attempt(workspace, ...step)) ? undefined : build(builds);
  const ending = workspace.cleanUp.run(false);
  workspace = undefined;
  await ending;
}

process.on('message', (message) => {
  queue = queue
    .then(() => take(message))
    .then(
      () => process.send({}),
      (error) => process.send({ problem: error.stack }),
    );
});
process.send({});
