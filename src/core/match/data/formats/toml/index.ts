import { loadOnUse } from '../../../../util/load-on-use';
import { foldText } from '../../../text/line-endings';
import type { FormatReader } from '../../model';

const { parseToml } = loadOnUse(() => require('./parse') as typeof import('./parse'));

// CRLF is folded, so that a string of several lines is the same string on every system.
export const toml: FormatReader = { foldLineEndings: foldText, parse: parseToml };
