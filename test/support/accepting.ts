import { expect } from 'chai';
import { createTree } from '../../src/index';
import { attempt } from './direct';

/** For the tests of a suite. */
export function updating() {
  beforeEach(() => void (process.env.CUCUMBER_FS_UPDATE = 'all'));
  afterEach(() => void delete process.env.CUCUMBER_FS_UPDATE);
}

/** Gherkin trims the cells of a table. */
export const asBlock = (block) =>
  typeof block === 'string' ? block : { raw: () => block.map((row) => row.map((cell) => cell.trim())) };

export async function put(workspace, files) {
  await createTree(workspace.locate('.'), files);
}

/** The doc string or rows that the step's failure offers, or undefined where it passes. */
export async function accepted(workspace, step, block) {
  const error = await attempt(workspace, step, asBlock(block));
  if (!error) return undefined;
  expect(error.accept, `${error.message}\n${block}`).to.be.a('function');
  const { docString, rows } = await error.accept();
  return docString ?? rows;
}
