import { requirePlatform } from './platform';
import { choice, not } from '../fragments';
import { sentence } from '../sentence';
import { setup, type Topic } from '../step';

export const platform: Topic = {
  title: 'Platform',
  steps: [
    setup({
      id: 'platform',
      sentence: sentence`the platform is${not} ${choice('Linux', 'macOS', 'Windows')}`,
      summary: 'Otherwise the rest of the scenario is skipped.',
      example: 'the platform is not Windows',
      instead: () => undefined,
      run: (_, not, name) => requirePlatform(name, { not }),
    }),
  ],
};
