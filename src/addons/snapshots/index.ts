// Compares files and output with stored copies, and writes those.
import type { Addon } from '../../core/addon';
import { inFs, mapped, path, patternWithEscapes, quoted, typed, kind } from '../../core/steps/fragments';
import { action, assertion } from '../../core/steps/step';
import { readEscapes } from '../../core/match/text/escapes';
import { isObject, isStrings } from '../../core/runners/options';
import { sentence } from '../../core/steps/sentence';
import { loadOnUse } from '../../core/util/load-on-use';
import { checkingKind } from '../../core/steps/finding/kinds';
import { isListingUnused } from './options';

export const { assertSnapshot } = loadOnUse(() => require('./assert-snapshot') as typeof import('./assert-snapshot'));
const { watchUses } = loadOnUse(() => require('./unused') as typeof import('./unused'));
const { addMask, maskPattern } = loadOnUse(() => require('./masks') as typeof import('./masks'));

/** Throws for a pattern that cannot be a mask. */
function areMasks(value: unknown): boolean {
  const isWellFormed = isObject(value) && !(Symbol.iterator in value) && isStrings(Object.values(value));
  if (isWellFormed) for (const pattern of Object.keys(value)) maskPattern(pattern);
  return isWellFormed;
}

const steps = [
  assertion({
    id: 'snapshot',
    sentence: sentence`${kind} ${path}${inFs} should match the snapshot ${quoted('S')}`,
    summary: 'The same, with the executable bit and without empty directories. S is on disk, relative to `$TEST_DIR`.',
    example: 'directory "dist" should match the snapshot "snapshots/dist"',
    run: (workspace, kind, path, fs, snapshot) =>
      checkingKind(workspace.locate(path, fs), kind, (at) => assertSnapshot(at, snapshot)),
  }),
  action({
    id: 'mask',
    sentence: sentence`I mask ${patternWithEscapes('PATTERN')} as ${mapped(typed('TEXT'), readEscapes)}`,
    summary: "In this scenario's snapshots, matches in text, names and link targets become TEXT.",
    example: 'I mask "<regexp:\\d+/>ms" as "DURATION"',
    run: addMask,
  }),
];

/** @internal */
export const snapshots: Addon = {
  options: { masks: [`an object of texts by pattern, such as { '<regexp:[0-9]+/>ms': 'DURATION' }`, areMasks] },
  registered: () => (isListingUnused() ? watchUses() : undefined),
  topics: () => [{ title: 'Comparing', steps }],
};
