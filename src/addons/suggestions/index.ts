// The nearest sentences for a step that matches none.
import { loadOnUse } from '../../core/util/load-on-use';

export const { suggestSentences } = loadOnUse(() => require('./nearest') as typeof import('./nearest'));
