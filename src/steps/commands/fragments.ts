import { fragment, unexpanded } from '../fragments';

export const command = unexpanded(fragment('`([^`]*)`', '`CMD`', String));
