// Requests whose target goes out as it is typed, to a scenario's own server.
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { buffer } from 'node:stream/consumers';

export async function request(url, path, { method = 'GET', ...headers } = {}) {
  const { hostname, port } = new URL(url);
  const [response] = await once(
    http.request({ hostname, port, path, method, headers, agent: false }).end(),
    'response',
  );
  const bytes = await buffer(response);
  return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() };
}

/** A connection that sends the text, and reads nothing. */
export async function stalled(url, text) {
  const { hostname, port } = new URL(url);
  const socket = net.connect(Number(port), hostname).on('error', () => {});
  await once(socket, 'connect');
  socket.write(text);
  return socket;
}
