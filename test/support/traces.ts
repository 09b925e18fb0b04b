import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { removeTreeSync } from '../../src/core/filesystem/machine/trees';
import { picture, sandbox } from './sandbox';

export const backupsIn = (parent) => path.join(parent, `cucumber-fs-backups-${process.geteuid?.() ?? 'user'}`);

/**
 * Removes the displaced files, and gives them in order, each as "path: content".
 * A path of the project is relative to it, and any other to its run's folder.
 */
export function takeDisplaced(parent = sandbox.tmp) {
  const folder = path.join(backupsIn(parent), 'displaced');
  if (!fs.existsSync(folder)) return [];
  const project = `${sandbox.project.replaceAll('\\', '/').replace(/^\/|:/, '')}/`;
  const found = Object.entries(picture(folder)).flatMap(([at, entry]) => {
    const content = /^(?:link|file \d+ \d+ \/.*?) (.*)/s.exec(entry.replace(at, '/'))?.[1];
    const inRun = at.replace(/^\/[^/]+\/(?:[0-9a-f]{12}\/)?/, '');
    return content === undefined ? [] : [`${inRun.replace(project, '')}: ${content}`];
  });
  removeTreeSync(folder);
  if (fs.readdirSync(backupsIn(parent)).length === 0) fs.rmdirSync(backupsIn(parent));
  return found.sort();
}

/** `displaced` is what no step wrote, as `takeDisplaced` gives it. */
export async function leavesNoTrace(scenario, displaced = []) {
  const before = picture();
  await scenario();
  expect(picture()).to.deep.equal(before);
  expect(takeDisplaced()).to.deep.equal(displaced);
  expect(fs.readdirSync(sandbox.tmp)).to.deep.equal([]);
}
