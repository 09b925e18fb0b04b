// rclone's calls on one remote, with its failures worded as Node's. What rclone says is passed on, not judged.
import { hasCode, messageOf } from '../../../core/util/errors';
import { crypto } from '../../../core/util/libraries';
import { now } from '../../../core/util/pacing';
import type { DirectoryEntry, Stat } from '../../../core/filesystem/filesystem';
import { nameOf, parentOf, rootOf } from '../../../core/filesystem/paths';
import { fsError } from '../../../core/filesystem/refusals/errors';
import { collect, type Chunks } from '../../../core/filesystem/traversal/chunks';
import { timedOut, concurrencyLimiter } from '../requests';
import { ALIAS, type Daemon } from './daemon';
import { requirePlainName } from './names';
import type { Remote } from './remote-string';
import { escaped, fileBody, jsonBody, send, type Answer, type Request } from './requests';

interface Capabilities {
  hasEmptyDirectories: boolean;
  /** One name may stand for several entries, as on Drive. */
  hasDuplicates: boolean;
  /** The root is only a key prefix, so rclone cannot report it as missing, as it would a bucket. */
  isPrefix: boolean;
}

export interface Store {
  readonly label: string;
  readonly address: string;
  readonly concurrency: number;
  capabilities(): Promise<Capabilities>;
  /** Undefined where rclone finds no file, which some stores also say when they deny it. */
  file(path: string): Promise<Stat | undefined>;
  /** Undefined where rclone finds no directory, with the same ambiguity. In a bucket it may be empty instead. */
  list(path: string): Promise<DirectoryEntry[] | undefined>;
  read(path: string): Chunks;
  write(path: string, bytes: Uint8Array): Promise<void>;
  /** `purge` removes a directory with all in it. */
  change(call: 'mkdir' | 'rmdir' | 'deletefile' | 'purge', path: string): Promise<void>;
  close(): Promise<void>;
}

type Item = { Name: string; IsDir: boolean; Size: number; ModTime: string };
type Info = { Root: string; Features: Record<string, boolean | undefined> };

const DENIED = /\b(401|403|530)\b(?![\w/.-])|denied|forbidden|unauthori[sz]ed|auth\w+fail/i;
// 501 is what some FTP servers answer, and rclone passes it on.
const NO_DIRECTORY = /(^|: )(directory not found$|501 )/;
/** rclone reports no progress for uploads and purges, so they get more time. */
const UPLOAD_BYTES_PER_MS = 100;
const PURGE_TIMEOUTS = 10;

const noDirectory = new WeakSet<object>();

function unlessNoDirectory(error: unknown): undefined {
  if (!noDirectory.has(error as object)) throw error;
}

export function storeOf(daemon: Daemon, remote: Remote, concurrency: number, timeout: number): Store {
  const limited = concurrencyLimiter(concurrency);
  const { label, address, hide } = remote;
  const shown = (path: string): string => label.replace(/(?<=[^:/])\/*$/, path === '/' ? '' : '/') + path.slice(1);
  let info: Info | undefined;
  let hasAnswered = false;
  let silentUntil = 0;

  function inRemote(path: string): string {
    requirePlainName(path);
    return path.slice(rootOf(path).length);
  }

  /** The error has no `cause`, since rclone's answer repeats the request, secrets included. */
  function failure(action: string, path: string, message: string): Error {
    const reason = hide(message).replace(/\s+/g, ' ').trim().slice(0, 600);
    const hint = message.includes("didn't find section") ? ' (`rclone listremotes` shows the remotes)' : '';
    const error = fsError(
      DENIED.test(message) ? 'EACCES' : 'EIO',
      action,
      shown(path),
      `rclone says: ${reason}${hint}`,
    );
    if (NO_DIRECTORY.test(message)) noDirectory.add(error);
    return error;
  }

  const broken = (action: string, path: string, error: unknown): unknown =>
    hasCode(error, 'ETIMEDOUT')
      ? error
      : fsError('EIO', action, shown(path), `rclone broke off its answer (${messageOf(error)})`);

  async function ask(action: string, path: string, request: Omit<Request, 'onTimeout'>): Promise<Answer> {
    const timeoutError = (): Error => timedOut(action, shown(path), request.timeout);
    // A server that has never answered is not waited for again at once, or each scenario would take that long.
    if (!hasAnswered && now() < silentUntil) throw timeoutError();
    const onTimeout = (): Error => ((silentUntil = now() + timeout), timeoutError());
    return send(await daemon.endpoint(), { ...request, onTimeout }).catch((error: unknown) => {
      throw broken(action, path, error);
    });
  }

  async function post<T>(action: string, path: string, request: Omit<Request, 'onTimeout'>): Promise<T> {
    const { status, body } = await ask(action, path, request);
    const text = String(await collect(body).catch((error: unknown) => Promise.reject(broken(action, path, error))));
    if (status === 200) return JSON.parse(text) as T;
    throw failure(action, path, text.startsWith('{') ? (JSON.parse(text) as { error: string }).error : text);
  }

  const call = <T>(name: string, path: string, input: object, time = timeout): Promise<T> =>
    post(nameOf(name), path, { url: `/${name}`, body: jsonBody(input), timeout: time });
  const operation = <T>(name: string, path: string, input: object = {}, time?: number): Promise<T> =>
    call(`operations/${name}`, path, { fs: ALIAS, remote: inRemote(path), ...input }, time);
  const infoOf = async (): Promise<Info> =>
    (info ??= await post<Info>('open', '/', { url: '/operations/fsinfo', body: jsonBody({ fs: ALIAS }), timeout }));

  /** Stores such as Drive remember which folder has which path, though another program may have replaced it since. */
  const uncached = <T>(work: () => Promise<T>): Promise<T> =>
    limited(async () => {
      if ((await infoOf()).Features.DirCacheFlush) await call('fscache/clear', '/', {});
      const result = await work();
      hasAnswered = true;
      return result;
    });

  async function list(path: string): Promise<Item[]> {
    const group = crypto().randomUUID();
    const opt = { noModTime: true, noMimeType: true };
    const { list: items } = await operation<{ list: Item[] }>('list', path, { opt, _group: group });
    if (items.length > 0) return items;
    // For a local directory that it may not read, rclone lists nothing and only counts an error.
    const { lastError } = await call<{ lastError?: string }>('core/stats', path, { group });
    if (lastError) throw failure('list', path, lastError);
    return items;
  }

  async function open(path: string): Promise<Chunks> {
    const url = `/${escaped(`[${ALIAS}]`)}/${inRemote(path).split('/').map(escaped).join('/')}`;
    const { status, body } = await ask('read', path, { url, timeout });
    if (status === 200) return body;
    // That answer is "Not Found" whatever went wrong, and may be cut. A copy fails with the reason.
    await collect(body).catch(() => undefined);
    const copy = { srcFs: ALIAS, srcRemote: inRemote(path), dstFs: ':memory:unread', dstRemote: 'file' };
    await post('read', path, { url: '/operations/copyfile', body: jsonBody(copy), timeout });
    throw failure('read', path, `it cannot be opened (${status})`);
  }

  return {
    label,
    address,
    concurrency,
    async capabilities() {
      const { Root, Features } = await infoOf();
      const hasEmptyDirectories = Features.CanHaveEmptyDirectories === true;
      const isPrefix = !hasEmptyDirectories && (Features.UnWrap === true || /[^/]\/+[^/]/.test(Root));
      return { hasEmptyDirectories, hasDuplicates: Features.DuplicateFiles === true, isPrefix };
    },
    async file(path) {
      const opt = { filesOnly: true, noMimeType: true };
      const answer = await uncached(() => operation<{ item?: Item }>('stat', path, { opt }).catch(unlessNoDirectory));
      const item = answer?.item;
      if (!item || item.IsDir) return undefined;
      if (item.Size < 0) throw fsError('EINVAL', 'stat', shown(path), 'the store does not tell its size');
      return { kind: 'file', size: item.Size, modified: Date.parse(item.ModTime) || undefined };
    },
    async list(path) {
      const items = await uncached(() => list(path).catch(unlessNoDirectory));
      return items?.map(({ Name, IsDir }) => ({ name: Name, kind: IsDir ? 'directory' : 'file' }));
    },
    async *read(path) {
      const body = await uncached(() => open(path));
      try {
        yield* body;
      } catch (error) {
        throw broken('read', path, error);
      }
    },
    write: (path, bytes) =>
      uncached(() =>
        post('write', path, {
          url: `/operations/uploadfile?fs=${ALIAS}&remote=${escaped(parentOf(inRemote(path)))}`,
          body: fileBody(nameOf(path), bytes),
          timeout: timeout + Math.floor(bytes.length / UPLOAD_BYTES_PER_MS),
        }),
      ),
    change: (name, path) =>
      uncached(() => operation(name, path, {}, timeout * (name === 'purge' ? PURGE_TIMEOUTS : 1))),
    close: () => daemon.stop(),
  };
}
