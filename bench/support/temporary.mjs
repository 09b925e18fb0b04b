import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { After, Given } from '@cucumber/cucumber';

Given('current directory is temporary', function () {
  this.directory = mkdtempSync(join(tmpdir(), 'bench-'));
});

After(function () {
  rmSync(this.directory, { recursive: true });
});
