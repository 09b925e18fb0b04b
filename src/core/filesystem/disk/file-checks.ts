import type { AbsenceCheck, FileCheck, Needle } from '../extras';

type NodeFs = typeof import('node:fs');

export interface FileChecks {
  /** Compares two open files. Past `most` bytes it gives up and answers false. */
  sameBytes(a: number, b: number, most?: number): boolean;
  areEqual(pathA: string | Buffer, pathB: string | Buffer, most?: number): boolean;
  /** At most a mebibyte, in a buffer that the next call uses again. */
  readStart(path: string | Buffer, most: number): Buffer;
  /** For a regular file. False is no verdict: the file may only be large, or unreadable. */
  passes(check: FileCheck, file: string): boolean;
}

/** The second thread runs this function's own text, so it may name nothing outside itself. */
export function fileChecks(fs: NodeFs): FileChecks {
  const CHUNK = 256 * 1024;
  const whole = Buffer.allocUnsafeSlow(4 * CHUNK);
  const [left, right] = [whole.subarray(0, CHUNK), whole.subarray(CHUNK, 2 * CHUNK)];

  function opened<T>(path: string | Buffer, use: (descriptor: number) => T): T {
    const descriptor = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    try {
      return use(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  }

  /** Reads until the buffer is full or the file ends. */
  function fill(descriptor: number, buffer: Buffer, position: number): number {
    let filled = 0;
    for (let length = 1; length > 0 && filled < buffer.length; filled += length) {
      length = fs.readSync(descriptor, buffer, filled, buffer.length - filled, position + filled);
    }
    return filled;
  }

  function sameBytes(a: number, b: number, most = Infinity): boolean {
    for (let position = 0; position < most; position += CHUNK) {
      const length = fill(a, left, position);
      if (fill(b, right, position) !== length || left.compare(right, 0, length, 0, length) !== 0) return false;
      if (length < CHUNK) return true;
    }
    return false;
  }

  const areEqual: FileChecks['areEqual'] = (pathA, pathB, most) =>
    opened(pathA, (a) => opened(pathB, (b) => sameBytes(a, b, most)));

  const readStart: FileChecks['readStart'] = (path, most) =>
    opened(path, (descriptor) => whole.subarray(0, fill(descriptor, whole.subarray(0, most), 0)));

  function lacksAll(path: string, { lacks, lacksAtStart, lacksBeside }: AbsenceCheck): boolean {
    const content = readStart(path, whole.length);
    const has = ({ bytes, next, before }: Needle): boolean => {
      for (let at = content.indexOf(bytes); at >= 0; at = content.indexOf(bytes, at + 1)) {
        if (before?.some((byte, i) => content[at - before.length + i] !== byte)) continue;
        const after = content[at + bytes.length] ?? 0;
        if (next === undefined || after === next || after === 0x5c || after > 0x7f) return true;
      }
      return false;
    };
    return (
      content.length < whole.length &&
      !lacksAtStart.some((start) => start.every((byte, i) => content[i] === byte)) &&
      !lacks.some(has) &&
      !lacksBeside.some(({ mark, needles }) => content.indexOf(mark) >= 0 && needles.some(has))
    );
  }

  function passes(check: FileCheck, file: string): boolean {
    try {
      const paths =
        'sameBelow' in check ? check.sameBelow.map((root) => root + (root.endsWith('/') ? '' : '/') + file) : [file];
      // Node would open another name for one that is not UTF-8.
      if (!paths.every((path) => path.isWellFormed())) return false;
      return 'sameBelow' in check ? areEqual(paths[0]!, paths[1]!, CHUNK) : lacksAll(file, check);
    } catch {
      return false;
    }
  }

  return { sameBytes, areEqual, readStart, passes };
}
