import type { Socket } from 'node:net';
import type { Client, ConnectConfig, SFTPWrapper } from 'ssh2';
import { messageOf } from '../../../core/util/errors';
import { withDeadline } from '../../../core/util/pacing';
import { fsError } from '../../../core/filesystem/refusals/errors';
import { DEFAULT_TIMEOUT_MS, requirePeer, timedOut } from '../requests';
import { notConnected } from './errors';
import { connectChecked } from './host-check';

export interface ConnectionOptions extends ConnectConfig {
  /**
   * One of the server's public keys: a line of a `.pub` or `known_hosts` file, or `SHA256:…`.
   * Without it, any key is accepted, with a warning.
   */
  hostKey?: string;
  /** Milliseconds to wait for the connection, and for each answer. Default: 30,000. */
  timeout?: number;
}

export type Done<T> = (error: Error | null | undefined, value?: T) => void;

interface Session {
  client: Client;
  sftp: SFTPWrapper;
  /** Requests that wait for an answer, which a lost connection would never give. */
  waiting: Set<Done<never>>;
}

const CODES: Record<number, string | undefined> = { 2: 'ENOENT', 3: 'EACCES', 8: 'ENOTSUP' };

/** Nagle's algorithm delays small requests. ssh2 1.11 has no method for this, and a user's `sock` may be any stream. */
function disableNagle(client: Partial<Pick<Client, 'setNoDelay'>> & { _sock?: Partial<Socket> }): void {
  (client.setNoDelay ? client : client._sock)?.setNoDelay?.(true);
}

/** Connects on the first request, and again after the connection is closed or lost. */
export class Connection {
  readonly address: string;
  private session?: Promise<Session>;
  private readonly timeout: number;

  constructor(private readonly options: ConnectionOptions) {
    this.address = `${options.host ?? 'localhost'}:${options.port ?? 22}`;
    this.timeout = options.timeout ?? DEFAULT_TIMEOUT_MS;
  }

  async request<T = void>(action: string, path: string, start: (sftp: SFTPWrapper, done: Done<T>) => void): Promise<T> {
    const { client, sftp, waiting } = await (this.session ??= this.connect());
    const answer = new Promise<T>((resolve, reject) => {
      const done: Done<T> = (error, value) => {
        waiting.delete(done);
        if (!error) return resolve(value as T);
        const status = (error as { code?: number }).code;
        const code = CODES[status ?? -1];
        const reason =
          typeof status === 'number'
            ? `the SFTP server answered "${error.message}"`
            : `the SFTP connection was lost (${error.message})`;
        reject(
          fsError(code ?? (typeof status === 'number' ? 'EIO' : 'ECONNRESET'), action, path, code ? undefined : reason),
        );
      };
      waiting.add(done);
      start(sftp, done);
    });
    return withDeadline(answer, this.timeout, () => {
      this.session = undefined;
      client.destroy();
      return timedOut(action, path, this.timeout);
    });
  }

  async close(): Promise<void> {
    const session = await this.session?.catch(() => undefined);
    this.session = undefined;
    session?.client.end().destroy();
  }

  private connect(): Promise<Session> {
    const { hostKey, ...config } = this.options;
    const forget = (): void => {
      if (this.session === session) this.session = undefined;
    };
    const session = connectChecked(this.address, hostKey, config, (checked) => this.open(checked, forget));
    session.catch(forget);
    return session;
  }

  private open(config: ConnectConfig, onLost: () => void): Promise<Session> {
    const client = new (requirePeer<typeof import('ssh2')>('ssh2').Client)();
    const waiting: Session['waiting'] = new Set();
    let isOpen = false;

    const opening = new Promise<Session>((resolve, reject) => {
      const lose = (error?: unknown): void => {
        const why = error ? messageOf(error) : 'the server closed it';
        if (isOpen) onLost();
        reject(notConnected(this.address, why));
        for (const done of waiting) done(new Error(why));
        client.destroy();
      };
      client.on('error', lose).on('close', () => lose());
      client.on('ready', () => {
        disableNagle(client);
        client.sftp((error, sftp) => {
          if (error) return lose(error);
          sftp.on('close', () => lose()).on('error', lose);
          isOpen = true;
          resolve({ client, sftp, waiting });
        });
      });
      client.connect({ ...config, timeout: 0 });
    });
    return withDeadline(opening, this.timeout, () => {
      client.destroy();
      return timedOut('connect', this.address, this.timeout);
    });
  }
}
