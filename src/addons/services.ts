import type { Services } from '../core/runners/services';
import { nodeFsOf } from './node-fs';
import { suggestSentences } from './suggestions';
import { blockWriter, rewriteStep, watchFeatures } from './update';

export const services: Services = { nodeFsOf, suggestSentences, blockWriter, watchFeatures, rewriteStep };
