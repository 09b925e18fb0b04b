import type { Chunks } from '../../../core/filesystem/traversal/chunks';

/** All that a store holds about an object besides its body, as JSON. Only that store reads it. */
type ObjectMetadata = object;

/** The calls of a service that has keys. It knows nothing of paths or directories. */
export interface ObjectStore {
  readonly name: string;
  readonly address: string;
  readonly concurrency: number;
  /** Undefined only where the store says that there is no such key. */
  head(key: string): Promise<{ size: number; modified?: number; isOwnMarker: boolean } | undefined>;
  /** Keys that start with the prefix, each cut after its next `/`. With `most`, at least that many if there are. */
  list(prefix: string, most?: number): Promise<string[]>;
  /** Every key that starts with the prefix, uncut. */
  listAll(prefix: string): Promise<string[]>;
  get(key: string): Chunks;
  /**
   * Hands the body to `receive`, and gives the details that came with it; undefined where there is no such key.
   * Throws `CannotBackUp` where `put` could not make the same object again.
   */
  getWithMetadata(key: string, receive: (body: Chunks) => Promise<unknown>): Promise<ObjectMetadata | undefined>;
  /** Drops the metadata that describes only the old body, such as its checksum. */
  forNewBody(details: ObjectMetadata): ObjectMetadata;
  /** With details, the object gets those and no others. */
  put(key: string, bytes: Uint8Array, details?: ObjectMetadata): Promise<void>;
  /** An empty object that `head` tells from any of the user's. */
  putOwnMarker(key: string): Promise<void>;
  /** With a version, deletes that one for good. */
  delete(key: string, version?: string): Promise<void>;
  /** The ids of the key's versions, including delete markers. */
  versionsOf(key: string): Promise<string[]>;
}
