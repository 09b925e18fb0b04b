import { FsUsageError } from '../../util/errors';

const PLATFORMS = { Linux: 'linux', macOS: 'darwin', Windows: 'win32' };

/** @internal A runner's adapter turns it into a skip. Wherever none does, it is a failure. */
export class OtherPlatform extends FsUsageError {
  constructor(readonly reason: string) {
    super(
      `${reason}, and workspace.step cannot skip a test here. ` +
        "Put the sentence in the feature, or give process.platform to your runner's own way to skip.",
    );
  }
}

/** @internal */
export function requirePlatform(name: keyof typeof PLATFORMS, { not }: { not: boolean }): void {
  if ((process.platform === PLATFORMS[name]) !== not) return;
  const actual = Object.entries(PLATFORMS).find(([, id]) => id === process.platform)?.[0] ?? process.platform;
  throw new OtherPlatform(not ? `This is not for ${name}` : `This is for ${name}, not for ${actual}`);
}
