import type { Services } from '../core/runners/services';
import { decompress } from './archives';
import { nodeFsOf } from './node-fs';
import { suggestSentences } from './suggestions';
import { blockWriter, rewriteStep, watchFeatures } from './update';

export const services: Services = { nodeFsOf, suggestSentences, blockWriter, decompress, watchFeatures, rewriteStep };
