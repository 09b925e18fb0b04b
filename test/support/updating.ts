import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { runFeature } from './run';
import { sandbox } from './sandbox';

export const featurePath = () => path.join(sandbox.root, 'test.feature');

/** Runs the feature under CUCUMBER_FS_UPDATE=all, and gives the file as it is afterwards too. */
export async function update(feature, setting = {}) {
  process.env.CUCUMBER_FS_UPDATE = 'all';
  try {
    const result = await runFeature(feature, setting);
    const bytes = fs.readFileSync(featurePath());
    return { ...result, bytes, text: bytes.toString(), statuses: result.steps.map(({ status }) => status) };
  } finally {
    delete process.env.CUCUMBER_FS_UPDATE;
  }
}

/** The update passes, so does a plain run after it, and a second update changes nothing. Gives the first update. */
export async function updates(feature, setting = {}) {
  const result = await update(feature, setting);
  expect(result.message).to.equal('');
  expect((await runFeature(result.bytes, setting)).message, result.text).to.equal('');
  const again = await update(result.bytes, setting);
  expect([again.message, again.warnings, again.text]).to.deep.equal(['', '', result.text]);
  return result;
}

export async function refuses(feature, phrase, setting = {}) {
  const result = await update(feature, setting);
  expect(result.message).to.include(phrase);
  expect(result.text).to.equal(feature);
  return result;
}
