// yauzl over a spool. Its own reader waits for a timer on every read, which is slow, and endless under fake timers.
import type { Entry, LocalFileHeader, ZipFile } from 'yauzl';
import { yauzl } from '../../core/util/libraries';
import { yieldToEventLoop, isTimeToYield } from '../../core/util/pacing';
import { withRealTimers } from '../../core/util/real-time';
import type { ZipLayout } from './zip-layout';

type Done<T> = (error: Error | null, value: T) => void;

function settle<T>(start: (done: Done<T>) => void): Promise<T> {
  return new Promise((resolve, reject) => start((error, value) => (error ? reject(error) : resolve(value))));
}

export async function openZip({ bytes, entryCount }: ZipLayout): Promise<ZipFile> {
  const reader = new (class extends yauzl().RandomAccessReader {
    override read(into: Buffer, offset: number, length: number, position: number, done: Done<number>): void {
      done(null, bytes.read(into.subarray(offset, offset + length), position));
    }
  })();
  const options = { lazyEntries: true, decodeStrings: false, autoClose: false };
  const zip = await settle<ZipFile>((done) => yauzl().fromRandomAccessReader(reader, bytes.size, options, done));
  return Object.assign(zip, { entryCount });
}

export async function* entriesOf(zip: ZipFile): AsyncIterable<Entry> {
  let waiting: Done<Entry>;
  zip.on('entry', (entry: Entry) => waiting(null, entry)).on('error', (error: Error) => waiting(error, undefined!));
  for (let left = zip.entryCount; left > 0; left--) {
    yield await settle<Entry>((done) => {
      waiting = done;
      // yauzl still sets a timer for an entry without a name.
      withRealTimers(() => zip.readEntry());
    });
    if (isTimeToYield()) await yieldToEventLoop();
  }
}

/** The header before the entry's packed content. */
export function localHeaderOf(zip: ZipFile, entry: Entry): Promise<LocalFileHeader> {
  return settle((done) => withRealTimers(() => zip.readLocalFileHeader(entry, { minimal: false }, done)));
}
