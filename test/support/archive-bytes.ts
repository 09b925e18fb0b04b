// Archives made without any program.
import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import tarStream from 'tar-stream';
import yazl from 'yazl';
import { encodeRaw } from '../../src/core/util/raw-text';
import { collect } from '../../src/core/filesystem/traversal/chunks';
import { archiveFs } from '../../src/index';

/** Each entry is a header of tar-stream, or a name, and then its content. */
export function tarOf(entries) {
  const pack = tarStream.pack();
  for (const [header, content] of entries) pack.entry(typeof header === 'string' ? { name: header } : header, content);
  pack.finalize();
  return buffer(pack);
}

/** Content by name, or a list of name, content and mode. */
export function zipOf(entries, options = {}) {
  const zip = new yazl.ZipFile();
  for (const [name, content, mode] of Array.isArray(entries) ? entries : Object.entries(entries)) {
    if (name.endsWith('/')) zip.addEmptyDirectory(name, { mode });
    else zip.addBuffer(Buffer.from(content), name, { ...options, mode });
  }
  zip.end(options);
  return buffer(zip.outputStream);
}

/** Only the header of a file "big". */
export async function tarStating(size) {
  const header = (await tarOf([['big', '']])).subarray(0, 512);
  header.write(size.toString(8).padStart(11, '0'), 124);
  const sum = header.fill(' ', 148, 156).reduce((total, byte) => total + byte);
  header.write(`${sum.toString(8).padStart(6, '0')}\0`, 148);
  return header;
}

/** Its entries each hold 2 MiB, and state another size. */
export async function zipStating(size, entries = 1) {
  const zip = await zipOf(Array.from({ length: entries }, (_, i) => [`f${i}`, Buffer.alloc(2 << 20)]));
  for (let at = 0; (at = zip.indexOf('PK\x01\x02', at + 1)) > 0;) zip.writeUInt32LE(size, at + 24);
  return zip;
}

export const replacing = (bytes, from, to) => Buffer.from(bytes.toString('latin1').replaceAll(from, to), 'latin1');

/** All that is below a directory of a filesystem, parents first. */
export async function entriesOf(fs, directory = '') {
  const entries = [];
  for (const { name, kind } of await fs.list(directory || '/')) {
    const path = `${directory}/${name}`;
    const content = kind === 'file' ? await collect(fs.read(path)) : undefined;
    const target = kind === 'symlink' ? await fs.readLink(path) : undefined;
    entries.push({ name: path.slice(1), kind, mode: (await fs.stat(path)).mode, content, target });
    if (kind === 'directory') entries.push(...(await entriesOf(fs, path)));
  }
  return entries;
}

export const digestOf = (bytes) => createHash('sha256').update(bytes).digest('hex').slice(0, 16);

/** Digests by name, with null for a directory. Names are Latin-1, so that any bytes survive. */
export async function contentsOf(archive) {
  const fs = archiveFs(archive);
  const entries = await entriesOf(fs).finally(() => fs.close());
  return Object.fromEntries(
    entries.map(({ name, content }) => [encodeRaw(name).toString('latin1'), content ? digestOf(content) : null]),
  );
}

/** Why the archive does not open. */
export const refusalOf = (archive) =>
  contentsOf(archive).then(
    () => 'it opened',
    ({ message }) => message,
  );

/** Without zip64, so that its count of 65,537 entries runs over to 1. */
export function overfullZip() {
  const names = [...Array.from({ length: 65535 }, (_, i) => String(i)), 'x', 'y'];
  const [entries, listings] = [[], []];
  let offset = 0;
  for (const name of names) {
    const [entry, listing] = [Buffer.alloc(30 + name.length), Buffer.alloc(46 + name.length)];
    entry.write('PK\x03\x04');
    entry.writeUInt16LE(name.length, 26);
    entry.write(name, 30);
    listing.write('PK\x01\x02');
    listing.writeUInt16LE(name.length, 28);
    listing.writeUInt32LE(offset, 42);
    listing.write(name, 46);
    entries.push(entry);
    listings.push(listing);
    offset += entry.length;
  }
  const [directory, end] = [Buffer.concat(listings), Buffer.alloc(22)];
  end.write('PK\x05\x06\0\0\0\0\x01\0\x01\0');
  end.writeUInt32LE(directory.length, 12);
  end.writeUInt32LE(offset, 16);
  return { names, bytes: Buffer.concat([...entries, directory, end]) };
}
