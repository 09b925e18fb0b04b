// Reads `remote:path` and rclone's connection strings, to name a store without its secrets.
import { FsUsageError } from '../../../core/util/errors';

export interface Remote {
  /** `remote:path`, without parameters. */
  readonly label: string;
  /** A canonical URL to append a path to, so that a file has the same address from any root of the remote. */
  readonly address: string;
  /** Redacts the secrets in a message from rclone. */
  hide(text: string): string;
}

const PARAMETER = /,([\w.]+)(?:=("(?:[^"]|"")*"|'(?:[^']|'')*'|(?!["'])[^,:]*))?/g;
const REMOTE = new RegExp(
  `^(?<name>:?[\\p{L}\\p{N}_.+@ -]+)(?<parameters>(?:${PARAMETER.source})*):(?<path>.*)$`,
  'su',
);
const PUBLIC_PARAMETERS = ['host', 'port', 'provider', 'region', 'vendor'];

const unquoted = (value: string): string =>
  /^["']/.test(value) ? value.slice(1, -1).replaceAll(value[0]!.repeat(2), value[0]!) : value;

/** A value may be a connection string itself. rclone quotes values as JSON does, near enough. */
function secretsIn(text: string): string[] {
  return [...text.matchAll(PARAMETER)].flatMap(([, name, typed = '']) => {
    const value = unquoted(typed);
    if (PUBLIC_PARAMETERS.includes(name!) || ['', 'true', 'false'].includes(value)) return [];
    return [value, JSON.stringify(value).slice(1, -1), ...secretsIn(value)];
  });
}

/** A shorter value is often part of an ordinary word. */
const DISTINCT_LENGTH = 6;

function without(secret: string, text: string): string {
  if (secret.length >= DISTINCT_LENGTH) return text.replaceAll(secret, '…');
  const literal = secret.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  // The "t" of "couldn't" is no word.
  return text.replace(new RegExp(`(?<![\\p{L}\\p{N}]|\\p{L}')${literal}(?![\\p{L}\\p{N}])`, 'gu'), '…');
}

/** Keeps only the origin of each URL, since its user, path and query may each hold a secret. */
const withoutPrivateParts = (text: string): string =>
  text.replace(/\b(https?:\/\/)(?:[^\s"/]*@)?([^\s"/?#]*)[^\s"]*/gi, '$1$2');

export function parseRemote(typed: unknown): Remote {
  const { name, parameters, path } = (typeof typed === 'string' && REMOTE.exec(typed)?.groups) || {};
  // A colon that is not quoted ends the parameters early, and the rest of them would be shown as the path.
  if (name === undefined || path === undefined || ((parameters || /^https?$/.test(name)) && /^\/\/|:/.test(path))) {
    throw new FsUsageError(
      'rcloneFs needs "remote:path", or a connection string such as :webdav,url="https://example.com":path, ' +
        'where a value that has ":" or "," is in quotes.',
    );
  }
  const secrets = secretsIn(parameters!).sort((a, b) => b.length - a.length);
  const isOrigin = (secret: string): boolean => /^https?:\/\/[\w.:-]+\/?$/.test(secret);
  return {
    label: `${name}:${path}`,
    address: ['rclone:/', name, ...path.split('/').filter(Boolean)].join('/'),
    hide: (text) =>
      secrets.reduce((rest, secret) => (isOrigin(secret) ? rest : without(secret, rest)), withoutPrivateParts(text)),
  };
}
