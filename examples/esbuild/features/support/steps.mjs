import { When } from '@cucumber/cucumber';
import { workspaceOf } from 'cucumber-fs';
import 'cucumber-fs/register';
import { build } from 'esbuild';

When('I bundle {string}', async function (entryPoint) {
  await build({
    absWorkingDir: workspaceOf(this).cwd,
    entryPoints: [entryPoint],
    outdir: 'dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    minifySyntax: true,
    chunkNames: 'chunks/[name]-[hash]',
    define: { DEBUG: 'false' },
  });
});
