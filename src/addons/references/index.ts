// Checks that the paths which files mention lead to files: a page's scripts, a package's exports, a map's sources.
import type { Addon } from '../../core/addon';
import { directory, glob, inFs, optional, path, quoted, typed, unexpanded } from '../../core/steps/fragments';
import { sentence } from '../../core/steps/sentence';
import { assertion } from '../../core/steps/step';
import { loadOnUse } from '../../core/util/load-on-use';

const { assertPathsExist } = loadOnUse(() => require('./in-data') as typeof import('./in-data'));
const { assertReferences } = loadOnUse(() => require('./in-text') as typeof import('./in-text'));

const root = optional(' in ', directory);

const steps = [
  assertion({
    id: 'paths-exist',
    sentence: sentence`every path at ${quoted('KEYS')} in ${path}${inFs} should exist${root}`,
    summary: "Each string at or below these keys of a data file names a file, from P's directory or from D.",
    example: 'every path at "files" in "dist/manifest.json" should exist',
    run: (workspace, keys, path, fs, root) => assertPathsExist(workspace.locate(path, fs), keys, root),
  }),
  assertion({
    id: 'references',
    sentence: sentence`every ${unexpanded(typed('PATTERN'))} in ${glob}${inFs} should name a file${root}`,
    summary:
      "PATTERN has one `<path/>`. Each match names a file, from its own file's directory; with a leading `/`, from D.",
    example: 'every "[\\"<path/>\\"]" in "dist/*.json" should name a file',
    run: assertReferences,
  }),
];

export const references: Addon = { topics: () => [{ title: 'Asserting references', steps }] };
