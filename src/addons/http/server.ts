import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { messageOf } from '../../core/util/errors';
import { http } from '../../core/util/libraries';
import { finishesWithin } from '../../core/util/pacing';
import { extrasOf } from '../../core/filesystem/extras';
import type { Location } from '../../core/workspace/location';
import type { OpenFilesystem } from '../../core/workspace/open-filesystems';
import { conditionsOn, type Attempt } from '../node-fs/conditions';
import { nodeFsOf } from '../node-fs/node-fs';
import { answerWith, emptyAnswer, type Answer } from './answer';
import type { FailedRequest } from './failed-requests';
import { lookUp, NotServed, type Served } from './lookup';
import { HOST } from './proxies';

const LATE_READS_MS = 2000;
/** The path and the query. A request that is meant for a proxy starts with the host. */
const TARGET = /^(?:https?:\/\/[^/?#]*)?([^?#]*)([^#]*)/i;

/** A download counts as a read by the code under test. Returns the error of a fault, if one applies. */
async function recordDownload(open: OpenFilesystem, file: Served, isRead: boolean): Promise<unknown> {
  const conditions = conditionsOn(open);
  const subject = { path: file.asked, realPaths: [file.path], isDirectory: false, content: isRead, growth: 0 };
  const attempts: Attempt[] = [{ action: 'read', syscall: 'open', ...subject }];
  try {
    conditions.requireAllowed(attempts);
  } catch (fault) {
    return fault;
  }
  conditions.begin(attempts)(true);
  if (!isRead || !file.hasHardLinks) return undefined;
  // Creating the `nodeFs` sets `conditions.identify`.
  if (!extrasOf(open.fs).native) nodeFsOf(open);
  const identity = await conditions.identify?.(file.path);
  if (identity) conditions.linkedFiles.read.add(identity);
  return undefined;
}

/** Serves a directory of any filesystem, read-only. */
export class FileServer {
  readonly url: Promise<string>;
  private readonly server: Server;
  /** Each with a promise that resolves when it closes. */
  private readonly connections = new Map<Socket, Promise<unknown>>();
  private readonly underWay = new Set<Promise<void>>();

  constructor(
    private readonly directory: Location,
    private readonly filesystem: OpenFilesystem,
    private readonly onFailure: (request: FailedRequest) => void,
  ) {
    // Idle connections stay open, since a timeout could close one just as a client reuses it.
    const server = (this.server = http().createServer({ keepAliveTimeout: 0 }, (request, response) => {
      const responding = this.respond(request, response).finally(() => this.underWay.delete(responding));
      this.underWay.add(responding);
    }));
    server.unref().on('connection', (socket) => {
      const closed = new Promise((resolve) => socket.once('close', resolve));
      this.connections.set(
        socket.unref(),
        closed.then(() => this.connections.delete(socket)),
      );
    });
    this.url = new Promise((resolve, reject) => {
      server.on('error', reject).listen({ host: HOST, port: 0, exclusive: true }, () => {
        resolve(`http://${HOST}:${(server.address() as AddressInfo).port}`);
      });
    });
  }

  close(): void {
    this.server.close();
    for (const socket of this.connections.keys()) socket.destroy();
  }

  /** Waits for files to be closed, since Windows cannot remove an open one; but not for a store that hangs. */
  async stop(): Promise<void> {
    await this.url.catch(() => undefined);
    this.close();
    await finishesWithin(Promise.all(this.underWay), LATE_READS_MS);
  }

  private async respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const report = (outcome: number | string, reason: string, isStoreError = false): void =>
      this.onFailure({ method: request.method!, target: request.url!, outcome: String(outcome), reason, isStoreError });
    try {
      const answer = await this.answer(request);
      if (answer.refusal !== undefined) report(answer.status, answer.refusal);
      await this.send(answer, request, response);
    } catch (error) {
      report(response.headersSent ? 'cut off' : 500, messageOf(error), true);
      if (response.headersSent) response.destroy();
      else await this.send(emptyAnswer(500), request, response);
    }
  }

  private async answer({ method, url, headers }: IncomingMessage): Promise<Answer> {
    if (method !== 'GET' && method !== 'HEAD')
      return emptyAnswer(405, { Allow: 'GET, HEAD' }, 'only GET and HEAD are answered');
    const [, path = '', query] = TARGET.exec(url!)!;
    try {
      const file = await lookUp(this.directory, path || '/');
      // A location that starts with two slashes, or a slash and a backslash, would name another host.
      if (file.needsSlash)
        return emptyAnswer(301, { Location: `/${path}/`.replace(/^\/+/, '/').replaceAll('\\', '%5C') + query });
      const answer = answerWith(file, headers);
      const fault = await recordDownload(this.filesystem, file, method === 'GET' && answer.refusal === undefined);
      return fault ? emptyAnswer(500, {}, messageOf(fault)) : answer;
    } catch (error) {
      if (error instanceof NotServed) return emptyAnswer(404, {}, error.message);
      throw error;
    }
  }

  /** The status waits for the first bytes, so that a file that cannot be read is still a 500, for HEAD too. */
  private async send(
    { status, headers, body }: Answer,
    request: IncomingMessage,
    response: ServerResponse,
  ): Promise<void> {
    const { socket, method } = request;
    const begun = (): ServerResponse =>
      response.headersSent ? response : response.writeHead(status, { ...headers, 'Cache-Control': 'no-store' });
    if (socket.destroyed) return;
    for await (const piece of body) {
      if (method === 'HEAD') break;
      // Waits until the piece is sent: the store may reuse the piece, and a slow client sets the pace.
      if (piece.length > 0)
        await Promise.race([new Promise((resolve) => begun().write(piece, resolve)), this.connections.get(socket)]);
      if (socket.destroyed) return;
    }
    begun().end();
  }
}
