// Makes one script of what is loaded into the Node processes of a command. It ships as a string, which a scenario writes
// to a file: the command may be unable to read this package, as under Yarn PnP or as another user.
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

// Leaves out a module of which nothing is used, with all that it imports.
const onlyWhatIsUsed = {
  name: 'only what is used',
  setup({ onResolve, resolve }) {
    onResolve({ filter: /^\./ }, async ({ path, pluginData, ...rest }) => {
      if (pluginData) return undefined;
      const { resolveDir, kind } = rest;
      return {
        ...(await resolve(path, { resolveDir, kind, pluginData: true })),
        pluginData: undefined,
        sideEffects: false,
      };
    });
  },
};

export async function buildPreload() {
  const { outputFiles } = await build({
    entryPoints: ['src/addons/command-faults/preload/index.ts'],
    write: false,
    bundle: true,
    packages: 'external',
    alias: { ignore: './node_modules/ignore/index.js' },
    platform: 'node',
    target: 'node20.19',
    plugins: [onlyWhatIsUsed],
  });
  const licence = `/* This includes the package "ignore".\n\n${readFileSync('node_modules/ignore/LICENSE-MIT', 'utf8')}*/\n`;
  writeFileSync('dist/chunks/preload-code.js', `exports.code = ${JSON.stringify(licence + outputFiles[0].text)};\n`);
}
