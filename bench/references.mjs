// Following the references of many files, beside a scan of the same files, in this process.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { race, report, timed } from './timing.mjs';
import { inScenario } from './workspace.mjs';

/** Modules of 1 kB, 100 to a directory. Each imports a neighbour, and a module of another directory. */
function writeModules(root, directories) {
  for (let d = 0; d < directories; d++) {
    mkdirSync(join(root, `d${d}`));
    for (let f = 0; f < 100; f++) {
      const imports = [`./m${(f + 1) % 100}.js`, `../d${(d + 1) % directories}/m${f}.js`];
      const lines = imports.map((path, i) => `import v${i} from "${path}";\n`);
      writeFileSync(join(root, `d${d}`, `m${f}.js`), lines.join('').padEnd(1000, `export const n${f} = v0 + v1;\n`));
    }
  }
}

export async function references(directory) {
  writeModules(directory, 100);
  const step = (text) => () =>
    inScenario(async (workspace) => {
      await workspace.step(`the working directory is "${directory}"`);
      return timed(() => workspace.step(text));
    });
  const times = await race(
    {
      references: step('every "from \\"<path/>\\"" in "**/*.js" should name a file'),
      scan: step('no file matching "**/*.js" should contain "BEGIN SECRET KEY"'),
    },
    15,
  );
  report('20,000 references in 10,000 files', 'a scan of them', times.references, times.scan);
}
