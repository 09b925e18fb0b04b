import fs from 'node:fs';
import { expect } from 'chai';
import { picture, sandbox } from './sandbox';

export async function leavesNoTrace(scenario) {
  const before = picture();
  await scenario();
  expect(picture()).to.deep.equal(before);
  expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
}
