// Reads host keys, and chooses which types a server is asked for.
import type { Algorithms } from 'ssh2';
import { crypto } from '../../../core/util/libraries';

type Offer = Algorithms['serverHostKey'];

const ALGORITHMS_BY_TYPE: Record<string, string[]> = {
  'ssh-ed25519': ['ssh-ed25519'],
  'ecdsa-sha2-nistp256': ['ecdsa-sha2-nistp256'],
  'ecdsa-sha2-nistp384': ['ecdsa-sha2-nistp384'],
  'ecdsa-sha2-nistp521': ['ecdsa-sha2-nistp521'],
  'ssh-rsa': ['rsa-sha2-512', 'rsa-sha2-256', 'ssh-rsa'],
  'ssh-dss': ['ssh-dss'],
};

export const KEY_TYPES = Object.keys(ALGORITHMS_BY_TYPE);

/** What `hostKey` says. */
interface Pin {
  accepts(key: Buffer): boolean;
  /** Of the keys that are given whole. */
  types: string[];
  /** A fingerprint does not tell its key's type. */
  hasFingerprint: boolean;
}

export function fingerprintOf(key: Buffer): string {
  return `SHA256:${crypto().createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;
}

/** A key starts with the name of its type, after four bytes of length. */
export function typeOf(key: Buffer): string {
  return key.length < 4 ? '' : key.toString('latin1', 4, 4 + key.readUInt32BE());
}

export function readPin(hostKey: string): Pin {
  // In known_hosts these start a comment, a revoked key or an authority's key.
  const lines = hostKey.split('\n').filter((line) => !/^\s*[#@]/.test(line));
  const words = lines.flatMap((line) => line.split(/\s+/));
  const fingerprints = words.filter((word) => word.startsWith('SHA256:')).map((word) => word.replace(/=+$/, ''));
  const keys = words.map((word) => Buffer.from(word, 'base64')).filter((key) => KEY_TYPES.includes(typeOf(key)));
  return {
    accepts: (key) => fingerprints.includes(fingerprintOf(key)) || keys.some((pinned) => pinned.equals(key)),
    types: keys.map(typeOf),
    hasFingerprint: fingerprints.length > 0,
  };
}

/** The user's offer, or else ssh2's, less the algorithms of other types. Undefined where none is left of a list. */
export function offerOnly(types: string[], offer: Offer): Offer {
  const others = KEY_TYPES.filter((type) => !types.includes(type)).flatMap((type) => ALGORITHMS_BY_TYPE[type]!);
  if (Array.isArray(offer) && offer.length > 0) {
    const left = offer.filter((algorithm) => !others.includes(algorithm));
    return left.length > 0 ? left : undefined;
  }
  // ssh2 applies the edits in order, so the removal goes last.
  const { remove, ...additions } = { ...offer } as Record<string, unknown>;
  return { ...additions, remove: [remove ?? [], others].flat() } as Offer;
}
