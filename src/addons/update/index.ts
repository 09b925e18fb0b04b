// Writes the doc string or table with which a failed exact check would pass, and puts it into the feature.
import type { Services } from '../../core/runners/services';
import type { BlockWriter } from '../../core/steps/accepting';
import { loadOnUse } from '../../core/util/load-on-use';
import { isUpdatingAnything, isUpdatingFeatures } from './mode';

const { forText, forBytes, forData, forTree, forChanges } = loadOnUse(
  () => require('./block-writer') as typeof import('./block-writer'),
);
const { startUpdates } = loadOnUse(() => require('./feature-watcher') as typeof import('./feature-watcher'));

export const { rewriteStep } = loadOnUse(() => require('./rewrite-step') as typeof import('./rewrite-step'));

export const blockWriter: BlockWriter = {
  isRewriting: isUpdatingFeatures,
  forText,
  forBytes,
  forData,
  forTree,
  forChanges,
};

export const watchFeatures: Services['watchFeatures'] = (builder) =>
  isUpdatingAnything() ? startUpdates(builder) : undefined;
