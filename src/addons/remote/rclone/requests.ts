// HTTP requests to rclone's server, each with a deadline.
import type { IncomingMessage } from 'node:http';
import { hasCode } from '../../../core/util/errors';
import { lazy } from '../../../core/util/lazy';
import { crypto, http } from '../../../core/util/libraries';
import { withDeadline } from '../../../core/util/pacing';
import type { Chunks } from '../../../core/filesystem/traversal/chunks';
import type { Endpoint } from './daemon';

export interface Request {
  url: string;
  /** Without one it is a GET. */
  body?: { type: string; parts: Uint8Array[] };
  timeout: number;
  onTimeout(): Error;
}

export interface Answer {
  status: number;
  body: Chunks;
}

const agent = lazy(() => new (http().Agent)({ keepAlive: true }));

export const escaped = (text: string): string =>
  encodeURIComponent(text).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);

export function jsonBody(value: object): Request['body'] {
  return { type: 'application/json', parts: [Buffer.from(JSON.stringify(value))] };
}

export function fileBody(name: string, bytes: Uint8Array): Request['body'] {
  const boundary = crypto().randomBytes(16).toString('hex');
  const head = `--${boundary}\r\nContent-Disposition: form-data; name="file"; filename*=UTF-8''${escaped(name)}\r\n\r\n`;
  return {
    type: `multipart/form-data; boundary=${boundary}`,
    parts: [Buffer.from(head), bytes, Buffer.from(`\r\n--${boundary}--\r\n`)],
  };
}

export async function send(endpoint: Endpoint, request: Request): Promise<Answer> {
  const { url, body, timeout, onTimeout } = request;
  const outgoing = http().request({
    ...endpoint,
    host: '127.0.0.1',
    path: url,
    agent: agent(),
    ...(body && { method: 'POST', headers: { 'content-type': body.type } }),
  });
  // The deadline keeps the process alive while it waits. A read that is left unfinished must not.
  outgoing.on('socket', (socket) => socket.unref());
  const answered = new Promise<IncomingMessage>((resolve, reject) =>
    outgoing.on('response', resolve).on('error', reject),
  );
  for (const part of body?.parts ?? []) outgoing.write(part);
  outgoing.end();
  try {
    const incoming = await withDeadline(answered, timeout, onTimeout);
    return { status: incoming.statusCode!, body: chunksOf(incoming, request) };
  } catch (error) {
    outgoing.destroy();
    // rclone closes a connection that has been idle.
    if (outgoing.reusedSocket && hasCode(error, 'ECONNRESET', 'EPIPE')) return send(endpoint, request);
    throw error;
  }
}

async function* chunksOf(incoming: IncomingMessage, { timeout, onTimeout }: Request): Chunks {
  const chunks = incoming[Symbol.asyncIterator]() as AsyncIterator<Uint8Array>;
  try {
    for (;;) {
      const next = await withDeadline(chunks.next(), timeout, onTimeout);
      if (next.done) return;
      yield next.value;
    }
  } finally {
    incoming.destroy();
  }
}
