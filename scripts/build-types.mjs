// Writes the declarations that the entry points lead to, and no others.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import typescript from 'typescript';

export function buildTypes(entryPoints) {
  const all = mkdtempSync(join(tmpdir(), 'declarations-'));
  try {
    const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
    execFileSync(process.execPath, [tsc, '--emitDeclarationOnly', '--outDir', all], { stdio: 'inherit' });
    const fileOf = (module) =>
      existsSync(join(all, `${module}.d.ts`)) ? `${module}.d.ts` : join(module, 'index.d.ts');
    const wanted = new Set(entryPoints.map(fileOf));
    for (const file of wanted) {
      cpSync(join(all, file), join('dist', file));
      for (const { fileName } of typescript.preProcessFile(readFileSync(join(all, file), 'utf8')).importedFiles)
        if (fileName.startsWith('.')) wanted.add(fileOf(join(dirname(file), fileName)));
    }
  } finally {
    rmSync(all, { recursive: true });
  }
}
