import { crypto, tmp } from '../base/libraries';
import { disk } from '../filesystems/backends/disk';
import * as calls from '../filesystems/backends/disk/calls';
import { removeTree as removeFromDisk } from '../filesystems/backends/disk/trees';
import type { Filesystem, Place } from '../filesystems/filesystem';
import { landingOf } from '../filesystems/landing';
import { realPath } from '../filesystems/links';
import { fromNative, isWithin, join, toNative } from '../filesystems/paths';
import { makeDirectories, removeTree } from '../filesystems/recursive';

const PREFIX = 'cucumber-fs';

/** A scenario's temporary directories, each known by where it really lies. */
export class TemporaryDirectories {
  private places: Place[] = [];

  /** Gives its real path on `fs`. */
  async make(fs: Filesystem): Promise<string> {
    if (fs === disk) return this.makeOnDisk();
    const start = await realPath(fs, fs.startDirectory ?? '/');
    const under = await landingOf(fs, start);
    // A layer that shows the disk as it is must not leave directories in the project.
    if (under.fs === disk && under.path === start) return this.makeOnDisk();
    const path = join(start, `${PREFIX}-${crypto().randomBytes(8).toString('hex')}`);
    await makeDirectories(fs, path);
    this.places.push(await landingOf(fs, path));
    return path;
  }

  contain({ fs, path }: Place): boolean {
    return this.places.some((place) => place.fs === fs && isWithin(place.path, path));
  }

  /** Gives up those that outlast the run, and says where they are. */
  keep(): string[] {
    const kept = this.places.filter(({ fs }) => fs === disk || fs.address);
    this.places = this.places.filter((place) => !kept.includes(place));
    return kept.map(({ fs, path }) => (fs === disk ? toNative(path) : fs.address + path));
  }

  /** One task for each directory on the disk; they need no waiting. */
  removalsOnDisk(): (() => void)[] {
    return this.take(true).map(
      ({ path }) =>
        () =>
          removeFromDisk(path),
    );
  }

  removalsElsewhere(): (() => Promise<void>)[] {
    return this.take(false).map(
      ({ fs, path }) =>
        () =>
          removeTree(fs, path),
    );
  }

  private take(onDisk: boolean): Place[] {
    const taken = this.places.filter(({ fs }) => (fs === disk) === onDisk);
    this.places = this.places.filter((place) => !taken.includes(place));
    return taken;
  }

  private makeOnDisk(): string {
    const path = fromNative(tmp().dirSync({ prefix: PREFIX, keep: true }).name);
    // tmp resolves links, but not the short names of Windows or the letter case of macOS.
    const real = process.platform === 'linux' ? path : calls.realPath(path);
    this.places.push({ fs: disk, path: real });
    return real;
  }
}
