import { variableName } from '../../core/workspace/environment';
import { delimiter } from 'node:path';

// What `git rev-parse --local-env-vars` lists in any version. Git sets them for a hook, to point at its repository.
const REPOSITORY_VARIABLES = new Set([
  'GIT_ALTERNATE_OBJECT_DIRECTORIES',
  'GIT_COMMON_DIR',
  'GIT_CONFIG',
  'GIT_CONFIG_COUNT',
  'GIT_CONFIG_PARAMETERS',
  'GIT_DIR',
  'GIT_GRAFT_FILE',
  'GIT_IMPLICIT_WORK_TREE',
  'GIT_INDEX_FILE',
  'GIT_INTERNAL_SUPER_PREFIX',
  'GIT_NO_REPLACE_OBJECTS',
  'GIT_OBJECT_DIRECTORY',
  'GIT_PREFIX',
  'GIT_REPLACE_REF_BASE',
  'GIT_SHALLOW_FILE',
  'GIT_WORK_TREE',
]);
// Git does not list these, which come with GIT_CONFIG_COUNT and with a receiving hook's GIT_OBJECT_DIRECTORY.
const COMPANIONS = /^GIT_(CONFIG_(KEY|VALUE)_\d+|QUARANTINE_PATH)$/;
const CEILINGS = 'GIT_CEILING_DIRECTORIES';

/** `process.env` without the variables that point git at a repository. Git stops its search below the ceilings. */
export function inheritedEnvironment(ceilings: readonly string[]): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = {};
  let list = CEILINGS;
  // `Object.keys` would look each up once more. Windows has hidden ones, whose names start with "=".
  for (const name of Object.getOwnPropertyNames(process.env)) {
    const key = variableName(name);
    if (key[0] === '=') continue;
    if (key.startsWith('GIT_') && (REPOSITORY_VARIABLES.has(key) || COMPANIONS.test(key))) continue;
    if (key === CEILINGS) list = name;
    env[name] = process.env[name];
  }
  // These go first: after an empty entry in the inherited list, git no longer resolves links.
  if (ceilings.length > 0) env[list] = [...ceilings, env[list]].filter(Boolean).join(delimiter);
  return env;
}
