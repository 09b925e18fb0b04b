import { FsUsageError } from '../util/errors';
import { quote, suggest } from '../util/words';
import type { Filesystem } from '../filesystem/filesystem';
import { collectSelfContained } from '../filesystem/backup/self-contained';
import type { Settings } from './settings';
import { requireFilesystem } from '../filesystem/refusals/capabilities';

/** A filesystem as one scenario uses it. */
export class OpenFilesystem {
  cwd: string;
  /** For the end of the scenario. */
  warnings?: () => string[];

  constructor(
    readonly fs: Filesystem,
    /** Made for this scenario, and closed with it. */
    readonly isOwn: boolean,
  ) {
    this.cwd = this.start;
  }

  get start(): string {
    return this.fs.startDirectory ?? '/';
  }
}

/** The filesystems that a scenario has used, by name; the default one has none. */
export class OpenFilesystems {
  /** Those whose files end with the scenario. */
  readonly selfContained = new Set<Filesystem>();
  private readonly open = new Map<string | undefined, OpenFilesystem>();
  /** Also those whose name has since gone to another. */
  private readonly opened = new Set<OpenFilesystem>();

  constructor(private readonly settings: Settings) {}

  get(name: string | undefined): OpenFilesystem {
    return this.open.get(name) ?? this.put(name, this.make(name));
  }

  /** A name that an earlier step gave may be given again; one from the options may not. */
  add(name: string, fs: Filesystem): void {
    if (name === '' || this.settings.filesystems.has(name)) {
      throw new FsUsageError(`The filesystem name ${quote(name)} is ${name ? 'taken' : 'empty'}. Choose another.`);
    }
    this.put(name, new OpenFilesystem(fs, true));
  }

  all(): OpenFilesystem[] {
    return [...this.opened];
  }

  /** Empties every cache, since any of them may show what has changed under another name. */
  forget(): void {
    for (const { fs } of this.opened) fs.forget?.();
  }

  private put(name: string | undefined, open: OpenFilesystem): OpenFilesystem {
    this.open.set(name, open);
    this.opened.add(open);
    return open;
  }

  private make(name: string | undefined): OpenFilesystem {
    const { filesystems, defaultFilesystem } = this.settings;
    const source = name === undefined ? defaultFilesystem : filesystems.get(name);
    if (!source) {
      const known = new Set([...filesystems.keys(), ...this.open.keys()].filter((key) => key !== undefined));
      throw new FsUsageError(`There is no filesystem named ${quote(name!)}. ${suggest(name!, [...known])}`);
    }
    if (typeof source !== 'function')
      return this.all().find(({ fs }) => fs === source) ?? new OpenFilesystem(source, false);
    const fs = collectSelfContained(this.selfContained, source);
    const origin =
      name === undefined ? 'The function for "defaultFilesystem"' : `The function for the filesystem ${quote(name)}`;
    if (fs instanceof Promise)
      throw new FsUsageError(`${origin} returned a promise. It must return a Filesystem at once.`);
    requireFilesystem(fs, origin);
    // The disk has one working directory, whatever its names.
    return this.all().find((open) => open.fs === fs) ?? new OpenFilesystem(fs, true);
  }
}
