// Records what the real tools make of each recipe, so that the archive tests also run where the tools are missing.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import zlib from 'node:zlib';
import { format, resolveConfig } from 'prettier';
import { follow, RECIPES, SAMPLES, ZEROS } from '../test/support/archive-recipes';

async function record() {
  // Archives hold times, so those that are there stay. Remove one to record it again.
  const recorded = fs.existsSync(SAMPLES) ? JSON.parse(fs.readFileSync(SAMPLES, 'utf8')) : {};
  const samples = {};
  const directory = fs.mkdtempSync(path.join(os.tmpdir(), 'samples-'));
  process.chdir(directory);
  try {
    for (const [group, recipes] of Object.entries({ ...RECIPES, zeros: ZEROS })) {
      samples[group] = {};
      for (const [name, recipe] of Object.entries(recipes)) {
        const { bytes, truth } = follow(recipe);
        samples[group][name] = recorded[group]?.[name] ?? {
          packed: zlib.deflateRawSync(bytes).toString('base64'),
          truth,
        };
      }
    }
  } finally {
    process.chdir(path.dirname(SAMPLES));
    fs.rmSync(directory, { recursive: true });
  }
  const style = { ...(await resolveConfig(SAMPLES)), parser: 'json' };
  fs.writeFileSync(SAMPLES, await format(JSON.stringify(samples), style));
}

void record();
