// A server shows one of its keys in a handshake, so finding the pinned one may take a handshake for each type.
// ssh2 ends a handshake whose key is refused before it authenticates.
import type { ConnectConfig } from 'ssh2';
import { messageOf } from '../../../core/util/errors';
import { printNote } from '../../../core/util/note';
import { notConnected } from './errors';
import { fingerprintOf, KEY_TYPES, offerOnly, readPin, typeOf } from './host-keys';

type Open<T> = (config: ConnectConfig) => Promise<T>;

const warnedOf = new Set<string>();
/** By server and pin, so that later scenarios need one handshake: servers ban clients that keep hanging up. */
const acceptedTypes = new Map<string, string>();

export function connectChecked<T>(
  address: string,
  hostKey: string | undefined,
  config: ConnectConfig,
  open: Open<T>,
): Promise<T> {
  if (hostKey !== undefined) return connectPinned(address, String(hostKey), config, open);
  if (config.hostVerifier) return open(config);
  const hostVerifier = (key: Buffer): boolean => {
    if (!warnedOf.has(address)) {
      printNote(
        `The host key of the SFTP server ${address} is not checked. To pin it, give sftpFs hostKey: '${fingerprintOf(key)}'`,
      );
    }
    warnedOf.add(address);
    return true;
  };
  return open({ ...config, hostHash: undefined, hostVerifier });
}

async function connectPinned<T>(address: string, hostKey: string, config: ConnectConfig, open: Open<T>): Promise<T> {
  const pin = readPin(hostKey);
  const subject = `${address} ${hostKey}`;
  const refused: Buffer[] = [];
  let isAccepted = false;
  const hostVerifier = (key: Buffer): boolean => {
    isAccepted = pin.accepts(key);
    if (isAccepted) acceptedTypes.set(subject, typeOf(key));
    else refused.push(key);
    return isAccepted;
  };

  /** Undefined where the server has no key of these types that the pin accepts. */
  async function tryTypes(types: string[]): Promise<T | undefined> {
    const untried = types.filter((type) => !refused.some((key) => typeOf(key) === type));
    const serverHostKey = untried.length > 0 ? offerOnly(untried, config.algorithms?.serverHostKey) : undefined;
    if (!serverHostKey) return undefined;
    const refusedBefore = refused.length;
    try {
      const algorithms = { ...config.algorithms, serverHostKey };
      return await open({ ...config, algorithms, hostHash: undefined, hostVerifier });
    } catch (error) {
      const shown = refused[refusedBefore];
      if (isAccepted || !(shown || messageOf(error).includes('no matching host key'))) throw error;
      // A socket of the user's serves one handshake.
      if (config.sock) throw wrongKeyError(address, refused, config);
      return shown && untried.includes(typeOf(shown)) ? tryTypes(untried) : undefined;
    }
  }

  const earlier = acceptedTypes.get(subject);
  const session = await tryTypes(earlier ? [earlier, ...pin.types] : pin.types);
  // Even where no other type can match, the message should name a key that the server has.
  const found = session ?? (pin.hasFingerprint || refused.length === 0 ? await tryTypes(KEY_TYPES) : undefined);
  if (!found) throw wrongKeyError(address, refused, config);
  return found;
}

function wrongKeyError(address: string, refused: Buffer[], { algorithms, sock }: ConnectConfig): Error {
  const keys = refused.map((key) => `${fingerprintOf(key)} (${typeOf(key)})`).join(' or ');
  const parts = [
    keys
      ? `its host key is ${keys}, not the one given as "hostKey"`
      : 'it has no host key of a type that was asked for',
    algorithms?.serverHostKey && 'only the types in "algorithms" were asked for',
    sock && 'over "sock" only one key can be asked for, so give "hostKey" as a public key line',
  ];
  return notConnected(address, parts.filter(Boolean).join('; '));
}
