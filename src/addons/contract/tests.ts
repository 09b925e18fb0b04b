import { READING } from './reading';
import { writeSample, type Rule } from './sample';
import { REFUSING, WRITING } from './writing';
import { disk } from '../../core/filesystem/disk';
import type { Filesystem } from '../../core/filesystem/filesystem';
import { join, toNative } from '../../core/filesystem/paths';
import { TemporaryDirectories } from '../../core/workspace/temporary';

/** For any test framework: `for (const { name, run } of tests) it(name, run)`. */
export interface ContractTest {
  name: string;
  run(): Promise<void>;
}

type Prepare = (sampleOn: (fs: Filesystem) => Promise<string>) => Promise<{ fs: Filesystem; root: string }>;

function testsOf(rules: Rule[], prepare: Prepare): ContractTest[] {
  return rules.map((rule) => ({
    name: rule.name,
    async run() {
      const temporary = new TemporaryDirectories();
      const used = new Set<Filesystem>();
      try {
        const { fs, root } = await prepare(async (on) => {
          used.add(on);
          const directory = await temporary.make(on);
          await writeSample(on, directory, rule);
          return directory;
        });
        used.add(fs);
        if (!rule.needs || fs[rule.needs]) await rule.check({ fs, at: (relative) => join(root, relative) });
      } finally {
        await temporary.removeAll((error) => {
          throw error;
        });
        for (const fs of used) await fs.close?.();
      }
    },
  }));
}

/**
 * What every writable Filesystem must do. Each test works in a directory of its own, and removes it.
 *
 * @example
 * for (const { name, run } of contractTests(() => memoryFs())) it(name, run);
 */
export function contractTests(make: () => Filesystem | Promise<Filesystem>): ContractTest[] {
  return testsOf([...READING, ...WRITING], async (sampleOn) => {
    const fs = await make();
    return { fs, root: await sampleOn(fs) };
  });
}

/**
 * The same for a read-only one. `make` is given a directory on the disk, and shows its content at `/`.
 *
 * @example
 * const make = (directory) => readOnly(basePath(osFs(), directory));
 * for (const { name, run } of readOnlyContractTests(make)) it(name, run);
 */
export function readOnlyContractTests(make: (directory: string) => Filesystem | Promise<Filesystem>): ContractTest[] {
  return testsOf([...READING, REFUSING], async (sampleOn) => ({
    fs: await make(toNative(await sampleOn(disk))),
    root: '/',
  }));
}
