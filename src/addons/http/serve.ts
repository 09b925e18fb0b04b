import type { Location } from '../../core/workspace/location';
import { resolveDirectory } from '../../core/steps/finding/one';
import { FailedRequests, showFailedRequests } from './failed-requests';
import { bypassProxies } from './proxies';
import { FileServer } from './server';
import { ServedDirectories } from '../../core/steps/finding/urls';

const ON_PURPOSE = 'To make a request fail on purpose, write: Given reading "GLOB" fails with EIO';

/** @internal Serves the directory until the scenario ends, and puts its URL in the variable `name`. */
export async function serveOverHttp(given: Location, name: string): Promise<void> {
  const { workspace } = given;
  workspace.requireFreeVariable(name, 'url');
  const directory = await resolveDirectory(given);
  workspace.writer.checkOpen();
  const failed = workspace.state(FailedRequests);
  const filesystem = workspace.filesystems.get(directory.fsName);
  const server = new FileServer(directory, filesystem, (request) => failed.add(name, request));
  workspace.cleanUp.add({
    stop: () => server.stop(),
    kill: () => server.close(),
    notes: (hasFailed) => (hasFailed ? failed.unreported(true) : []),
  });
  workspace.warnings.atEnd((hasFailed) =>
    hasFailed ? [] : failed.unreported(false).map((text) => `${text}\n${ON_PURPOSE}`),
  );
  workspace.onFailure(showFailedRequests);
  const url = await server.url;
  workspace.state(ServedDirectories).byUrl.set(url, directory);
  workspace.defineVariable(name, url, 'url');
  bypassProxies(workspace);
}
