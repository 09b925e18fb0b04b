// Serves a directory to the code under test.
import type { Addon } from '../../core/addon';
import { directory, inFs, typed } from '../../core/steps/fragments';
import { action } from '../../core/steps/step';
import { sentence } from '../../core/steps/sentence';
import { loadOnUse } from '../../core/util/load-on-use';

const { serveOverHttp } = loadOnUse(() => require('./serve') as typeof import('./serve'));

const steps = [
  action({
    id: 'serve',
    sentence: sentence`I serve ${directory}${inFs} over HTTP as ${typed('NAME')}`,
    summary:
      'Read-only, on a free port of 127.0.0.1, until the scenario ends. `$NAME` is its URL, without a closing slash.',
    example: 'I serve "dist" over HTTP as "SITE"',
    run: (workspace, path, fs, name) => serveOverHttp(workspace.locate(path, fs), name),
  }),
];

/** @internal */
export const http: Addon = { topics: () => [{ title: 'Filesystems and faults', steps }] };
